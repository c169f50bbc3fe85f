// A key is a part for each column. Parts compare as bytes in the order of their values, nulls last. Each ends
// in a zero byte and holds no other.
import { i64At, setSpan, spanLength, spanStart } from '../access';
import { MINUS, PLUS, ZERO } from '../cells/digits';

export const NULL_TAG: u8 = 255;
const TEXT_TAG: u8 = 2;
const ZERO_TAG = 128;
/** A number's first byte holds its sign, and its exponent if that is within this reach. */
const REACH = 60;

function writeText(start: usize, end: usize, out: usize): usize {
  let at = out + 1;
  store<u8>(out, TEXT_TAG);
  for (let from = start; from < end; from++) {
    const byte = load<u8>(from);
    if (byte < 2) store<u8>(at++, 1);
    store<u8>(at++, byte < 2 ? byte + 1 : byte);
  }
  return at;
}

function readExponent(start: usize, end: usize): i32 {
  let exponent = 0;
  for (let at = start + usize(load<u8>(start) === MINUS || load<u8>(start) === PLUS); at < end; at++) {
    exponent = min(exponent * 10 + (load<u8>(at) & 15), 100000);
  }
  return load<u8>(start) === MINUS ? -exponent : exponent;
}

/** The magnitude of a JSON number as a tag, an exponent where the tag cannot hold it, and pairs of digits. */
function writeMagnitude(start: usize, end: usize, out: usize): usize {
  // NaN follows every other magnitude.
  if (i32(load<u8>(start)) > ZERO + 9) {
    store<u8>(out, ZERO_TAG + 2 * REACH + 4);
    return out + 1;
  }
  let stop = start;
  while (stop < end && (load<u8>(stop) | 32) !== 101) stop++;
  let point = start;
  while (point < stop && load<u8>(point) !== 46) point++;
  let first = start;
  while (first < stop && (load<u8>(first) === ZERO || first === point)) first++;
  if (first === stop) return out;
  let last = stop;
  while (load<u8>(last - 1) === ZERO || last - 1 === point) last--;
  const exponent = i32(point - first) + i32(first > point) + (stop < end ? readExponent(stop + 1, end) : 0);
  let at = out + 1;
  store<u8>(out, ZERO_TAG + REACH + 2 + max(min(exponent, REACH + 1), -REACH - 1));
  if (abs(exponent) > REACH) {
    for (let shift = 21; shift >= 0; shift -= 7) store<u8>(at++, (((exponent + (1 << 27)) >> shift) & 127) + 1);
  }
  for (let from = first, odd = false; from < last; from++) {
    if (from === point) continue;
    const digit = load<u8>(from) & 15;
    if (odd) store<u8>(at - 1, load<u8>(at - 1) + digit);
    else store<u8>(at++, 10 * digit + 2);
    odd = !odd;
  }
  return at;
}

function writeNumber(start: usize, end: usize, out: usize): usize {
  const negative = load<u8>(start) === MINUS;
  const stop = writeMagnitude(start + usize(negative), end, out);
  if (stop === out) {
    store<u8>(out, ZERO_TAG);
    return out + 1;
  }
  if (!negative) return stop;
  // Mirrored, and closed by a byte above every digit, since a longer magnitude is the lesser number.
  for (let at = out; at < stop; at++) store<u8>(at, 256 - load<u8>(at));
  store<u8>(stop, 255);
  return stop + 1;
}

/** In UTC, an instant may fall just outside the years 0 to 9999, whose digits then wrap. A mark puts it in its place. */
export function markFarYears(parts: usize, ticks: usize, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    const year = spanStart(parts, row) + 1;
    const millennium = i32(load<u8>(year)) - ZERO;
    if (millennium === 0 && i64At(ticks, row) > 0) store<u8>(year, ZERO + 10);
    else if (millennium > 1 && i64At(ticks, row) < 0) store<u8>(year, ZERO - 1);
  }
}

/** Rewrites spans of values as spans of key parts. `out` needs twice their bytes, and 8 for each. */
export function writeKeyParts(spans: usize, rows: i32, numeric: bool, out: usize): void {
  let at = out;
  for (let row = 0; row < rows; row++) {
    const part = at;
    const start = spanStart(spans, row);
    const end = start + spanLength(spans, row);
    if (start === 0) store<u8>(at++, NULL_TAG);
    else at = numeric ? writeNumber(start, end, at) : writeText(start, end, at);
    store<u8>(at++, 0);
    setSpan(spans, row, part, at - part);
  }
}

/** The value of a numeric part, as nearly as a double goes; those beyond reach count as at its end. */
export function keyPartNumber(part: usize): f64 {
  const negative = i32(load<u8>(part)) < ZERO_TAG;
  let value: f64 = 0;
  let weight: f64 = 0.01;
  for (let at = part + 1; load<u8>(at) !== 0 && load<u8>(at) !== 255; at++, weight /= 100) {
    value += weight * f64((negative ? 256 - i32(load<u8>(at)) : i32(load<u8>(at))) - 2);
  }
  const exponent = abs(i32(load<u8>(part)) - ZERO_TAG) - REACH - 2;
  for (let left = abs(exponent); left > 0; left--) value = exponent < 0 ? value / 10 : value * 10;
  return negative ? -value : value;
}
