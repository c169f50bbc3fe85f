import type { DistinctStrings } from '../encodings/text/vector.js';
import type { Rows } from '../encodings/vector.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';

/** Of the strings that are not empty. The two are views of the heap. */
export interface TextRange {
  count: number;
  least: Uint8Array;
  greatest: Uint8Array;
}

/** Where there are few distinct strings, it counts them and compares each once. */
export function findTextRange(
  arena: Arena,
  { spans: all, rows: { mask } }: { spans: Address; rows: Rows },
  distinct: DistinctStrings | undefined,
  from: number,
  to: number,
): TextRange | undefined {
  const { heap, kernels } = arena;
  const few = distinct !== undefined && 2 * distinct.count < to - from;
  const spans = few ? distinct.spans : all;
  return arena.scoped((scratch) => {
    const found = scratch.allocate(8);
    const times = few ? scratch.zeroed(4 * distinct.count) : 0;
    if (few) kernels.countIndexes(distinct.indexes + 4 * from, mask && mask + from, to - from, times);
    const count = kernels.findStringRange(spans, times, few ? 0 : from, few ? distinct.count : to, found);
    const stringAt = (row: number): Uint8Array =>
      heap.view(heap.u32[spans / 4 + 2 * row], heap.u32[spans / 4 + 2 * row + 1]);
    return count > 0
      ? { count, least: stringAt(heap.i32[found / 4]), greatest: stringAt(heap.i32[found / 4 + 1]) }
      : undefined;
  });
}
