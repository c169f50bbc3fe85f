import type { ByteReader } from '../../bytes/reader.js';
import type { ByteWriter } from '../../bytes/writer.js';
import { checkStored } from '../../errors.js';

/** Within what the range coder takes, and low enough that no Huffman code passes 24 bits. */
const MAX_TOTAL = 32768;

/** How often each byte occurs at every `stride`th position from `first`, scaled down if need be. */
export function countBytes(bytes: Uint8Array, first: number, stride: number): number[] {
  const counts = new Array<number>(256).fill(0);
  for (let position = first; position < bytes.length; position += stride) counts[bytes[position]]++;
  const divisor = Math.ceil(bytes.length / stride / (MAX_TOTAL - 256));
  return counts.map((count) => Math.ceil(count / divisor));
}

//   | for each byte value in turn: frequency: varint, and after a 0, how many more zeros follow: byte |
export function writeFrequencies(writer: ByteWriter, frequencies: readonly number[]): void {
  for (let byte = 0; byte < 256; byte++) {
    writer.uint(frequencies[byte]);
    if (frequencies[byte] > 0) continue;
    const firstZero = byte;
    while (frequencies[byte + 1] === 0) byte++;
    writer.byte(byte - firstZero);
  }
}

export function readFrequencies(reader: ByteReader): number[] {
  const frequencies = new Array<number>(256).fill(0);
  let total = 0;
  for (let byte = 0; byte < 256; byte++) {
    frequencies[byte] = reader.uint(MAX_TOTAL - total);
    total += frequencies[byte];
    if (frequencies[byte] === 0) byte += reader.byte();
  }
  checkStored(total > 0, 'a frequency table is empty');
  return frequencies;
}
