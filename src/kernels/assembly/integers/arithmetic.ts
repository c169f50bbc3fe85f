// Exact rewritings of integer vectors. Integer arithmetic wraps, and float arithmetic is IEEE 754, so each
// has an inverse whatever the values are.
import { i64At, setI64 } from '../access';

/** Floored division by `divisors[i * stride]`, where a divisor below 1 counts as 1. */
export function divideIntegers(
  values: usize,
  count: i32,
  divisors: usize,
  stride: i32,
  quotients: usize,
  remainders: usize,
): void {
  for (let i = 0; i < count; i++) {
    const divisor = max(i64At(divisors, i * stride), 1);
    const value = i64At(values, i);
    let quotient = value / divisor;
    quotient -= i64(value - quotient * divisor < 0);
    setI64(quotients, i, quotient);
    setI64(remainders, i, value - quotient * divisor);
  }
}

export function undoDivision(quotients: usize, remainders: usize, count: i32, divisors: usize, stride: i32): void {
  const step = usize(stride) << 3;
  for (let at: usize = 0, divisor = divisors; at < usize(count) << 3; at += 8, divisor += step)
    store<i64>(quotients + at, load<i64>(quotients + at) * max(load<i64>(divisor), 1) + load<i64>(remainders + at));
}

/** As `undoDivision`, where all rows have the divisor and then the remainder that `constants` holds. */
export function undoEvenDivision(quotients: usize, count: i32, constants: usize): void {
  const divisor = max(i64At(constants, 0), 1);
  const remainder = i64At(constants, 1);
  for (let at = quotients, end = quotients + (usize(count) << 3); at < end; at += 8)
    store<i64>(at, load<i64>(at) * divisor + remainder);
}

/** Rounds to the nearest integer, ties to even; NaN gives 0, and the ends saturate. */
function rounded(value: f64): i64 {
  return i64(nearest(value));
}

/** `out = values + sign * round(factor * others)`, in integers alone when the factor is one. */
export function addMultiple(values: usize, others: usize, count: i32, factor: f64, sign: i32, out: usize): void {
  if (factor === nearest(factor)) {
    const whole = i64(factor) * i64(sign);
    for (let i = 0; i < count; i++) setI64(out, i, i64At(values, i) + whole * i64At(others, i));
    return;
  }
  for (let i = 0; i < count; i++) {
    setI64(out, i, i64At(values, i) + i64(sign) * rounded(factor * f64(i64At(others, i))));
  }
}

/** `out = values + sign * round(factor * left * right)`, or with `/ right`, where a zero `right` gives 0. */
export function addProduct(
  values: usize,
  left: usize,
  right: usize,
  count: i32,
  factor: f64,
  divides: bool,
  sign: i32,
  out: usize,
): void {
  for (let i = 0; i < count; i++) {
    const scaled = factor * f64(i64At(left, i));
    const other = f64(i64At(right, i));
    const product = divides ? (other === 0 ? 0 : scaled / other) : scaled * other;
    setI64(out, i, i64At(values, i) + i64(sign) * rounded(product));
  }
}
