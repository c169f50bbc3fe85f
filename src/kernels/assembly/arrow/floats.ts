// Arrow's floats, to and from the doubles of pages. Those that are not finite are left to the host.
import { i64At, setI64 } from '../access';
import { NULL_CELL, NUMBER_CELL, TEXT_CELL } from './states';

const INFINITY_BITS: u64 = 0x7ff0000000000000;
const SIGN: u64 = 0x8000000000000000;
/** 2^1008: a half's bits, moved to the top of a double's, are its value over this. */
const HALF_BIAS_BITS: u64 = 0x7ef0000000000000;

function widenSingle(bits: u32): u64 {
  return reinterpret<u64>(f64(reinterpret<f32>(bits)));
}

function widenHalf(bits: u32): u64 {
  if ((bits & 0x7c00) === 0x7c00) return INFINITY_BITS;
  const moved = (u64(bits >> 15) << 63) | (u64(bits & 0x7fff) << 42);
  return reinterpret<u64>(reinterpret<f64>(moved) * reinterpret<f64>(HALF_BIAS_BITS));
}

function toSingle(bits: u64): u32 {
  return reinterpret<u32>(f32(reinterpret<f64>(bits)));
}

function toHalf(bits: u64): u32 {
  const moved = reinterpret<u64>(reinterpret<f64>(bits) / reinterpret<f64>(HALF_BIAS_BITS));
  return (u32(bits >> 63) << 15) | (u32(moved >> 42) & 0x7fff);
}

/** Writes each value as a double. One that is not finite becomes 0, and gets the state of text. */
export function widenFloats(bytes: usize, width: usize, rows: i32, states: usize, out: usize): void {
  for (let row = 0; row < rows; row++) {
    const at = bytes + usize(row) * width;
    const bits = width === 8 ? load<u64>(at) : width === 4 ? widenSingle(load<u32>(at)) : widenHalf(load<u16>(at));
    const finite = (bits & INFINITY_BITS) !== INFINITY_BITS;
    setI64(out, row, finite ? bits : 0);
    if (!finite) store<u8>(states + usize(row), TEXT_CELL);
  }
}

/** Whether the double is exactly these digits over `power`. */
function isShort(bits: u64, digits: f64, power: f64): bool {
  return abs(digits) < 1e15 && reinterpret<u64>(digits / power) === bits && bits !== SIGN;
}

/** Counts, of every `step`th double, those that are not 15 digits or fewer over `power`. */
export function countLongDoubles(doubles: usize, rows: i32, step: i32, power: f64): i32 {
  let count = 0;
  for (let row = 0; row < rows; row += step) {
    const bits = u64(i64At(doubles, row));
    count += i32(!inline.always(isShort(bits, nearest(reinterpret<f64>(bits) * power), power)));
  }
  return count;
}

/** Replaces each double by its digits over `power`. A long one gets the state of text. */
export function doublesToDigits(doubles: usize, rows: i32, power: f64, states: usize): void {
  for (let row = 0; row < rows; row++) {
    const bits = u64(i64At(doubles, row));
    const digits = nearest(reinterpret<f64>(bits) * power);
    const fits = inline.always(isShort(bits, digits, power));
    setI64(doubles, row, fits ? i64(digits) : 0);
    if (!fits) store<u8>(states + usize(row), TEXT_CELL);
  }
}

/**
 * Writes each number over its form's power as a float of `width` bytes. A power of infinity takes the number as a
 * double's bits, 0 makes a null, and a negative one leaves the cell to the host, as do digits past 2^53.
 */
export function narrowFloats(
  powers: usize,
  formCount: i32,
  selectors: usize,
  numbers: usize,
  rows: i32,
  width: usize,
  states: usize,
  out: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const selector = selectors === 0 ? 0 : u64(i64At(selectors, row));
    if (selector >= u64(formCount)) unreachable();
    const power = reinterpret<f64>(i64At(powers, i32(selector)));
    const number = power > 0 ? i64At(numbers, row) : 0;
    const isDecimal = power > 0 && isFinite(power);
    const fits = isDecimal ? u64(abs(number)) >> 53 === 0 : power > 0;
    const bits = isDecimal ? reinterpret<u64>(f64(number) / power) : u64(number);
    store<u8>(states + usize(row), fits ? NUMBER_CELL : power === 0 ? NULL_CELL : TEXT_CELL);
    store<u64>(out + usize(row) * width, width === 8 ? bits : u64(width === 4 ? toSingle(bits) : toHalf(bits)));
  }
}
