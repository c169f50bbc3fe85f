import { i32At, i64At, isPresent, setI32, setI64 } from '../access';
import { roughLog2 } from './buckets';

/** A long vector whose first rows hardly repeat is not worth numbering to the end. */
const EARLY_ROWS = 8192;
const EARLY_LIMIT = 7900;

/**
 * Numbers the distinct values in order of appearance: `indexes` (i32) for each row, `distinct` (i64) for each
 * number. `slots` is a zeroed i32 table of `1 << slotBits`. Returns their count, or -1 past `limit`.
 */
export function numberDistinct(
  values: usize,
  count: i32,
  limit: i32,
  slots: usize,
  slotBits: i32,
  indexes: usize,
  distinct: usize,
): i32 {
  let found = 0;
  for (let i = 0; i < count; i++) {
    const value = i64At(values, i);
    let slot = i32((u64(value ^ (value >>> 29)) * 0x9e3779b97f4a7c15) >> u64(64 - slotBits));
    let entry = i32At(slots, slot);
    while (entry !== 0 && i64At(distinct, entry - 1) !== value) {
      slot = (slot + 1) & ((1 << slotBits) - 1);
      entry = i32At(slots, slot);
    }
    if (entry === 0) {
      if (found === limit || (found === EARLY_LIMIT && i < EARLY_ROWS && count > 6 * EARLY_ROWS)) return -1;
      setI64(distinct, found++, value);
      setI32(slots, slot, found);
      entry = found;
    }
    setI32(indexes, i, entry - 1);
  }
  return found;
}

/**
 * As `numberDistinct` for values from `low` to `low + span - 1`, which need no hashing and come out sorted.
 * `counts` (i32) gets the rows that hold each.
 */
export function numberInRange(
  values: usize,
  count: i32,
  low: i64,
  span: i32,
  slots: usize,
  indexes: usize,
  distinct: usize,
  counts: usize,
): i32 {
  for (let i = 0; i < count; i++) {
    const slot = i32(i64At(values, i) - low);
    setI32(slots, slot, i32At(slots, slot) + 1);
  }
  let found = 0;
  for (let slot = 0; slot < span; slot++) {
    if (i32At(slots, slot) === 0) continue;
    setI64(distinct, found, low + i64(slot));
    setI32(counts, found, i32At(slots, slot));
    setI32(slots, slot, found++);
  }
  for (let i = 0; i < count; i++) setI32(indexes, i, i32At(slots, i32(i64At(values, i) - low)));
  return found;
}

/** The place of `value` in an ascending list, or of the last one below it, or 0. */
function findSorted(sorted: usize, count: i32, value: i64): i32 {
  let low = 0;
  for (let size = count; size > 1; size -= size >> 1) {
    low = select(low + (size >> 1), low, i64At(sorted, low + (size >> 1)) <= value);
  }
  return low;
}

export function renumber(indexes: usize, count: i32, table: usize): void {
  for (let i = 0; i < count; i++) setI32(indexes, i, i32At(table, i32At(indexes, i)));
}

export function countIndexes(indexes: usize, mask: usize, count: i32, counts: usize): void {
  for (let i = 0; i < count; i++) {
    const index = i32At(indexes, i);
    setI32(counts, index, i32At(counts, index) + i32(isPresent(mask, i)));
  }
}

/** The bits that an ideal code spends on symbols with these counts (i32). */
export function entropyBits(counts: usize, size: i32): f64 {
  let total: f64 = 0;
  let bits: f64 = 0;
  for (let i = 0; i < size; i++) {
    const count = f32(i32At(counts, i));
    total += count;
    if (count > 1) bits -= count * roughLog2(count);
  }
  return total === 0 ? 0 : max(bits + total * roughLog2(f32(total)), 0);
}

/** The number of ordered pairs of rows that hold the same symbol. */
export function countEqualPairs(counts: usize, size: i32): f64 {
  let pairs: f64 = 0;
  for (let i = 0; i < size; i++) pairs += f64(i32At(counts, i)) * f64(i32At(counts, i) - 1);
  return pairs;
}

/** Lists up to `limit` pairs of rows with the same index, spread over the rows. `last` is a zeroed i32 table. */
export function pairEqualRows(indexes: usize, count: i32, limit: i32, last: usize, pairs: usize): i32 {
  const stride = max(count / limit, 1);
  // Visiting a sample of a long vector finds enough pairs.
  const step = max(count >> 14, 1);
  let found = 0;
  for (let i = 0, due = 0; i < count && found < limit; i += step) {
    const index = i32At(indexes, i);
    const earlier = i32At(last, index);
    if (earlier !== 0) {
      if (i < due) continue;
      setI32(pairs, 2 * found, earlier - 1);
      setI32(pairs, 2 * found++ + 1, i);
      due += stride;
    }
    // Remembering few rows keeps most pairs far apart, so that mere nearness does not pass for a relation.
    setI32(last, index, i + 1);
  }
  return found;
}

/** `direct[key - keys[0]]` (i32) becomes the start of the key's list. The `keys` ascend. */
export function placeStarts(keys: usize, starts: usize, count: i32, direct: usize, span: i32): void {
  for (let i = 0; i < count; i++)
    setI32(direct, i32(min(u64(i64At(keys, i) - i64At(keys, 0)), u64(span - 1))), i32(i64At(starts, i)));
}

/**
 * Replaces each rank with that entry of its parent's list. The lists lie end to end, and `starts` (i64) has where
 * each key's does. `direct` is from `placeStarts`, or `span` is 0. Absent rows may hold any rank, so it is clamped.
 */
export function lookUpRanks(
  ranks: usize,
  parents: usize,
  count: i32,
  keys: usize,
  starts: usize,
  keyCount: i32,
  direct: usize,
  span: i32,
  lists: usize,
  entries: i32,
): void {
  const low = i64At(keys, 0);
  const lastKey = u64(span - 1);
  const lastEntry = u64(entries - 1);
  const toParent = parents - ranks;
  const end = ranks + (usize(count) << 3);
  for (let at = ranks; at < end && span === 0; at += 8) {
    const start = i64At(starts, findSorted(keys, keyCount, load<i64>(at + toParent)));
    store<i64>(at, i64At(lists, i32(min(load<u64>(at) + u64(start), lastEntry))));
  }
  if (span === 0) return;
  for (let at = ranks; at < end; at += 8) {
    const start = load<u32>(direct + (usize(min(u64(load<i64>(at + toParent) - low), lastKey)) << 2));
    store<i64>(at, load<i64>(lists + (usize(min(load<u64>(at) + u64(start), lastEntry)) << 3)));
  }
}

/** Replaces each value with the sum of those before it. */
export function prefixSums(values: usize, count: i32): void {
  for (let i = 0, sum: i64 = 0; i < count; i++) {
    const value = i64At(values, i);
    setI64(values, i, sum);
    sum += value;
  }
}
