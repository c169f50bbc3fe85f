// Replaces streams' own plans with ones that lean on other streams, the largest savings first.
import type { Stream } from '../stream.js';
import { cheapest, type Planning } from '../writing.js';
import { chooseContexts } from './contexts.js';
import { FormulaSearch } from './formula-search.js';
import { DependencyGraph } from './graph.js';
import { LookupSearch } from './lookup-search.js';
import type { Relation } from './relation.js';

/** Each stream looks only at this many neighbours, which keeps the search linear in the number of columns. */
const NEIGHBOURS = 32;
const WIDE_NEIGHBOURS = 12;
/** From this many streams on, a table is wide: a series or a questionnaire, where columns follow earlier ones. */
const WIDE_STREAMS = 96;
const MAX_CHAIN = 3;
const MAX_WIDE_CHAIN = 12;
const MAX_BEST_CHAIN = 48;
const MIN_SAVING_BITS = 96;

interface Proposal {
  child: Stream;
  relation: Relation;
  saving: number;
}

/** The streams to try as parents of `active[index]`, nearest first. */
function neighbours(active: readonly Stream[], index: number): Stream[] {
  if (active.length >= WIDE_STREAMS) return active.slice(Math.max(0, index - WIDE_NEIGHBOURS), index).reverse();
  const near: Stream[] = [];
  for (let distance = 1; distance < active.length && near.length < NEIGHBOURS; distance++) {
    for (const other of [index - distance, index + distance])
      if (other >= 0 && other < active.length) near.push(active[other]);
  }
  return near;
}

export function relateStreams(planning: Planning, streams: readonly Stream[]): void {
  const active = streams.filter((stream) => stream.plan.bits > 0);
  if (planning.level === 'fast' || active.length < 2) return;
  const wide = active.length >= WIDE_STREAMS;
  const graph = new DependencyGraph(
    streams.length,
    planning.level === 'best' ? MAX_BEST_CHAIN : wide ? MAX_WIDE_CHAIN : MAX_CHAIN,
  );
  for (const stream of streams) if (stream.selector) graph.link(stream.id, stream.selector.id);
  const places = new Map(active.map((stream, index) => [stream, index]));
  const parentsFor = (child: Stream): Stream[] =>
    neighbours(active, places.get(child) ?? 0).filter((parent) => graph.allows(child.id, parent.id));

  const lookups = new LookupSearch(planning);
  const formulas = new FormulaSearch(planning, active[0].vector.count);
  const queue: Proposal[] = [];
  const propose = (child: Stream): void => {
    if (child.plan.bits < 2 * MIN_SAVING_BITS) return;
    const parents = parentsFor(child);
    const [relation] = [...formulas.find(child, parents), ...lookups.find(child, parents)].sort(
      (a, b) => a.bits - b.bits,
    );
    const saving = relation === undefined ? 0 : child.plan.bits - relation.bits;
    if (saving < MIN_SAVING_BITS) return;
    queue.splice(queue.findLastIndex((other) => other.saving < saving) + 1, 0, { child, relation, saving });
  };

  active.forEach(propose);
  for (let next = queue.pop(); next !== undefined; next = queue.pop()) {
    const { child, relation } = next;
    if (!relation.parents.every((parent) => graph.allows(child.id, parent.id))) {
      propose(child);
      continue;
    }
    const plan = cheapest(planning, child.plan, [(inner) => relation.plan(inner)]);
    if (plan === child.plan) continue;
    child.plan = plan;
    for (const parent of relation.parents) graph.link(child.id, parent.id);
  }
  if (planning.level === 'best') chooseContexts(planning, active, graph, parentsFor);
}
