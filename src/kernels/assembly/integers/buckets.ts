// A histogram with buckets that widen with the distance from a centre, as a float's do. It needs no sorting,
// and serves both to estimate a column's entropy and as the raw material of bins.
import { bitLength, i32At, i64At, isPresent, setI32, setI64 } from '../access';

export const PLAIN = 0;
export const DELTA = 1;
export const REPEAT = 2;

/** Buckets ascend with the value. There are `128 << precision` of them. */
export function bucketOf(value: i64, centre: i64, precision: i32): i32 {
  const below = -i64(value < centre);
  const distance = u64((value - centre) ^ below);
  const shift = bitLength(distance | u64(1 << precision)) - precision - 1;
  const step = min((shift << precision) + i32(distance >> u64(shift)), (64 << precision) - 1);
  return (64 << precision) + (step ^ i32(below));
}

/** This many values around the centre are looked up in tables, which is quicker than working out their buckets. */
export const WINDOW = 1 << 15;

export function windowStart(centre: i64): i64 {
  return min(max(centre, i64.MIN_VALUE + WINDOW), i64.MAX_VALUE - WINDOW) - WINDOW / 2;
}

/** log2 to about 0.005, from arithmetic that is the same on every machine. */
export function roughLog2(value: f32): f32 {
  const bits = reinterpret<i32>(value);
  const fraction = reinterpret<f32>((bits & 0x7fffff) | 0x3f800000) - 1;
  return f32((bits >> 23) - 127) + fraction * (1.4208645 + fraction * (-0.5772507 + fraction * 0.1563861));
}

/** Lists what a mode has to code: the present values, their differences, or the ones that are no repeat. */
export function listSymbols(values: usize, mask: usize, count: i32, mode: i32, out: usize): i32 {
  if (mask === 0 && mode === DELTA) {
    for (let i = 1; i < count; i++) setI64(out, i - 1, i64At(values, i) - i64At(values, i - 1));
    return max(count - 1, 0);
  }
  let listed = 0;
  let started = false;
  let previous: i64 = 0;
  for (let i = 0; i < count; i++) {
    if (!isPresent(mask, i)) continue;
    const value = i64At(values, i);
    setI64(out, listed, mode === DELTA ? value - previous : value);
    listed += i32(mode === PLAIN) | i32(mode === DELTA ? started : !started || value !== previous);
    previous = value;
    started = true;
  }
  return listed;
}

/** Sorts `size` values spread over the vector into `out`. */
export function sortedSample(values: usize, count: i32, size: i32, out: usize): void {
  for (let i = 0; i < size; i++) {
    const stride = count / size;
    const value = i64At(values, i32((i64(i) * i64(count)) / i64(size)) + (stride > 1 ? (i * 7919) % stride : 0));
    let at = i;
    for (; at > 0 && i64At(out, at - 1) > value; at--) setI64(out, at, i64At(out, at - 1));
    setI64(out, at, value);
  }
}

const CENTRE_SAMPLE = memory.data(31 * 8);

export function findCentre(values: usize, count: i32): i64 {
  if (count === 0) return 0;
  const size = min(count, 31);
  sortedSample(values, count, size, CENTRE_SAMPLE);
  return i64At(CENTRE_SAMPLE, size >> 1);
}

const ESTIMATE_PRECISION = 2;
const ESTIMATE_BUCKETS = 128 << ESTIMATE_PRECISION;
const COUNTS = memory.data(ESTIMATE_BUCKETS * 4);
const FIRSTS = memory.data(ESTIMATE_BUCKETS * 8);
const VARIES = memory.data(ESTIMATE_BUCKETS * 8);

/** The bits that `count` values take in bins; a bin costs `binBits` to describe. */
export function estimateBinnedBits(values: usize, count: i32, binBits: f32): f64 {
  const centre = findCentre(values, count);
  memory.fill(COUNTS, 0, ESTIMATE_BUCKETS * 4);
  for (let i = 0; i < count; i++) {
    const value = i64At(values, i);
    const bucket = inline.always(bucketOf(value, centre, ESTIMATE_PRECISION));
    const seen = i32At(COUNTS, bucket);
    setI32(COUNTS, bucket, seen + 1);
    if (seen === 0) {
      setI64(FIRSTS, bucket, value);
      setI64(VARIES, bucket, 0);
    }
    setI64(VARIES, bucket, i64At(VARIES, bucket) | abs(value - i64At(FIRSTS, bucket)));
  }
  const all = roughLog2(f32(count));
  let bits: f64 = 0;
  for (let bucket = 0; bucket < ESTIMATE_BUCKETS; bucket++) {
    const seen = i32At(COUNTS, bucket);
    if (seen === 0) continue;
    const step = bucket < ESTIMATE_BUCKETS / 2 ? ESTIMATE_BUCKETS / 2 - 1 - bucket : bucket - ESTIMATE_BUCKETS / 2;
    const fullWidth = max((step >> ESTIMATE_PRECISION) - 1, 0);
    // A few values say little about how narrow their bucket is.
    const width = seen < 4 ? fullWidth : min(fullWidth, bitLength(i64At(VARIES, bucket) << 1));
    bits += f32(seen) * (all - roughLog2(f32(seen)) + f32(width)) + binBits;
  }
  return bits;
}
