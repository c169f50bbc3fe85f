// A double as an integer that approximates it, and the difference in bit patterns that remains:
//
//   bits = bitsOf(narrow ? float32(digits / power) : digits / power) + correction
//
// With a power of 0 the integer is the bit pattern of a float32 instead.
import { bitLength, i64At, setI64, zigzag } from '../access';

function approximate(digits: i64, power: f64, narrow: bool): i64 {
  if (power === 0) {
    const single = reinterpret<f32>(i32(digits));
    // Widening a NaN may change its bits from one machine to the next.
    return isNaN(single) ? 0 : reinterpret<i64>(f64(single));
  }
  const value = f64(digits) / power;
  return reinterpret<i64>(narrow ? f64(f32(value)) : value);
}

/** The roundest digits that give `value` through float32, or i64.MIN_VALUE. */
function narrowDigits(value: f64, power: f64): i64 {
  if (f64(f32(value)) !== value) return i64.MIN_VALUE;
  for (let coarse: f64 = 1; coarse <= power; coarse *= 10) {
    const digits = i64(nearest(value * coarse)) * i64(power / coarse);
    if (approximate(digits, power, true) === reinterpret<i64>(value)) return digits;
  }
  return i64.MIN_VALUE;
}

/** Returns the bits of all the corrections, as a rough price. */
export function splitFloats(
  values: usize,
  count: i32,
  power: f64,
  digitsOut: usize,
  narrowOut: usize,
  correctionsOut: usize,
): i32 {
  let price = 0;
  for (let i = 0; i < count; i++) {
    const bits = i64At(values, i);
    const value = reinterpret<f64>(bits);
    let digits: i64 = 0;
    if (power === 0) digits = isNaN(value) ? 0 : reinterpret<i32>(f32(value));
    else if (abs(value * power) < 9e18) digits = i64(nearest(value * power));
    let narrow = false;
    if (power !== 0 && approximate(digits, power, false) !== bits) {
      const other = narrowDigits(value, power);
      narrow = other !== i64.MIN_VALUE;
      if (narrow) digits = other;
    }
    const correction = bits - approximate(digits, power, narrow);
    setI64(digitsOut, i, digits);
    setI64(narrowOut, i, i64(narrow));
    setI64(correctionsOut, i, correction);
    price += bitLength(zigzag(correction));
  }
  return price;
}

export function joinFloats(digits: usize, narrow: usize, corrections: usize, count: i32, power: f64): void {
  for (let i = 0; i < count; i++) {
    const near = inline.always(approximate(i64At(digits, i), power, i64At(narrow, i) !== 0));
    setI64(digits, i, near + i64At(corrections, i));
  }
}
