import type { Address, Heap } from '../../../kernels/heap.js';
import type { RowList } from '../../../order/row-list.js';
import { VERDICT } from '../../../query/vector/verdict.js';
import { kindsOf, type PlanOf } from '../../plan/nodes.js';
import { readRecords } from '../../vectors/records.js';
import type { Batch, Batches } from '../../vectors/vector.js';
import type { Context } from '../context.js';
import { Evaluator } from '../evaluator.js';
import { inBatches, sortedRows } from '../sort.js';
import { keyKindsOf, keysIn, SIDE } from './keys.js';
import { Pairing } from './pairing.js';

/** With a character for each byte. */
function lastKey({ u8, u32 }: Heap, { keys, rows }: { keys: Address; rows: number }): string {
  const [start, length] = u32.subarray(keys / 4 + 2 * rows - 2, keys / 4 + 2 * rows);
  return u8.toString('latin1', start, start + length);
}

/** Sorts both sides by their keys, and walks them together. A run of equal keys is read again, and never held whole. */
export async function* mergeJoin(
  context: Context,
  plan: PlanOf<'join'>,
  open: (side: 0 | 1) => Promise<Batches>,
): AsyncGenerator<Batch> {
  const budget = context.reserve(context.share) / 2;
  const kinds = keyKindsOf(plan);
  const sorted = async (side: 0 | 1): Promise<RowList> => {
    const { columns } = side === SIDE.built ? plan.built : plan.input;
    const orderings = plan.keys.map((pair, at) => ({
      expression: pair[side],
      kind: kinds[at],
      descending: false,
      nullsFirst: false,
    }));
    return sortedRows(context, { owner: plan.id, input: columns, orderings, kept: columns }, await open(side), budget);
  };
  const [lefts, rights] = [await sorted(SIDE.probing), await sorted(SIDE.built)];
  const [leftMemory, rightMemory, pairing] = [context.memory(), context.memory(), new Pairing(context, plan)];
  const evaluator = new Evaluator(context, plan.input.columns);
  const { heap } = context;
  const { kernels } = heap;
  /** The built rows before it have smaller keys than any probing row that is left. */
  let start = 0;
  for (const leftView of inBatches(lefts.views())) {
    leftMemory.reset();
    const left = readRecords(leftMemory, leftView, kindsOf(plan.input.columns));
    const unmatched = plan.outer ? leftMemory.filled(left.rows, VERDICT.yes) : 0;
    const [limit, keys] = [lastKey(heap, left), keysIn(evaluator, plan, SIDE.probing, left)];
    for (const rightView of inBatches(rights.slice(start, rights.count).views())) {
      rightMemory.reset();
      const right = readRecords(rightMemory, rightView, kindsOf(plan.built.columns));
      const [heads, next] = [rightMemory.allocate(4 * left.rows), rightMemory.allocate(4 * right.rows)];
      kernels.chainRuns(right.keys, right.rows, next);
      kernels.mergeHeads(left.keys, left.rows, right.keys, right.rows, heads);
      for (const { gaps } of keys.vectors) kernels.dropNullKeys(gaps, left.rows, heads);
      yield* pairing.pairs(left, right, { heads, next }, unmatched);
      const reached = lastKey(heap, right);
      if (reached > limit) break;
      if (reached < limit) start += right.rows;
    }
    if (unmatched !== 0) yield* pairing.alone(left, unmatched);
  }
}
