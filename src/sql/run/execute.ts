// Turns a plan into pipelines. Opening one reads the built sides of its joins, whose sieves then reach its scans.
import type { Reference } from '../plan/attributes.js';
import { kindsOf, type Plan, type PlanOf, placeOf } from '../plan/nodes.js';
import type { Sieve } from '../scan/sieve.js';
import { type Batch, type Batches, sliceBatch } from '../vectors/vector.js';
import type { Context } from './context.js';
import { Evaluator } from './evaluator.js';
import { group } from './group.js';
import { SIDE } from './joins/keys.js';
import { mergeJoin } from './joins/merge.js';
import { type BuiltSide, partitionedJoin } from './joins/partitioned.js';
import { overheadOf } from './joins/probe.js';
import { hintOf, sievesOf } from './joins/sieves.js';
import { flow, type Pipeline } from './pipeline.js';
import { sort } from './sort.js';
import { Spool } from './spool.js';

type Sieves = readonly Sieve[];

export async function* execute(context: Context, plan: Plan, sieves: Sieves = []): AsyncGenerator<Batch> {
  yield* flow(await open(context.child(), plan, sieves));
}

function* listed(context: Context, { values, columns }: PlanOf<'values'>): Generator<Batch> {
  const memory = context.memory();
  const vectors = columns.map(({ kind }) => memory.vector(kind, values.length));
  for (const [row, cells] of values.entries())
    for (const [at, vector] of vectors.entries()) memory.set(vector, row, cells[at]);
  yield { rows: values.length, vectors };
}

async function* limited(context: Context, { input, offset, limit, columns }: PlanOf<'limit'>): AsyncGenerator<Batch> {
  const places = columns.map(({ reference }) => placeOf(input.columns, reference));
  let seen = 0;
  for await (const { rows, vectors } of limit > 0 ? execute(context, input) : []) {
    const [from, to] = [Math.max(offset - seen, 0), Math.min(offset + limit - seen, rows)];
    if (from < to) yield sliceBatch({ rows, vectors: places.map((place) => vectors[place]) }, from, to);
    seen += rows;
    if (seen >= offset + limit) return;
  }
}

async function build(context: Context, plan: PlanOf<'join'>, sieves: Sieves, portion: number): Promise<BuiltSide> {
  const { meter } = context.session;
  const input = await open(context.child(), plan.built, sieves);
  // The input's own operators must leave room for what is built.
  const budget = context.reserve(portion * context.share);
  const built = new Spool(context, {
    owner: plan.id,
    kinds: kindsOf(plan.built.columns),
    budget,
    rowOverhead: overheadOf(plan),
  });
  for await (const batch of flow(input)) meter.timed(plan.id, () => built.add(batch));
  context.reserve((built.finish().isSpilled ? 0 : built.bytes) - budget);
  return { plan, built };
}

/** A join with a table of keys, with nested loops, or of a star. `openInput` gives the probing rows. */
async function openBuilt(
  context: Context,
  plans: PlanOf<'join'>[],
  sieves: Sieves,
  openInput: (context: Context, sieves: Sieves) => Promise<Pipeline>,
): Promise<Pipeline> {
  const { meter } = context.session;
  const [sides, own] = [[] as BuiltSide[], [] as Sieve[]];
  for (const plan of plans) {
    // SJS keeps only the row set in memory while the fact table is read.
    const side = await build(context, plan, sieves, plan.method === 'sjs' ? 1 / 8 : 1 / plans.length);
    if (side.built.rows === 0 && !plan.outer) return { context, source: [], stages: [] };
    sides.push(side);
    own.push(...meter.timed(plan.id, () => sievesOf(context, plan, side.built)));
  }
  if (plans[0].method !== 'sjs' && sides.every(({ built }) => !built.isSpilled)) {
    const input = await openInput(context, [...own, ...sieves]);
    return { ...input, stages: [...input.stages, ...sides.map(({ plan, built }) => ({ plan, built: built.store }))] };
  }
  const joined = partitionedJoin(context, sides, flow(await openInput(context.child(), [...own, ...sieves])));
  return { context, source: meter.eachLater(plans[0].id, joined, false), stages: [] };
}

/** Seeks the keys of each batch in the built table's index, and reads only those rows. */
async function* indexJoin(context: Context, plan: PlanOf<'join'>, sieves: Sieves): AsyncGenerator<Batch> {
  const evaluator = new Evaluator(context, plan.input.columns);
  const reference = plan.keys[0][SIDE.built] as Reference;
  for await (const batch of execute(context, plan.input, sieves)) {
    const hint = hintOf(evaluator, reference, plan.keys[0][SIDE.probing], [batch]);
    const probing = async (own: Context): Promise<Pipeline> => ({ context: own, source: [batch], stages: [] });
    yield* flow(await openBuilt(context.child(), [plan], [{ reference, hint, isStrict: true }], probing));
  }
}

function openJoin(context: Context, plan: PlanOf<'join'>, sieves: Sieves): Pipeline | Promise<Pipeline> {
  const { meter } = context.session;
  if (plan.method === 'index')
    return { context, source: meter.eachLater(plan.id, indexJoin(context, plan, sieves), false), stages: [] };
  if (plan.method === 'merge') {
    const sideOf = async (side: 0 | 1): Promise<Batches> =>
      flow(await open(context.child(), side === SIDE.built ? plan.built : plan.input, sieves));
    return { context, source: meter.eachLater(plan.id, mergeJoin(context, plan, sideOf)), stages: [] };
  }
  const star = [plan];
  for (
    let { input } = plan;
    plan.method === 'gray' && input.kind === 'join' && input.method === 'gray';
    input = input.input
  )
    star.unshift(input);
  return openBuilt(context, star, sieves, (own, all) => open(own, star[0].input, all));
}

/** The pipeline takes over the context. */
async function open(context: Context, plan: Plan, offered: Sieves): Promise<Pipeline> {
  const { meter } = context.session;
  const sieves = offered.filter(({ reference }) => placeOf(plan.columns, reference) >= 0);
  const from = (batches: Batches): Pipeline => ({ context, source: meter.eachLater(plan.id, batches), stages: [] });
  switch (plan.kind) {
    case 'values':
      for (const index of plan.indexes ?? []) meter.of(plan.id).indexes.add(index);
      return { context, source: meter.each(plan.id, listed(context, plan)), stages: [] };
    case 'scan':
      return { context, source: { scan: plan, sieves }, stages: [] };
    case 'filter':
    case 'project': {
      const input = await open(context, plan.input, sieves);
      return { ...input, stages: [...input.stages, { plan }] };
    }
    case 'join':
      return openJoin(context, plan, sieves);
    case 'group':
      return from(group(context, plan, await open(context.child(), plan.input, [])));
    case 'sort':
      return from(sort(context, plan, flow(await open(context.child(), plan.input, []))));
    case 'limit':
      return from(limited(context, plan));
  }
}
