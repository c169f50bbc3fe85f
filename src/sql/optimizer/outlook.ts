// Min-K keeps K plans, and a plan that has put off its decompression looks cheaper than it is. So plans are ranked
// with a forecast for each attribute that is still compressed, as if it were the only one.
import type { Step } from '../bind/block.js';
import type { Reference } from '../plan/attributes.js';
import { KIND } from '../vectors/vector.js';
import { referencesIn } from './candidate.js';
import type { Outlook, Search } from './search.js';
import { expressionsIn, workOf } from './steps.js';

/** For the attributes that go into a step. `sizes` has the rows that go into each, and then those that come out. */
export function outlooksOf(
  search: Search,
  steps: readonly Step[],
  sizes: readonly number[],
  results: readonly Reference[],
): (step: number) => Outlook {
  const seen = steps.map((step) => referencesIn(expressionsIn(step)));
  const liveAfter = steps.map((_, at) => [...new Set([...results, ...seen.slice(at + 1).flat()])]);
  const known = [...steps, undefined].map(() => new Map<Reference, number>());

  function forecast(at: number, reference: Reference): number {
    const decompressing = search.costs.decompressing(reference, sizes[at]);
    if (at === steps.length) return results.includes(reference) ? decompressing : 0;
    const [step, live] = [steps[at], liveAfter[at]];
    // A group holds its keys' text, unless they are codes.
    if (step.kind === 'group' && search.costs.compressedKind(reference) !== KIND.code)
      return seen[at].includes(reference) ? decompressing : 0;
    const isKept = live.includes(reference);
    const work = (tag: Reference[]): number =>
      workOf(search, step, { rows: sizes[at] }, { rows: sizes[at + 1], live, tag });
    const saved = isKept ? work([]) - work([reference]) : 0;
    const transient =
      (seen[at].includes(reference) ? decompressing : 0) - saved + (isKept ? outlook(at + 1)(reference) : 0);
    return Math.min(decompressing, transient);
  }

  const outlook =
    (at: number): Outlook =>
    (reference) => {
      const cost = known[at].get(reference) ?? forecast(at, reference);
      known[at].set(reference, cost);
      return cost;
    };
  return outlook;
}
