import { type CodeRange, type Codes, type Limbs, wordsFor } from './codes.js';

const TOP_BIT = 1 << 31;

function edgesAtMost(edges: Float64Array, code: number): number {
  let low = 0;
  for (let size = edges.length + 1; size > 1; size -= size >> 1)
    low += (size >> 1) * +(edges[low + (size >> 1) - 1] <= code);
  return low;
}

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
    const { slots } = this;
    const edges = Float64Array.from(ranges.flatMap(({ start, end }) => [Number(start), Number(end)]));
    const mask = new Int32Array(wordsFor(slots));
    if (ranges.length === 1) this.markBetween(mask, edges[0], Math.min(edges[1] - 1, this.ones));
    else for (let slot = 0; slot < slots; slot++) mask[slot >>> 5] |= (edgesAtMost(edges, this.at(slot)) & 1) << slot;
    return mask;
  }

  /** The usual search, in 32-bit integers alone. Both ends are included. */
  private markBetween(mask: Int32Array, low: number, high: number): void {
    if (low > high) return;
    const { words, width, slots } = this;
    // Flipping the top bit lets a signed comparison do for an unsigned one.
    const [ones, start, span] = [this.ones | 0, low | 0, (high - low) ^ TOP_BIT];
    for (let slot = 0, bit = 0; slot < slots; slot++, bit += width) {
      const spilled = (words[(bit + width - 1) >> 5] << 1) << ~bit;
      const code = ((words[bit >> 5] >>> bit) | spilled) & ones;
      mask[slot >> 5] |= +(((code - start) ^ TOP_BIT) <= span) << slot;
    }
  }

  private flip(slot: number, code: number): void {
    const bit = slot * this.width;
    this.words[bit >>> 5] ^= code << bit;
    if ((bit & 31) + this.width > 32) this.words[(bit >>> 5) + 1] ^= code >>> -bit;
  }
}
