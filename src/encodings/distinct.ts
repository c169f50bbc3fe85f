import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';

/** A vector's distinct values, in no promised order. */
export interface Distinct {
  readonly size: number;
  /** As i64. */
  readonly values: Address;
  /** How many present rows hold each, as i32. */
  readonly counts: Address;
  /** Each row's place in `values`, as i32. */
  readonly indexes: Address;
  readonly ascending: boolean;
}

export interface Numbering {
  values: Address;
  count: number;
  mask: Address;
  /** No value lies outside it. */
  range: { low: bigint; high: bigint };
  /** Give up past this many distinct values. */
  limit: number;
}

/** Up to this many possible values for each row, a table of them all is quicker than hashing. */
export const DIRECT_SPAN = 2;

/** A hash table for `limit` entries that stays at most half full. */
export function slotBitsFor(limit: number): number {
  return Math.max(4, 33 - Math.clz32(limit));
}

export function findDistinct(
  arena: Arena,
  { values, count, mask, range, limit: most }: Numbering,
): Distinct | undefined {
  const { kernels } = arena;
  const limit = Math.floor(most);
  const span = Number(range.high - range.low) + 1;
  const ascending = span <= DIRECT_SPAN * count;
  const indexes = arena.allocate(4 * count);
  const room = ascending ? Math.min(span, count) : limit;
  const [found, counts] = [arena.allocate(8 * room), arena.allocate(4 * room)];
  const size = arena.scoped((scratch) => {
    if (ascending)
      return kernels.numberInRange(values, count, range.low, span, scratch.zeroed(4 * span), indexes, found, counts);
    const slotBits = slotBitsFor(limit);
    return kernels.numberDistinct(values, count, limit, scratch.zeroed(4 << slotBits), slotBits, indexes, found);
  });
  if (size < 0 || size > limit) return undefined;
  if (!ascending || mask !== 0) {
    arena.heap.u8.fill(0, counts, counts + 4 * size);
    kernels.countIndexes(indexes, mask, count, counts);
  }
  return { size, values: found, counts, indexes, ascending };
}

/** The places of `count` i64 keys in ascending order, as i32. */
export function sortPlaces(arena: Arena, keys: Address, count: number): Address {
  const order = arena.allocate(4 * count);
  arena.scoped((scratch) => arena.kernels.sortPlaces(keys, count, order, scratch.allocate(4 * count)));
  return order;
}

/** Renumbers the values, in place, so that they ascend. */
export function sortDistinct(arena: Arena, distinct: Distinct, rows: { count: number; mask: Address }): Distinct {
  if (distinct.ascending) return distinct;
  const { size, values, counts, indexes } = distinct;
  arena.scoped((scratch) => {
    const [sorted, ranks] = [scratch.allocate(8 * size), scratch.allocate(4 * size)];
    arena.kernels.applyOrder(values, sortPlaces(scratch, values, size), size, sorted, ranks);
    arena.kernels.renumber(indexes, rows.count, ranks);
    arena.heap.u8.copyWithin(values, sorted, sorted + 8 * size).fill(0, counts, counts + 4 * size);
  });
  arena.kernels.countIndexes(indexes, rows.mask, rows.count, counts);
  return { ...distinct, ascending: true };
}

/** The bits that an ideal code spends on telling `first` things of one kind from `second` of another. */
export function choiceBits(first: number, second: number): number {
  const bits = (count: number): number => (count > 0 ? -count * Math.log2(count / (first + second)) : 0);
  return bits(first) + bits(second);
}
