import { Arena } from '../../kernels/arena.js';
import { ENTRY_BYTES, type RowList, type RowView, sliceView, viewOfRecords } from '../../order/row-list.js';
import { sortView, sortViews } from '../../order/sorter.js';
import { kindsOf, type Ordering, type PlanOf, type Slot } from '../plan/nodes.js';
import { readRecords, viewOf, writeRecords } from '../vectors/records.js';
import { BATCH_ROWS, type Batch, type Batches, type Kind } from '../vectors/vector.js';
import type { Context } from './context.js';
import { Evaluator } from './evaluator.js';

export interface SortOrder {
  /** The operator that its spilled bytes count for. */
  owner: number;
  input: readonly Slot[];
  /** With a compressed kind, codes stand for their text, and the order serves only to bring equal keys together. */
  orderings: readonly (Ordering & { kind?: Kind })[];
  kept: readonly Slot[];
}

const ASCENDING = { part: 0, descending: false };
/** Up to this many first rows are picked out as the input passes. */
const MAX_LEADERS = BATCH_ROWS;

async function* asRecords(
  context: Context,
  { input, orderings, kept }: SortOrder,
  batches: Batches,
): AsyncGenerator<RowView> {
  const evaluator = new Evaluator(context, input);
  const { memory } = evaluator;
  for await (const batch of batches) {
    evaluator.on(batch);
    const keys = orderings.map((ordering) => ({
      ...ordering,
      vector: evaluator.vector(ordering.expression, ordering.kind),
    }));
    yield viewOf(memory, writeRecords(memory, { rows: batch.rows, vectors: evaluator.pass(kept) }, keys));
  }
}

/** The first `count` records. A later one is dropped at once unless it beats the last of those so far. */
async function leaders({ heap }: Context, views: AsyncIterable<RowView>, count: number): Promise<RowView> {
  const { kernels } = heap;
  let arena = new Arena(heap);
  let best: RowView = { entries: 0, count: 0 };
  for await (const view of views) {
    const last = best.count === count ? heap.u32[(best.entries + ENTRY_BYTES * (count - 1)) / 4 + 2] : 0;
    const added = last === 0 ? view.count : kernels.keepEntriesBefore(view.entries, view.count, last);
    if (added === 0) continue;
    const all = { entries: arena.allocate(ENTRY_BYTES * (best.count + added) + 4), count: best.count + added };
    heap.u8.copyWithin(all.entries, best.entries, best.entries + ENTRY_BYTES * best.count);
    heap.u8.copyWithin(all.entries + ENTRY_BYTES * best.count, view.entries, view.entries + ENTRY_BYTES * added);
    sortView(arena, all, ASCENDING);
    const total = all.entries + ENTRY_BYTES * all.count;
    const kept = kernels.measureRecords(all.entries, Math.min(count, all.count), -1, total);
    const [next, bytes] = [new Arena(heap), heap.u32[total / 4]];
    const start = next.allocate(bytes);
    kernels.copyRecords(all.entries, kept, start);
    arena.release();
    [arena, best] = [next, viewOfRecords(next, start, start + bytes)];
  }
  return best;
}

/** The rows as sorted records, in memory or on disk. */
export async function sortedRows(
  context: Context,
  order: SortOrder,
  batches: Batches,
  budget: number,
): Promise<RowList> {
  const workspace = context.workspace(budget);
  const { rows } = await sortViews(workspace, asRecords(context, order, batches), ASCENDING);
  context.session.meter.of(order.owner).bytesSpilled += workspace.bytesSpilled;
  return rows;
}

export function* inBatches(views: Iterable<RowView>): Generator<RowView> {
  for (const view of views)
    for (let from = 0; from < view.count; from += BATCH_ROWS)
      yield sliceView(view, from, Math.min(from + BATCH_ROWS, view.count));
}

export async function* sort(context: Context, plan: PlanOf<'sort'>, batches: Batches): AsyncGenerator<Batch> {
  const order = { owner: plan.id, input: plan.input.columns, orderings: plan.orderings, kept: plan.columns };
  const views =
    plan.first <= MAX_LEADERS
      ? [await leaders(context, asRecords(context, order, batches), Math.max(plan.first, 1))]
      : (await sortedRows(context, order, batches, context.reserve(context.share))).views();
  const [memory, kinds] = [context.memory(), kindsOf(plan.columns)];
  for (const view of inBatches(views)) {
    memory.reset();
    yield readRecords(memory, view, kinds);
  }
}
