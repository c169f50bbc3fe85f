// The notation of docs/format.md. This folder follows the format pages, not the sources.
// It assumes a whole file, and its strings have a character for each byte.
import { brotliDecompressSync } from 'node:zlib';
import { decodeText } from '../../codecs/reference/text.js';

export const i64 = (value) => BigInt.asIntN(64, value);
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const total = (numbers) => numbers.reduce((sum, number) => sum + Number(number), 0);

export class Bytes {
  at = 0;

  constructor(buffer) {
    this.buffer = buffer;
  }

  get remaining() {
    return this.buffer.length - this.at;
  }

  take(length) {
    if (length > this.remaining) throw new Error(`${length} bytes are wanted, and ${this.remaining} left`);
    this.at += length;
    return this.buffer.subarray(this.at - length, this.at);
  }

  rest() {
    return this.take(this.remaining);
  }

  /** Bytes left over are a field that the format pages do not mention. */
  end() {
    if (this.remaining > 0) throw new Error(`${this.remaining} bytes are left over`);
  }

  u8() {
    return this.take(1)[0];
  }

  flag() {
    return this.u8() === 1;
  }

  leb128() {
    const byte = BigInt(this.u8());
    return byte < 128n ? byte : (byte & 127n) | (this.leb128() << 7n);
  }

  uint() {
    return Number(this.leb128());
  }

  int() {
    const zigzag = this.leb128();
    return (zigzag >> 1n) ^ -(zigzag & 1n);
  }

  blob() {
    return this.take(this.uint());
  }

  string() {
    return this.blob().toString('latin1');
  }

  list(readItem) {
    return times(this.uint(), readItem);
  }

  place() {
    return { offset: this.uint(), length: this.uint() };
  }

  unsqueeze() {
    const method = this.u8();
    if (method === 0) return new Bytes(this.rest());
    const length = this.uint();
    return new Bytes(method === 1 ? brotliDecompressSync(this.rest()) : decodeText(this.rest(), length));
  }
}
