import type { Punctuation } from '../columns/punctuation.js';
import { findDistinctStrings } from '../encodings/text/dimension.js';
import { allRows } from '../encodings/vector.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { recordBatches } from '../order/arrange.js';

/** A column's distinct values in some rows, and how many of them came just once, or twice. */
export interface ValueCounts {
  rows: number;
  distinct: number;
  once: number;
  twice: number;
}

function countColumn(arena: Arena, spans: Address, rows: number): ValueCounts {
  const found = findDistinctStrings(arena, { spans, rows: allRows(rows), selector: undefined }, rows);
  if (found === undefined) return { rows, distinct: rows, once: rows, twice: 0 };
  const counts = arena.zeroed(4 * found.count);
  arena.kernels.countIndexes(found.indexes, 0, rows, counts);
  const times = arena.heap.i32.subarray(counts / 4, counts / 4 + found.count);
  const [once, twice] = [1, 2].map((wanted) => times.filter((count) => count === wanted).length);
  return { rows, distinct: found.count, once, twice };
}

/** For each column, in the first batch of a sample's rows. */
export function countValues(arena: Arena, bytes: Uint8Array, dialect: Punctuation): ValueCounts[] {
  for (const [records, work] of recordBatches(arena.heap, [bytes], dialect)) {
    const spans = work.allocate(8 * records.rows);
    return Array.from({ length: records.columns }, (_, column) =>
      work.scoped((scratch) => countColumn(scratch, records.fields(column, spans).spans, records.rows)),
    );
  }
  return [];
}

/** The distinct values to expect in more rows. The rarest values tell how many are unseen, as in Chao's estimate. */
export function expectDistinct({ rows, distinct, once, twice }: ValueCounts, moreRows: number): number {
  const unseen = (once * once) / (2 * (twice + 1));
  return distinct + (unseen && unseen * (1 - Math.exp((-(moreRows / rows - 1) * once) / unseen)));
}
