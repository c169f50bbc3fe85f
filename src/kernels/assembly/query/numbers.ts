// Comparisons of i64 vectors, and what turns cells and doubles into such vectors.
import { i64At, setI64 } from '../access';
import { FLOAT, formAt, SIGN_IN_AFFIX } from '../cells/form';
import { decimalToDouble } from '../float-decimal';
import { YES } from './verdicts';

/** Up to this many edges, comparing with each is quicker than bisection. */
const FEW_EDGES = 8;

function bisectEdges(values: usize, rows: i32, edges: usize, count: i32, out: usize): void {
  for (let row = 0; row < rows; row++) {
    const value = i64At(values, row);
    let passed = 0;
    for (let left = count; left > 1; left -= left >> 1) {
      passed += select(left >> 1, 0, i64At(edges, passed + (left >> 1) - 1) <= value);
    }
    store<u8>(out + usize(row), ((passed + i32(i64At(edges, passed) <= value)) & 1) * YES);
  }
}

/** All ones in the i32 lane of each of four values that is below `edge`. */
function fourBelow(values: usize, edge: v128): v128 {
  const low = i64x2.lt_s(v128.load(values), edge);
  return v128.shuffle<i32>(low, i64x2.lt_s(v128.load(values, 16), edge), 0, 2, 4, 6);
}

/** A value passes if it has reached an odd number of the ascending `edges`. */
export function integersWithin(values: usize, rows: i32, edges: usize, count: i32, out: usize): void {
  if (count > FEW_EDGES) {
    bisectEdges(values, rows, edges, count, out);
    return;
  }
  for (let row = 0; row < rows; row += 8) {
    const at = values + (usize(row) << 3);
    let odd = i16x8.splat(i16(-(count & 1)));
    for (let index = 0; index < count; index++) {
      const edge = i64x2.splat(i64At(edges, index));
      const low = inline.always(fourBelow(at, edge));
      odd = v128.xor(odd, i16x8.narrow_i32x4_s(low, inline.always(fourBelow(at + 32, edge))));
    }
    v128.store64_lane(out + usize(row), v128.and(i8x16.narrow_i16x8_s(odd, odd), i8x16.splat(YES)), 0);
  }
}

/** Writes 0 where the left value is less, 1 where they are equal, and 2 where it is greater. */
export function orderIntegers(left: usize, right: usize, rows: i32, out: usize): void {
  for (let row = 0; row < rows; row++) {
    const a = i64At(left, row);
    const b = i64At(right, row);
    store<u8>(out + usize(row), i32(a >= b) + i32(a > b));
  }
}

/** Integers that sort as SQL sorts the doubles: the two zeros are equal, and every NaN comes last. */
export function keysOfDoubles(values: usize, rows: i32, out: usize): void {
  for (let at: usize = 0; at < usize(rows) << 3; at += 16) {
    const value = v128.load(values + at);
    const sign = i64x2.shr_s(value, 63);
    const key = i64x2.sub(v128.xor(f64x2.abs(value), sign), sign);
    v128.store(out + at, v128.bitselect(key, i64x2.splat(i64.MAX_VALUE), f64x2.eq(value, value)));
  }
}

function nearestDouble(digits: i64, exponent: i32, negative: bool): i64 {
  const magnitude = inline.always(decimalToDouble(u64(abs(digits)), exponent));
  return reinterpret<i64>(negative ? -magnitude : magnitude);
}

/** The double nearest to each value times 10^exponent. */
export function doublesOfIntegers(values: usize, rows: i32, exponent: i32, out: usize): void {
  for (let row = 0; row < rows; row++) {
    setI64(out, row, nearestDouble(i64At(values, row), exponent, i64At(values, row) < 0));
  }
}

/** The double nearest to each number or float cell. The selectors must be in range. */
export function doublesOfCells(forms: usize, selectors: usize, numbers: usize, rows: i32, out: usize): void {
  for (let row = 0; row < rows; row++) {
    const form = formAt(forms, selectors === 0 ? 0 : i32(i64At(selectors, row)));
    const number = i64At(numbers, row);
    const negative = number < 0 || form.style === SIGN_IN_AFFIX;
    setI64(out, row, form.kind === FLOAT ? number : nearestDouble(number, -i32(form.scale), negative));
  }
}

/** `out[row] = factors[selectors[row]]`. The selectors must be in range. */
export function factorsOfCells(factors: usize, selectors: usize, rows: i32, out: usize): void {
  for (let row = 0; row < rows; row++) setI64(out, row, i64At(factors, i32(i64At(selectors, row))));
}
