// docs/format-encodings.md, "Building blocks".
import { i64, times } from './notation.js';

export const BLOCK = 128;
export const blockCount = (rows) => Math.ceil(rows / BLOCK);

export class Bits {
  at = 0;

  constructor(buffer) {
    this.buffer = buffer;
  }

  read(width) {
    const bytes = this.buffer.subarray(this.at >> 3, (this.at + width + 7) >> 3);
    const word = bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n) >> BigInt(this.at & 7);
    this.at += width;
    return BigInt.asUintN(width, word);
  }
}

export function readFrame(bytes, count) {
  const [base, width] = [bytes.int(), bytes.u8()];
  const offsets = new Bits(bytes.take(Math.ceil((count * width) / 8)));
  return times(count, () => i64(base + offsets.read(width)));
}

export function readMarks(bytes) {
  const count = bytes.uint();
  if (count === 0) return new Map();
  const [slots, values] = [readFrame(bytes, count), readFrame(bytes, count)];
  return new Map(slots.map((slot, mark) => [Number(slot), values[mark]]));
}
