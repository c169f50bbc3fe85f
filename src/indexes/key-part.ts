// An index knows a value only as its *part*: bytes that compare as the values do, with nulls last. A part ends in a
// zero byte and holds no other, so the parts of a key can stand end to end.
//
//   null:     | FF | 00 |
//   text:     | 02 | its bytes, with 00 and 01 as 01 01 and 01 02 | 00 |
//   integer:  | 80, plus or minus the number of digits | digits of 7 bits, highest first | 00 |
//
// A digit is stored plus 1, or taken from 128 if the integer is negative.
import type { Key } from '../query/expression.js';

/** A part, or several end to end, with a character for each byte. */
export type Part = string;

export const NULL_PART: Part = '\xff\0';
export const BEFORE_PARTS = '';
export const AFTER_PARTS = '\xff\x01';

export const NULL_TAG = 0xff;
export const ZERO_TAG = 0x80;
const TEXT_TAG = 2;
/** Enough for 250 decimal digits. */
const MAX_DIGITS = 120;
const INTEGER_LIMIT = 1n << BigInt(7 * MAX_DIGITS);

export function fitsPart(value: bigint): boolean {
  return -INTEGER_LIMIT + 1n < value && value < INTEGER_LIMIT - 1n;
}

/** An integer that does not fit gets a part beyond all that do. */
function partOfInteger(value: bigint): Part {
  const negative = value < 0n;
  const codes = [0];
  const magnitude = fitsPart(value) ? (negative ? -value : value) : INTEGER_LIMIT - 1n;
  for (let rest = magnitude; rest > 0n; rest >>= 7n) {
    const digit = Number(rest & 127n);
    codes.push(negative ? 128 - digit : digit + 1);
  }
  codes.push(ZERO_TAG + (negative ? -1 : 1) * (codes.length - 1));
  return String.fromCharCode(...codes.reverse());
}

/** What `partOf` gives, with no bigint. */
export function partOfSafeInteger(value: number): Part {
  let digits = '\0';
  for (let rest = Math.abs(value); rest > 0; rest = Math.floor(rest / 128))
    digits = String.fromCharCode(value < 0 ? 128 - (rest % 128) : (rest % 128) + 1) + digits;
  return String.fromCharCode(ZERO_TAG + Math.sign(value) * (digits.length - 1)) + digits;
}

export function partOf(value: Key | null): Part {
  if (value === null) return NULL_PART;
  if (typeof value === 'bigint') return partOfInteger(value);
  return `\x02${value.replaceAll('\x01', '\x01\x02').replaceAll('\0', '\x01\x01')}\0`;
}

export function valueOfPart(part: Part): Key | null {
  const tag = part.charCodeAt(0);
  if (tag === NULL_TAG) return null;
  if (tag === TEXT_TAG) {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the escapes of a text part.
    return part.slice(1, -1).replace(/\x01./g, (pair) => String.fromCharCode(pair.charCodeAt(1) - 1));
  }
  let magnitude = 0n;
  for (let at = 1; at < part.length - 1; at++)
    magnitude = (magnitude << 7n) + BigInt(tag < ZERO_TAG ? 128 - part.charCodeAt(at) : part.charCodeAt(at) - 1);
  return tag < ZERO_TAG ? -magnitude : magnitude;
}

/** The parts of some rows, end to end. Row `i` has the bytes from `offsets[i]` up to `offsets[i + 1]`. */
export interface PartVector {
  bytes: Buffer;
  offsets: Uint32Array;
}

export function partAt({ bytes, offsets }: PartVector, row: number): Part {
  return bytes.toString('latin1', offsets[row], offsets[row + 1]);
}

export function vectorOf(parts: readonly Part[]): PartVector {
  const offsets = new Uint32Array(parts.length + 1);
  for (const [row, part] of parts.entries()) offsets[row + 1] = offsets[row] + part.length;
  return { bytes: Buffer.from(parts.join(''), 'latin1'), offsets };
}

/** The parts from `start` up to, and not including, `end`. Each end is a part, `BEFORE_PARTS` or `AFTER_PARTS`. */
export interface PartRange {
  start: Part;
  end: Part;
  /** No part but `start` lies in it. */
  point: boolean;
}

export function inRanges(ranges: readonly PartRange[], part: Part): boolean {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[middle].end <= part) low = middle + 1;
    else high = middle;
  }
  return low < ranges.length && ranges[low].start <= part;
}
