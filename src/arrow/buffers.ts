// Arrow's bitmaps and integer buffers, to and from arrays with an item for each row.
import { checkArrow } from './malformed.js';

export function unpackBits(bitmap: Uint8Array, from: number, count: number): Uint8Array {
  const flags = new Uint8Array(count);
  const first = from % 8;
  const bytes = bitmap.subarray((from - first) / 8);
  for (let index = 0; index < count; index++) flags[index] = (bytes[(first + index) >> 3] >> ((first + index) & 7)) & 1;
  return flags;
}

export function packBits(flags: Uint8Array): Uint8Array {
  const bitmap = new Uint8Array(Math.ceil(flags.length / 8));
  for (let index = 0; index < flags.length; index++) bitmap[index >> 3] |= flags[index] << (index & 7);
  return bitmap;
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** The same bytes, where a typed array of items this wide can start. */
export function aligned(bytes: Uint8Array, width: number): Uint8Array {
  return bytes.byteOffset % width === 0 ? bytes : new Uint8Array(bytes);
}

/** Offsets, sizes, indexes or run ends. Wide ones lose precision only past any real length. */
export function readIntegers(
  source: Uint8Array,
  width: number,
  signed: boolean,
  from: number,
  count: number,
): Float64Array {
  checkArrow((from + count) * width <= source.length, 'a buffer is too short for its rows');
  const { buffer, byteOffset } = aligned(source.subarray(from * width, (from + count) * width), width);
  if (width < 8) {
    const types = signed ? [Int8Array, Int16Array, Int32Array] : [Uint8Array, Uint16Array, Uint32Array];
    return new Float64Array(new types[width >> 1](buffer as ArrayBuffer, byteOffset, count));
  }
  const halves = new Int32Array(buffer, byteOffset, 2 * count);
  const values = new Float64Array(count);
  for (let index = 0; index < count; index++)
    values[index] = (halves[2 * index] >>> 0) + halves[2 * index + 1] * 2 ** 32;
  return values;
}

/** The values must not be negative. */
export function writeIntegers(values: Int32Array, width: number): Uint8Array {
  if (width < 8) return bytesOf(width === 4 ? values : width === 2 ? new Uint16Array(values) : new Uint8Array(values));
  const halves = new Int32Array(2 * values.length);
  for (let index = 0; index < values.length; index++) halves[2 * index] = values[index];
  return bytesOf(halves);
}
