// Arrow's integers of 1 to 32 bytes, to and from the i64 of pages.
import { i64At, setI64 } from '../access';
import { powerOfTen } from '../cells/digits';
import { NULL_CELL, NUMBER_CELL, TEXT_CELL } from './states';

function loadInteger(at: usize, width: usize, signed: bool): i64 {
  if (width >= 8) return load<i64>(at);
  const unused = i64(64 - 8 * width);
  return signed ? (load<i64>(at) << unused) >> unused : (load<i64>(at) << unused) >>> unused;
}

/**
 * Writes each value over `divisor`. One that leaves a remainder, or is then not from `low` to `high`, becomes 0
 * and gets the state of text. `states` comes as the validity bytes.
 */
export function widenIntegers(
  bytes: usize,
  width: usize,
  signed: bool,
  rows: i32,
  divisor: i64,
  low: i64,
  high: i64,
  states: usize,
  out: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const at = bytes + usize(row) * width;
    let value = inline.always(loadInteger(at, width, signed));
    let fits = signed || value >= 0;
    for (let word: usize = 8; word < width; word += 8) fits = fits && load<i64>(at + word) === value >> 63;
    if (divisor !== 1) {
      fits = fits && value % divisor === 0;
      value /= divisor;
    }
    fits = fits && value >= low && value <= high;
    if (!fits) store<u8>(states + usize(row), TEXT_CELL);
    setI64(out, row, fits ? value : 0);
  }
}

/** Divides the values by the greatest power of ten, up to 10^scale, that divides them all. Returns the scale left. */
export function dropZeros(values: usize, rows: i32, scale: i32): i32 {
  let zeros = scale;
  let power = i64(powerOfTen(zeros));
  for (let row = 0; row < rows && zeros > 0; row++) {
    while (i64At(values, row) % power !== 0) power = powerOfTen(--zeros);
  }
  for (let row = 0; row < rows && zeros > 0; row++) setI64(values, row, i64At(values, row) / power);
  return scale - zeros;
}

/** Gives each row the selector that `table` has for its state. */
export function selectByState(states: usize, rows: i32, table: usize, selectors: usize): void {
  for (let row = 0; row < rows; row++) setI64(selectors, row, load<u8>(table + load<u8>(states + usize(row))));
}

/**
 * Writes each number times its form's factor, in `width` bytes. A factor of 0 makes a null; a negative one, or a
 * product past 64 bits, leaves the cell to the host.
 */
export function narrowIntegers(
  factors: usize,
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
    const factor = i64At(factors, i32(selector));
    const number = factor > 0 ? i64At(numbers, row) : 0;
    const fits = factor === 1 || (factor > 0 && abs(f64(number) * f64(factor)) < 9.2e18);
    store<u8>(states + usize(row), fits ? NUMBER_CELL : factor === 0 ? NULL_CELL : TEXT_CELL);
    // What a narrow value writes past its end, the next one overwrites.
    const at = out + usize(row) * width;
    store<i64>(at, number * factor);
    for (let word: usize = 8; word < width; word += 8) store<i64>(at + word, number >> 63);
  }
}
