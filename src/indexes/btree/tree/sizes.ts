// The sizes of stored numbers, and the numbers of fixed width that a page is searched by.
import type { ByteWriter } from '../../../bytes/writer.js';

/** The bytes of a number at 7 bits a byte. */
export function uintBytes(value: number): number {
  let bytes = 1;
  for (let limit = 128; value >= limit; limit *= 128) bytes++;
  return bytes;
}

export function wholeBytes(value: number): number {
  let bytes = 1;
  for (let limit = 256; value >= limit; limit *= 256) bytes++;
  return bytes;
}

export function writeFixed(out: ByteWriter, value: number, width: number): void {
  for (let byte = 0, rest = value; byte < width; byte++, rest = Math.floor(rest / 256)) out.byte(rest & 255);
}

export function readFixed(bytes: Uint8Array, at: number, width: number): number {
  let value = 0;
  for (let byte = width - 1; byte >= 0; byte--) value = 256 * value + bytes[at + byte];
  return value;
}
