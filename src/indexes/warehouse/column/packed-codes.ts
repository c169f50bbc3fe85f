import { type CodeRange, type Codes, type Limbs, wordsFor } from './codes.js';

export class PackedCodes implements Codes {
  readonly words: Int32Array;
  private readonly slots: number;
  private readonly width: number;
  private readonly ones: number;

  constructor(slots: number, width: number, words: Int32Array) {
    this.slots = slots;
    this.width = width;
    this.words = words;
    this.ones = -1 >>> (32 - width);
  }

  at(slot: number): number {
    const bit = slot * this.width;
    const spilled = (bit & 31) + this.width > 32 ? this.words[(bit >>> 5) + 1] << -bit : 0;
    return (((this.words[bit >>> 5] >>> bit) | spilled) & this.ones) >>> 0;
  }

  wideAt(slot: number): bigint {
    return BigInt(this.at(slot));
  }

  set(slot: number, limbs: Limbs, row: number): void {
    this.flip(slot, limbs[0][row]);
  }

  clear(slot: number): void {
    this.flip(slot, this.at(slot));
  }

  match(ranges: readonly CodeRange[]): Int32Array {
    const mask = new Int32Array(wordsFor(this.slots));
    const edges = Float64Array.from(ranges.flatMap(({ start, end }) => [Number(start), Number(end)]));
    for (let slot = 0; slot < this.slots && edges.length > 0; slot++) {
      const code = this.at(slot);
      let range = 0;
      for (let size = ranges.length; size > 1; size -= size >> 1)
        range += (size >> 1) * Number(edges[2 * (range + (size >> 1))] <= code);
      mask[slot >>> 5] |= (Number(edges[2 * range] <= code) & Number(code < edges[2 * range + 1])) << slot;
    }
    return mask;
  }

  private flip(slot: number, code: number): void {
    const bit = slot * this.width;
    this.words[bit >>> 5] ^= code << bit;
    if ((bit & 31) + this.width > 32) this.words[(bit >>> 5) + 1] ^= code >>> -bit;
  }
}
