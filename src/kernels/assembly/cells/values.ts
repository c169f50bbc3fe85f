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

/** The double of each number and float cell. Returns true if each is the nearest one, given scales below 20. */
export function cellDoubles(forms: usize, selectors: usize, numbers: usize, rows: i32, out: usize): bool {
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

export function narrowToI32(values: usize, rows: i32, out: usize): void {
  for (let row = 0; row < rows; row++) setI32(out, row, i32(i64At(values, row)));
}
