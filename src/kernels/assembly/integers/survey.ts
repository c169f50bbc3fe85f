// Counts on samples, from which the planner prices encodings.
import { bitLength, i64At, isPresent, zigzag } from '../access';
import { findCentre, listSymbols, PLAIN } from './buckets';
import { findRange } from './frame';

const RANGE = memory.data(16);

/** About the bits of the offsets when each `pageRows` values share a frame, from up to a dozen pages. */
export function countFrameBits(values: usize, count: i32, pageRows: i32): f64 {
  const stride = pageRows * max(count / pageRows / 12, 1);
  let bits: f64 = 0;
  let measured = 0;
  for (let from = 0; from < count; from += stride) {
    const rows = min(pageRows, count - from);
    findRange(values + (usize(from) << 3), rows, RANGE);
    bits += f64(rows * bitLength(u64(i64At(RANGE, 1) - i64At(RANGE, 0))));
    measured += rows;
  }
  return (bits * f64(count)) / f64(measured);
}

export function countOutside(values: usize, count: i32, low: i64, high: i64): i32 {
  let outside = 0;
  for (let i = 0; i < count; i++) outside += i32(u64(i64At(values, i) - low) > u64(high - low));
  return outside;
}

export function countChanges(values: usize, count: i32): i32 {
  let changes = 0;
  for (let i = 1; i < count; i++) changes += i32(i64At(values, i) !== i64At(values, i - 1));
  return changes;
}

export function countMultiples(values: usize, count: i32, divisor: i64): i32 {
  let multiples = 0;
  for (let i = 0; i < count; i++) multiples += i32(i64At(values, i) % divisor === 0);
  return multiples;
}

/** The greatest common divisor of the differences between values; 0 if they are all equal. */
export function commonStep(values: usize, count: i32): i64 {
  let step: u64 = 0;
  for (let i = 1; i < count && step !== 1; i++) {
    let rest = u64(abs(i64At(values, i) - i64At(values, 0)));
    while (rest !== 0) {
      const next = step % rest;
      step = rest;
      rest = next;
    }
  }
  return max(i64(step), 0);
}

/** Of `count` pairs of i32 row numbers, the share whose rows hold equal values; -1 if no pair is present. */
export function shareOfEqualPairs(values: usize, mask: usize, pairs: usize, count: i32): f64 {
  let equal = 0;
  let present = 0;
  for (let i = 0; i < count; i++) {
    const left = load<i32>(pairs + (usize(i) << 3));
    const right = load<i32>(pairs + (usize(i) << 3), 4);
    if (!isPresent(mask, left) || !isPresent(mask, right)) continue;
    present++;
    equal += i32(i64At(values, left) === i64At(values, right));
  }
  return present === 0 ? -1 : f64(equal) / f64(present);
}

const PRESENT = memory.data(256 * 8);

/** Roughly the bits that up to 255 values take around their median. */
export function measureSpread(values: usize, mask: usize, count: i32): i32 {
  const present = listSymbols(values, mask, count, PLAIN, PRESENT);
  const centre = findCentre(PRESENT, present);
  let bits = 0;
  for (let i = 0; i < present; i++) bits += bitLength(zigzag(i64At(PRESENT, i) - centre));
  return bits;
}
