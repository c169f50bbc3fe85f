// Turns key parts into doubles. Large integers are rounded, but a greater value never gets a lesser coordinate.
import { NULL_TAG, ZERO_TAG } from '../key-part.js';
import type { KeyedRows } from '../kind.js';
import { type Entry, spanOf } from './box.js';
import type { Shape } from './shape.js';

/** From here on a double counts as infinite, as NaN does, so that no sum or difference of coordinates overflows. */
export const COORDINATE_LIMIT = 2 ** 1000;
/** Of a double's 63 bits of magnitude. */
const DOUBLE_DIGITS = 9;

const scratch = new DataView(new ArrayBuffer(8));

/** Of the part that starts at `start`. A null gives NaN. */
export function coordinateAt(bytes: Uint8Array, start: number, integral: boolean): number {
  const tag = bytes[start];
  if (tag === NULL_TAG) return Number.NaN;
  const sign = tag < ZERO_TAG ? -1 : 1;
  const digits = sign * (tag - ZERO_TAG);
  let magnitude = 0;
  let upper = 0;
  let lower = 0;
  for (let at = start + 1; at <= start + digits; at++) {
    const digit = sign < 0 ? 128 - bytes[at] : bytes[at] - 1;
    magnitude = magnitude * 128 + digit;
    upper = (upper << 7) | (lower >>> 25);
    lower = (lower << 7) | digit;
  }
  if (integral) return sign * magnitude;
  scratch.setInt32(0, upper);
  scratch.setInt32(4, lower);
  const value = scratch.getFloat64(0);
  return sign * (digits <= DOUBLE_DIGITS && value < COORDINATE_LIMIT ? value : Infinity);
}

export function entriesOf({ integral }: Shape, { ids, columns }: KeyedRows): Entry[] {
  const entries: Entry[] = [];
  for (let row = 0; row < ids.length; row++) {
    const box = columns.map(({ bytes, offsets }, at) => spanOf(coordinateAt(bytes, offsets[row], integral[at])));
    entries.push({ box, pointer: ids[row], length: 0 });
  }
  return entries;
}

/** The greatest double below a finite one. */
export function justBelow(value: number): number {
  if (value === 0) return -Number.MIN_VALUE;
  scratch.setFloat64(0, value);
  const lower = scratch.getUint32(4) - Math.sign(value);
  scratch.setUint32(0, scratch.getUint32(0) + Math.floor(lower / 2 ** 32));
  scratch.setUint32(4, lower);
  return scratch.getFloat64(0);
}
