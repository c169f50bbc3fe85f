import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';

/** A vector's distinct values, ascending. */
export interface Distinct {
  readonly values: BigInt64Array;
  /** How many present rows hold each. */
  readonly counts: Int32Array;
  /** Each row's place in `values`, as i32. */
  readonly indexes: Address;
}

/** A hash table for `limit` entries that stays at most half full. */
export function slotBitsFor(limit: number): number {
  return Math.max(4, 33 - Math.clz32(limit));
}

function numberValues(
  scratch: Arena,
  values: Address,
  count: number,
  limit: number,
  indexes: Address,
): BigInt64Array | undefined {
  const { heap, kernels } = scratch;
  const found = scratch.allocate(8 * Math.max(count, 2));
  kernels.findRange(values, count, found);
  const low = heap.i64[found / 8];
  const span = Number(heap.i64[found / 8 + 1] - low) + 1;
  if (span <= 2 * count) {
    const size = kernels.numberInRange(values, count, low, span, scratch.zeroed(4 * span), indexes, found);
    return size > limit ? undefined : heap.i64.slice(found / 8, found / 8 + size);
  }
  const slotBits = slotBitsFor(limit);
  const size = kernels.numberDistinct(values, count, limit, scratch.zeroed(4 << slotBits), slotBits, indexes, found);
  if (size < 0) return undefined;
  const sorted = heap.i64.slice(found / 8, found / 8 + size).sort();
  kernels.renumberSorted(indexes, count, found, scratch.copyIn(sorted), size);
  return sorted;
}

export function findDistinct(
  arena: Arena,
  values: Address,
  rows: { count: number; mask: Address },
  limit: number,
): Distinct | undefined {
  const indexes = arena.allocate(4 * rows.count);
  return arena.scoped((scratch) => {
    const sorted = numberValues(scratch, values, rows.count, Math.floor(limit), indexes);
    if (sorted === undefined) return undefined;
    const counts = scratch.zeroed(4 * sorted.length);
    arena.kernels.countIndexes(indexes, rows.mask, rows.count, counts);
    return { values: sorted, counts: arena.heap.i32.slice(counts / 4, counts / 4 + sorted.length), indexes };
  });
}

/** The bits that an ideal code would spend on symbols with these counts. */
export function entropyBits(counts: ArrayLike<number>): number {
  let total = 0;
  let bits = 0;
  for (let i = 0; i < counts.length; i++) {
    total += counts[i];
    if (counts[i] > 1) bits -= counts[i] * Math.log2(counts[i]);
  }
  return total === 0 ? 0 : bits + total * Math.log2(total);
}
