import type { Block } from '../bind/block.js';
import { idOf, idsIn, type Reference } from '../plan/attributes.js';
import { expressionsOf, type Plan } from '../plan/nodes.js';
import { type Candidate, planOf, referencesIn, retagged } from './candidate.js';
import { allOf, isSimple } from './conjuncts.js';
import { JoinGraph } from './graph.js';
import { JoinOrder } from './join-order.js';
import { outlooksOf } from './outlook.js';
import { withRangesMerged } from './ranges.js';
import { scanOf } from './scans.js';
import { isBetter, type Outlook, type Search } from './search.js';
import { withShortcuts } from './shortcuts.js';
import { afterStep, expressionsIn, rowsAfter } from './steps.js';

/** The ways to read one relation, with the conditions on it alone. */
async function leafOf(search: Search, graph: JoinGraph, at: number, later: readonly Reference[]): Promise<Candidate[]> {
  const { source, references, on } = graph.relations[at];
  const wanted = new Set([...later, ...graph.pending(0)]);
  const isScanned = (condition: Parameters<typeof isSimple>[0]): boolean =>
    source.kind === 'table' && isSimple(condition);
  const condition = allOf(graph.own[at].filter((part) => !isScanned(part)));
  const tested = referencesIn(condition ? [condition] : []);
  const live = [...new Set(references)].filter((reference) => wanted.has(reference) || tested.includes(reference));
  let candidates: Candidate[];
  if (source.kind === 'block')
    candidates = (await candidatesOf(search, source.block, live)).map((candidate) => ({
      ...candidate,
      fact: undefined,
    }));
  else if (source.kind === 'table')
    candidates = [
      {
        ...(await scanOf(search, source, allOf(withRangesMerged(graph.own[at].filter(isScanned))), live)),
        fact: on ? undefined : at,
      },
    ];
  else
    candidates = [
      { cost: 0, rows: source.values.length, live: references, tag: [], shape: [], misses: 0, operation: () => source },
    ];
  const outlook: Outlook = (reference) => search.costs.decompressing(reference, candidates[0].rows);
  return condition ? afterStep(search, candidates, { kind: 'filter', condition }, wanted, outlook) : candidates;
}

/** `results` are the attributes that are needed of it. */
async function candidatesOf(search: Search, written: Block, results: readonly Reference[]): Promise<Candidate[]> {
  const block = await withShortcuts(search.catalog, written);
  const { steps } = block;
  const graph = new JoinGraph(block);
  const wantedFrom = (step: number): Reference[] => [
    ...results,
    ...referencesIn(steps.slice(step).flatMap(expressionsIn)),
  ];
  const leaves: Candidate[][] = [];
  for (const at of block.relations.keys()) leaves.push(await leafOf(search, graph, at, wantedFrom(0)));
  const order = new JoinOrder(search, graph, leaves, wantedFrom(0));
  const sizes = [order.rowsOf(2 ** leaves.length - 1)];
  for (const step of steps) sizes.push(rowsAfter(search, step, sizes[sizes.length - 1]));
  const outlookFrom = outlooksOf(search, steps, sizes, results);
  // Keys and conditions of the joins that are left are taken to see as many rows as come out.
  let candidates = await order.best((set) => (reference) => {
    const isCompared = graph.pending(set).includes(reference);
    return outlookFrom(0)(reference) + (isCompared ? search.costs.decompressing(reference, sizes[0]) : 0);
  });
  for (const [at, step] of steps.entries())
    candidates = afterStep(search, candidates, step, new Set(wantedFrom(at + 1)), outlookFrom(at + 1));
  return candidates;
}

/** Numbers the operators, and drops the columns that nothing above them needs. */
function finished(plan: Plan, needed: ReadonlySet<number>, nextId: () => number): Plan {
  const isNeeded = ({ reference }: { reference: Reference }): boolean => needed.has(idOf(reference));
  const columns = plan.kind === 'group' || plan.kind === 'values' ? plan.columns : plan.columns.filter(isNeeded);
  const own = { ...plan, id: nextId(), columns };
  if (own.kind === 'project') own.computed = own.computed.filter(isNeeded);
  const below = idsIn(expressionsOf(own), new Set(own.kind === 'group' ? [] : needed));
  if ('input' in own) own.input = finished(own.input, below, nextId);
  if (own.kind === 'join') own.built = finished(own.built, below, nextId);
  return own;
}

/** The cheapest plan that the search finds. It gives the `results` decompressed, in some order. */
export async function optimize(
  search: Search,
  block: Block,
  results: readonly Reference[],
  nextId: () => number,
): Promise<{ plan: Plan; cost: number }> {
  const cheapest = async (): Promise<Candidate> =>
    (await candidatesOf(search, block, results))
      .map((candidate) => retagged(search.costs, candidate, []))
      .reduce((best, other) => (isBetter(other, best) ? other : best));
  if (search.optimizer === 'two-step') {
    search.optimizer = 'eager';
    search.shape = new Set((await cheapest()).shape);
    search.optimizer = 'opt';
  }
  const winner = await cheapest();
  return { plan: finished(planOf(search.costs, winner), idsIn(results), nextId), cost: winner.cost };
}
