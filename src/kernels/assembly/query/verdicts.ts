// A verdict is a byte for each row. In this order, AND is the least and OR the greatest.
import { setI32 } from '../access';

export const NO: u8 = 0;
export const YES: u8 = 2;
/** The kernels cannot tell, and leave the row to the host. */
export const UNSURE: u8 = 3;

/** Leaves the greater of each pair in `verdicts`, or the lesser. */
export function combineVerdicts(verdicts: usize, others: usize, rows: i32, greater: bool): void {
  for (let at: usize = 0; at < usize(rows); at += 16) {
    const left = v128.load(verdicts + at);
    const right = v128.load(others + at);
    v128.store(verdicts + at, greater ? i8x16.max_u(left, right) : i8x16.min_u(left, right));
  }
}

/** Replaces each verdict by the byte of `table` that it numbers, the lowest first. */
export function translateVerdicts(verdicts: usize, rows: i32, table: u32): void {
  const lanes = i32x4.splat(table);
  for (let at: usize = 0; at < usize(rows); at += 16) {
    v128.store(verdicts + at, i8x16.swizzle(lanes, v128.load(verdicts + at)));
  }
}

/** Takes over each byte of `gaps` that is not 0. */
export function overrideVerdicts(verdicts: usize, gaps: usize, rows: i32): void {
  for (let at: usize = 0; at < usize(rows); at += 16) {
    const gap = v128.load(gaps + at);
    v128.store(verdicts + at, v128.or(gap, v128.and(v128.load(verdicts + at), i8x16.eq(gap, i8x16.splat(0)))));
  }
}

/** The first row from `from` on that has the verdict, or with `equal` false any other; else `rows`. */
export function findVerdict(verdicts: usize, from: i32, rows: i32, verdict: u8, equal: bool): i32 {
  const wanted = i8x16.splat(verdict);
  const flip = equal ? 0 : 0xffff;
  for (let row = from; row < rows; row += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(verdicts + usize(row)), wanted)) ^ flip;
    if (found !== 0) return min(row + ctz(found), rows);
  }
  return rows;
}

/** Lists the rows that pass as i32, and counts them. */
export function listPassing(verdicts: usize, rows: i32, out: usize): i32 {
  let count = 0;
  for (let row = 0; row < rows; row += 16) {
    let found = i8x16.bitmask(i8x16.eq(v128.load(verdicts + usize(row)), i8x16.splat(YES)));
    if (rows - row < 16) found &= (1 << (rows - row)) - 1;
    for (; found !== 0; found &= found - 1) setI32(out, count++, row + ctz(found));
  }
  return count;
}
