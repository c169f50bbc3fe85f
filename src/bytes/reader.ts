import { checkStored } from '../errors.js';

/** For all the lists of one structure. Squeezed, a few bytes could otherwise become more objects than memory holds. */
export const MAX_LISTED = 2 ** 23;

/** Reads what a `ByteWriter` wrote, and trusts none of it. */
export class ByteReader {
  private readonly buffer: Buffer;
  private listed = 0;
  position = 0;

  constructor(bytes: Uint8Array) {
    this.buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.buffer.length - this.position;
  }

  byte(): number {
    checkStored(this.position < this.buffer.length, 'a structure ends early');
    return this.buffer[this.position++];
  }

  uint(max: number = Number.MAX_SAFE_INTEGER): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      checkStored(value <= max, 'a stored number is out of range');
      if (byte < 128) return value;
    }
  }

  /** The length of a list whose items take at least a byte each. */
  count(): number {
    return this.uint(this.remaining);
  }

  list<T>(readItem: (index: number) => T, most = MAX_LISTED): T[] {
    const length = this.count();
    this.listed += length;
    checkStored(length <= most && this.listed <= MAX_LISTED, 'a list is longer than it can be');
    return Array.from({ length }, (_, index) => readItem(index));
  }

  /** A byte that picks one of `choices`. */
  choice<T>(choices: readonly T[]): T {
    const index = this.byte();
    checkStored(index < choices.length, `a stored tag is ${index}, past the last known (${choices.length - 1})`);
    return choices[index];
  }

  int(): number {
    const zigzag = this.uint();
    return zigzag % 2 === 1 ? -(zigzag + 1) / 2 : zigzag / 2;
  }

  int64(): bigint {
    let zigzag = 0n;
    for (let shift = 0n; ; shift += 7n) {
      const byte = this.byte();
      checkStored(shift < 64n, 'a stored number is out of range');
      zigzag |= BigInt(byte & 127) << shift;
      if (byte < 128) return BigInt.asIntN(64, (zigzag >> 1n) ^ -(zigzag & 1n));
    }
  }

  /** Steps over what `uint`, `int` or `int64` would read. */
  skipNumbers(count: number): void {
    for (let left = count; left > 0; ) if (this.byte() < 128) left--;
  }

  skip(length: number): void {
    checkStored(length <= this.remaining, 'a structure ends early');
    this.position += length;
  }

  raw(length: number): Buffer {
    this.skip(length);
    return this.buffer.subarray(this.position - length, this.position);
  }

  blob(): Buffer {
    return this.raw(this.uint());
  }

  latin1(): string {
    return this.blob().toString('latin1');
  }

  utf8(): string {
    return this.blob().toString('utf8');
  }
}
