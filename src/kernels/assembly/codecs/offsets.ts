// A column as fixed-width little-endian offsets from its least value, which is what the byte codecs work on.
import { at } from './magnitudes';

/** Writes two i64: the least value, and the distance from it to the greatest. */
export function surveyBounds(values: usize, count: i32, out: usize): void {
  let least = i64.MAX_VALUE;
  let most = i64.MIN_VALUE;
  for (let row = 0; row < count; row++) {
    least = min(least, at(values, row));
    most = max(most, at(values, row));
  }
  store<i64>(out, least);
  store<i64>(out, most - least, 8);
}

/** With `differences`, each offset is replaced by its distance from the one before, modulo `span + 1`. */
export function packOffsets(
  values: usize,
  count: i32,
  least: i64,
  span: u64,
  width: i32,
  differences: bool,
  out: usize,
): void {
  let previous: u64 = 0;
  for (let row = 0; row < count; row++) {
    const offset = u64(at(values, row) - least);
    store<u64>(out + row * width, offset - previous + (offset < previous ? span + 1 : 0));
    if (differences) previous = offset;
  }
}

export function unpackOffsets(
  bytes: usize,
  count: i32,
  least: i64,
  span: u64,
  width: i32,
  differences: bool,
  out: usize,
): void {
  const mask = u64.MAX_VALUE >> (64 - 8 * width);
  let previous: u64 = 0;
  for (let row = 0; row < count; row++) {
    const stored = load<u64>(bytes + row * width) & mask;
    const offset = previous + stored - (differences && stored > span - previous ? span + 1 : 0);
    store<i64>(out + (usize(row) << 3), least + offset);
    if (differences) previous = offset;
  }
}
