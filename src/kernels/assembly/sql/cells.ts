// A vector of a query has eight bytes and a gap for each row: see `sql/vectors/vector.ts`.
import { copyBytes, i32At, i64At, setI32, setI64, setSpan, spanLength, spanStart } from '../access';
import { findVerdict } from '../query/verdicts';
import { reorderSpans } from '../strings/lists';

const DOUBLE = 1;
export const TEXT = 2;
export const NULL: u8 = 1;
/** A number that needs more than 64 bits. In a result that is being worked out, any row left to the host. */
export const WIDE: u8 = 3;

export function gapAt(gaps: usize, row: i32): u8 {
  return load<u8>(gaps + usize(row));
}

export function setGap(gaps: usize, row: i32, gap: u8): void {
  store<u8>(gaps + usize(row), gap);
}

/** The gap of the rows whose value is a span. */
export function spanGap(kind: i32): u8 {
  return kind === TEXT ? 0 : WIDE;
}

/** An integer that compares as SQL compares the value: the two zeros are equal, and every NaN comes last. */
export function orderedKey(kind: i32, value: i64): i64 {
  if (kind !== DOUBLE) return value;
  const size = value & i64.MAX_VALUE;
  return size > 0x7ff0000000000000 ? i64.MAX_VALUE : select(-size, size, value < 0);
}

export function fillBytes(out: usize, count: usize, byte: u8): void {
  memory.fill(out, byte, count);
}

/** An index below 0 gives a null. With no `indexes`, the first rows are taken. */
export function gatherCells(values: usize, gaps: usize, indexes: usize, count: i32, out: usize, outGaps: usize): void {
  if (indexes === 0) {
    memory.copy(out, values, usize(count) << 3);
    memory.copy(outGaps, gaps, usize(count));
    return;
  }
  for (let i = 0; i < count; i++) {
    const index = i32At(indexes, i);
    setI64(out, i, index < 0 ? 0 : i64At(values, index));
    setGap(outGaps, i, index < 0 ? NULL : gapAt(gaps, index));
  }
}

/** The same for indexes that are all below `rows`, and not below 0. */
export function takeCells(
  values: usize,
  gaps: usize,
  rows: i32,
  indexes: usize,
  count: i32,
  out: usize,
  outGaps: usize,
): void {
  if (indexes === 0 || findVerdict(gaps, 0, rows, 0, false) < rows) {
    gatherCells(values, gaps, indexes, count, out, outGaps);
    return;
  }
  reorderSpans(values, indexes, count, out);
  memory.fill(outGaps, 0, usize(count));
}

export function measureSpanBytes(values: usize, gaps: usize, kind: i32, rows: i32): f64 {
  const wanted = spanGap(kind);
  let total: u64 = 0;
  const first = findVerdict(gaps, 0, rows, wanted, true);
  for (let row = first; row < rows; row++)
    total += u64(select<usize>(spanLength(values, row), 0, gapAt(gaps, row) === wanted));
  return f64(total);
}

/** Copies the bytes of the spans to `out`, and points them there. */
export function ownSpanBytes(values: usize, gaps: usize, kind: i32, rows: i32, out: usize): void {
  for (let row = 0, at = out; row < rows; row++) {
    if (gapAt(gaps, row) !== spanGap(kind)) continue;
    const length = spanLength(values, row);
    inline.always(copyBytes(at, spanStart(values, row), length));
    setSpan(values, row, at, length);
    at += length;
  }
}

/** For spans whose bytes have moved by `distance`. */
export function moveSpans(values: usize, gaps: usize, kind: i32, rows: i32, distance: i32): void {
  for (let row = findVerdict(gaps, 0, rows, spanGap(kind), true); row < rows; row++) {
    if (gapAt(gaps, row) === spanGap(kind)) setI32(values, 2 * row, i32At(values, 2 * row) + distance);
  }
}

/** Each value less `least`, as i32. It is -1 unless that is below `size`, and the row has no gap. */
export function indexesOfCells(values: usize, gaps: usize, rows: i32, least: i64, size: i32, out: usize): void {
  for (let row = 0; row < rows; row++) {
    const value = i64At(values, row);
    const inside = i32(u64(value - least) < u64(size)) & i32(value >= least) & i32(gapAt(gaps, row) === 0);
    setI32(out, row, select(i32(value - least), -1, inside));
  }
}

/** Each index plus `base`, as i64. With no `indexes`, they count from 0. */
export function cellsOfIndexes(indexes: usize, rows: i32, base: f64, out: usize): void {
  for (let row = 0; row < rows; row++) setI64(out, row, i64(base) + i64(indexes === 0 ? row : i32At(indexes, row)));
}

/** Widens the least and the greatest value at `out` to those of the rows with no gap. Says whether any row is wide. */
export function rangeOfCells(values: usize, gaps: usize, rows: i32, out: usize): bool {
  let least = i64At(out, 0);
  let greatest = i64At(out, 1);
  for (let row = 0; row < rows; row++) {
    if (gapAt(gaps, row) === WIDE) return true;
    if (gapAt(gaps, row) !== 0) continue;
    least = min(least, i64At(values, row));
    greatest = max(greatest, i64At(values, row));
  }
  setI64(out, 0, least);
  setI64(out, 1, greatest);
  return false;
}
