// Parts of expressions. What a kernel cannot settle, it marks as unsure.
import { i64At, setI64, spanLength } from '../access';
import { civilFromDays } from '../cells/temporal';
import { UNSURE, YES } from '../query/verdicts';
import { gapAt, setGap, TEXT } from './cells';

const FIRST_DAY: i64 = -719162;
const END_DAY: i64 = 2932897;

function isSmall(values: v128): v128 {
  return i64x2.shr_u(i64x2.add(values, i64x2.splat(0x80000000)), 32);
}

/** Adds (0), subtracts (1) or multiplies (2). Says whether no result can have overflowed. */
export function calculateNarrow(operator: i32, left: usize, right: usize, rows: i32, out: usize): bool {
  let doubt = i64x2.splat(0);
  const end = usize(rows & ~1) << 3;
  for (let at: usize = 0; at <= end; at += 16) {
    // The last round takes the odd row, if there is one.
    const keep = at < end ? i64x2.splat(-1) : i64x2(-i64(rows & 1), 0);
    const a = v128.and(v128.load(left + at), keep);
    const b = v128.and(v128.load(right + at), keep);
    if (operator === 2) {
      doubt = v128.or(doubt, v128.or(isSmall(a), isSmall(b)));
      v128.store(
        out + at,
        i64x2.extmul_low_i32x4_s(v128.shuffle<i32>(a, a, 0, 2, 0, 2), v128.shuffle<i32>(b, b, 0, 2, 0, 2)),
      );
    } else {
      const result = operator === 0 ? i64x2.add(a, b) : i64x2.sub(a, b);
      const signs = v128.and(v128.xor(a, result), v128.xor(b, operator === 0 ? result : a));
      doubt = v128.or(doubt, i64x2.shr_u(signs, 63));
      v128.store(out + at, result);
    }
  }
  return !v128.any_true(doubt);
}

export function doubtNonFinite(values: usize, rows: i32, gaps: usize): void {
  for (let row = 0; row < rows; row++) {
    if (!isFinite(reinterpret<f64>(i64At(values, row))) && gapAt(gaps, row) === 0) setGap(gaps, row, UNSURE);
  }
}

/** Marks the days outside the years 1 to 9999. */
export function doubtFarDays(values: usize, rows: i32, gaps: usize): void {
  for (let row = 0; row < rows; row++) {
    const days = i64At(values, row);
    if ((days < FIRST_DAY || days >= END_DAY) && gapAt(gaps, row) === 0) setGap(gaps, row, UNSURE);
  }
}

/** The bits of `year << 16 | month << 8 | day` from `shift` on that `mask` keeps. */
export function partsOfDays(values: usize, rows: i32, shift: u32, mask: u32, out: usize): void {
  for (let row = 0; row < rows; row++) setI64(out, row, (civilFromDays(i32(i64At(values, row))) >> shift) & mask);
}

/** AND or OR. A row that the first verdict does not decide is unsure if either is. */
export function joinVerdicts(verdicts: usize, others: usize, rows: i32, isOr: bool): void {
  const decisive = i8x16.splat(isOr ? YES : 0);
  for (let at: usize = 0; at < usize(rows); at += 16) {
    const left = v128.load(verdicts + at);
    const right = v128.load(others + at);
    const greater = i8x16.max_u(left, right);
    const joined = isOr
      ? greater
      : v128.bitselect(greater, i8x16.min_u(left, right), i8x16.eq(greater, i8x16.splat(UNSURE)));
    v128.store(verdicts + at, v128.bitselect(left, joined, i8x16.eq(left, decisive)));
  }
}

export function cellsOfVerdicts(verdicts: usize, rows: i32, out: usize, gaps: usize): void {
  for (let row = 0; row < rows; row++) {
    const verdict = gapAt(verdicts, row);
    setI64(out, row, i64(verdict === YES));
    setGap(gaps, row, select<u8>(0, verdict, verdict === YES));
  }
}

/** Takes over the cells of the rows that pass. */
export function chooseCells(verdicts: usize, values: usize, gaps: usize, rows: i32, out: usize, outGaps: usize): void {
  for (let row = 0; row < rows; row++) {
    const verdict = gapAt(verdicts, row);
    setI64(out, row, select(i64At(values, row), i64At(out, row), verdict === YES));
    setGap(outGaps, row, verdict === UNSURE ? UNSURE : select(gapAt(gaps, row), gapAt(outGaps, row), verdict === YES));
  }
}

/** Each row's gap, as the i64 that selects its form. An empty text selects form 2. */
export function selectorsOfGaps(values: usize, gaps: usize, kind: i32, rows: i32, out: usize): void {
  for (let row = 0; row < rows; row++) {
    const gap = gapAt(gaps, row);
    setI64(out, row, kind === TEXT && gap === 0 && spanLength(values, row) === 0 ? 2 : gap);
  }
}
