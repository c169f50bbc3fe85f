// Each row is added to the state of the group that `ids` (i32) gives it. States are vectors too.
import { i32At, i64At, setI32, setI64, setSpan, spanLength, spanStart } from '../access';
import { sharedPrefix } from '../strings/compare';
import { gapAt, NULL, orderedKey, setGap, spanGap, WIDE } from './cells';

/** The first byte of a wide number is below this if it is negative, and else above. */
export const NARROW_CLASS: u8 = 2;
/** A batch of numbers below this adds up to less than 2^63. */
const SMALL: i64 = 1 << 50;

/** With no `gaps`, every row counts. */
export function countByGroup(ids: usize, gaps: usize, rows: i32, counts: usize): void {
  for (let row = 0; row < rows; row++) {
    const group = i32At(ids, row);
    setI64(counts, group, i64At(counts, group) + i64(gaps === 0 || gapAt(gaps, row) !== NULL));
  }
}

/** Stops at the first row from `from` on that is wide, or would make its sum so, and returns it. */
export function sumIntegersByGroup(
  ids: usize,
  values: usize,
  gaps: usize,
  from: i32,
  rows: i32,
  sums: usize,
  sumGaps: usize,
): i32 {
  for (let row = from; row < rows; row++) {
    const gap = gapAt(gaps, row);
    if (gap === NULL) continue;
    const group = i32At(ids, row);
    const before = i64At(sums, group);
    const value = i64At(values, row);
    const sum = before + value;
    setGap(sumGaps, group, 0);
    if (gap === WIDE || ((before ^ sum) & (value ^ sum)) < 0) return row;
    setI64(sums, group, sum);
  }
  return rows;
}

/** Lists the rows group by group in `order`, and writes where each group's end. Both are i32. */
export function orderByGroup(ids: usize, rows: i32, groups: i32, order: usize, ends: usize): void {
  memory.fill(ends, 0, usize(groups) << 2);
  for (let row = 0; row < rows; row++) setI32(ends, i32At(ids, row), i32At(ends, i32At(ids, row)) + 1);
  for (let group = 0, start = 0; group < groups; group++) {
    start += i32At(ends, group);
    setI32(ends, group, start - i32At(ends, group));
  }
  for (let row = 0; row < rows; row++) {
    const place = i32At(ends, i32At(ids, row));
    setI32(order, place, row);
    setI32(ends, i32At(ids, row), place + 1);
  }
}

/** Writes each group's sum, or with no `values` its count, to `out`. Says whether no sum can have overflowed. */
export function sumInOrder(values: usize, order: usize, ends: usize, groups: i32, out: usize, outGaps: usize): bool {
  let large: u64 = 0;
  for (let group = 0, start = 0; group < groups; start = i32At(ends, group++)) {
    const end = i32At(ends, group);
    let sum = values === 0 ? i64(end - start) : 0;
    for (let at = values === 0 ? end : start; at < end; at++) {
      const value = i64At(values, i32At(order, at));
      sum += value;
      large |= u64(value + SMALL);
    }
    setI64(out, group, sum);
    setGap(outGaps, group, u8(end === start));
  }
  return large < u64(2 * SMALL);
}

/** Says whether finite numbers added up to an infinity. */
export function sumDoublesByGroup(
  ids: usize,
  values: usize,
  gaps: usize,
  rows: i32,
  sums: usize,
  sumGaps: usize,
): bool {
  for (let row = 0; row < rows; row++) {
    if (gapAt(gaps, row) === NULL) continue;
    const group = i32At(ids, row);
    const before = reinterpret<f64>(i64At(sums, group));
    const value = reinterpret<f64>(i64At(values, row));
    if (!isFinite(before + value) && isFinite(before) && isFinite(value)) return true;
    setI64(sums, group, reinterpret<i64>(before + value));
    setGap(sumGaps, group, 0);
  }
  return false;
}

function compareBytes(left: usize, leftLength: usize, right: usize, rightLength: usize): i32 {
  const shared = sharedPrefix(left, right, min(leftLength, rightLength));
  if (shared === min(leftLength, rightLength)) return i32(leftLength) - i32(rightLength);
  return i32(load<u8>(left + shared)) - i32(load<u8>(right + shared));
}

function compareCells(kind: i32, left: i64, leftSpanned: bool, right: i64, rightSpanned: bool): i32 {
  if (leftSpanned && rightSpanned)
    return compareBytes(usize(left), usize(left >> 32), usize(right), usize(right >> 32));
  if (leftSpanned) return i32(load<u8>(usize(left))) - NARROW_CLASS;
  if (rightSpanned) return NARROW_CLASS - i32(load<u8>(usize(right)));
  return i32(orderedKey(kind, left) > orderedKey(kind, right)) - i32(orderedKey(kind, left) < orderedKey(kind, right));
}

/**
 * Keeps each group's greatest value, or with a `sign` of -1 its least. Bytes that do not fit where the last were go
 * to `out`. Returns their end.
 */
export function keepExtremesByGroup(
  ids: usize,
  values: usize,
  gaps: usize,
  kind: i32,
  rows: i32,
  sign: i32,
  best: usize,
  bestGaps: usize,
  out: usize,
): usize {
  let at = out;
  for (let row = 0; row < rows; row++) {
    const gap = gapAt(gaps, row);
    const group = i32At(ids, row);
    const bestGap = gapAt(bestGaps, group);
    const spanned = gap === spanGap(kind);
    const wasSpanned = bestGap === spanGap(kind);
    if (gap === NULL) continue;
    const value = i64At(values, row);
    if (
      bestGap !== NULL &&
      sign * inline.always(compareCells(kind, value, spanned, i64At(best, group), wasSpanned)) <= 0
    )
      continue;
    setGap(bestGaps, group, gap);
    if (spanned) {
      const length = spanLength(values, row);
      const fits = wasSpanned && length <= spanLength(best, group);
      setSpan(best, group, fits ? spanStart(best, group) : at, length);
      memory.copy(spanStart(best, group), spanStart(values, row), length);
      if (!fits) at += length;
    } else setI64(best, group, value);
  }
  return at;
}
