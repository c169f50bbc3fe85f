// Codecs see only the present values of a column, side by side.
import { at } from './magnitudes';

/** Returns how many values were present. */
export function gatherPresentValues(values: usize, mask: usize, count: i32, out: usize): i32 {
  let present = 0;
  for (let row = 0; row < count; row++) {
    store<i64>(out + (usize(present) << 3), at(values, row));
    present += i32(load<u8>(mask + row) !== 0);
  }
  return present;
}

export function scatterPresentValues(present: usize, mask: usize, count: i32, out: usize): void {
  let next = 0;
  for (let row = 0; row < count; row++) {
    const isPresent = load<u8>(mask + row) !== 0;
    store<i64>(out + (usize(row) << 3), select<i64>(at(present, next), 0, isPresent));
    next += i32(isPresent);
  }
}
