// Each row is added to the state of the group that `ids` (i32) gives it. States are vectors too.
import { i32At, i64At, setI64, setSpan, spanLength, spanStart } from '../access';
import { sharedPrefix } from '../strings/compare';
import { gapAt, NULL, orderedKey, setGap, spanGap, WIDE } from './cells';

/** The first byte of a wide number is below this if it is negative, and else above. */
export const NARROW_CLASS: u8 = 2;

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
