// Typed vectors and page bounds, from a column's forms and numbers.
import { i64At, isPresent, setI32, setI64 } from '../access';
import { powerOfTen } from './digits';
import { FLOAT, formAt } from './form';

/** Writes the least and greatest present value, and returns how many are present. */
export function findPresentRange(values: usize, mask: usize, from: i32, to: i32, out: usize): i32 {
  let least = i64.MAX_VALUE;
  let greatest = i64.MIN_VALUE;
  let present = 0;
  for (let row = from; row < to; row++) {
    if (!isPresent(mask, row)) continue;
    least = min(least, i64At(values, row));
    greatest = max(greatest, i64At(values, row));
    present++;
  }
  setI64(out, 0, least);
  setI64(out, 1, greatest);
  return present;
}

/** Flips the bits of negative doubles so that they sort as integers. It is its own inverse. */
export function orderDoubles(values: usize, rows: i32): void {
  for (let row = 0; row < rows; row++) setI64(values, row, i64At(values, row) ^ ((i64At(values, row) >> 63) >>> 1));
}

/** Adding these bits to an integer below 2^51 gives those of a double that is larger by this double. */
const MAGIC: i64 = 0x4338000000000000;

/** Stores two doubles, and returns bits from 52 up if a number was too large for that. */
function storeSmallDoubles(numbers: v128, magic: v128, divides: bool, power: v128, out: usize): v128 {
  const biased = i64x2.add(numbers, magic);
  const pair = f64x2.sub(biased, magic);
  v128.store(out, divides ? f64x2.div(pair, power) : pair);
  return v128.xor(biased, magic);
}

/** Returns false, with `out` unspecified, if a number is too large. It may write one more than `rows`. */
function smallDoubles(numbers: usize, rows: i32, scale: i32, out: usize): bool {
  const magic = i64x2.splat(MAGIC);
  const power = f64x2.splat(f64(powerOfTen(scale)));
  const divides = scale > 0;
  const end = usize(rows >> 1) << 4;
  let changed = i64x2.splat(0);
  for (let at: usize = 0; at < end; at += 16) {
    const pair = v128.load(numbers + at);
    changed = v128.or(changed, inline.always(storeSmallDoubles(pair, magic, divides, power, out + at)));
  }
  if (rows & 1)
    changed = v128.or(changed, storeSmallDoubles(v128.load_zero<u64>(numbers + end), magic, divides, power, out + end));
  return !v128.any_true(i64x2.shr_u(changed, 52));
}

/** The double of each number and float cell. Returns true if each is the nearest one, given scales below 20. */
export function cellDoubles(forms: usize, selectors: usize, numbers: usize, rows: i32, out: usize): bool {
  const first = formAt(forms, 0);
  if (selectors === 0 && first.kind !== FLOAT && first.scale < 20 && smallDoubles(numbers, rows, first.scale, out))
    return true;
  let magnitudes: u64 = 0;
  for (let row = 0; row < rows; row++) {
    const form = formAt(forms, selectors === 0 ? 0 : i32(i64At(selectors, row)));
    const number = i64At(numbers, row);
    let value = form.kind === FLOAT ? reinterpret<f64>(number) : f64(number);
    if (form.kind !== FLOAT) magnitudes |= u64(abs(number));
    for (let scale = i32(form.scale); scale > 0; scale -= 19) value /= f64(powerOfTen(min(scale, 19)));
    store<f64>(out + (usize(row) << 3), value);
  }
  return magnitudes >> 53 === 0;
}

/** Keeps the low half of each value. Returns the largest as an unsigned number, or infinity if one lost bits. */
export function narrowToI32(values: usize, rows: i32, out: usize): f64 {
  // The high halves take the odd lanes.
  let largest = i32x4.splat(0);
  const whole = rows & ~3;
  for (let at: usize = 0; at < usize(whole) << 2; at += 16) {
    const first = v128.load(values + 2 * at);
    const second = v128.load(values + 2 * at, 16);
    largest = i32x4.max_u(largest, i32x4.max_u(first, second));
    v128.store(out + at, v128.shuffle<i32>(first, second, 0, 2, 4, 6));
  }
  for (let row = whole; row < rows; row++) {
    largest = i32x4.max_u(largest, v128.load_zero<u64>(values + (usize(row) << 3)));
    setI32(out, row, i32(i64At(values, row)));
  }
  const both = u64(i64x2.extract_lane(i32x4.max_u(largest, v128.shuffle<i64>(largest, largest, 1, 0)), 0));
  return both >> 32 === 0 ? f64(both) : Infinity;
}
