// Quick ways with the parts of small integers.
import { type Part, type PartVector, valueOfPart, ZERO_TAG } from '../key-part.js';

/** As `partOf` gives it, for a safe integer that is not negative. */
export function partOfCount(count: number): Part {
  let digits = '';
  for (let rest = count; rest > 0; rest = Math.floor(rest / 128))
    digits = String.fromCharCode((rest % 128) + 1) + digits;
  return `${String.fromCharCode(ZERO_TAG + digits.length)}${digits}\0`;
}

/** Digits of 7 bits that a double holds exactly. */
const SAFE_DIGITS = 7;

/** The part must be an integer's. */
export function integerOfPart(part: Part): bigint {
  const digits = part.charCodeAt(0) - ZERO_TAG;
  if (digits < 0 || digits > SAFE_DIGITS) return valueOfPart(part) as bigint;
  let value = 0;
  for (let at = 1; at <= digits; at++) value = 128 * value + part.charCodeAt(at) - 1;
  return BigInt(value);
}

/** Whether the row has the same part as the row before it. */
export function repeatsPart({ bytes, offsets }: PartVector, row: number): boolean {
  const length = offsets[row + 1] - offsets[row];
  if (row === 0 || offsets[row] - offsets[row - 1] !== length) return false;
  for (let at = offsets[row + 1] - 1; at >= offsets[row]; at--) if (bytes[at] !== bytes[at - length]) return false;
  return true;
}
