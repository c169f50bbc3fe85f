import { countBits, lowestBit } from '../fragment.js';
import { type CodeRange, type Codes, type Limbs, wordsFor } from './codes.js';

/** Compares and adds 32 codes at a time. */
export class SlicedCodes implements Codes {
  readonly words: Int32Array;
  private readonly width: number;
  private readonly sliceWords: number;

  constructor(slots: number, width: number, words: Int32Array) {
    this.width = width;
    this.words = words;
    this.sliceWords = wordsFor(slots);
  }

  at(slot: number): number {
    return this.bitsAt(slot, 0, this.width);
  }

  wideAt(slot: number): bigint {
    let code = 0n;
    for (let low = 0; low < this.width; low += 32)
      code |= BigInt(this.bitsAt(slot, low, Math.min(low + 32, this.width))) << BigInt(low);
    return code;
  }

  set(slot: number, limbs: Limbs, row: number): void {
    for (let limb = 0; limb < limbs.length; limb++)
      for (let rest = limbs[limb][row]; rest !== 0; rest &= rest - 1)
        this.words[(32 * limb + lowestBit(rest)) * this.sliceWords + (slot >>> 5)] |= 1 << slot;
  }

  clear(slot: number): void {
    for (let at = slot >>> 5; at < this.words.length; at += this.sliceWords) this.words[at] &= ~(1 << slot);
  }

  match(ranges: readonly CodeRange[]): Int32Array {
    const mask = new Int32Array(this.sliceWords);
    for (const { start, end } of ranges) {
      const [reached, passed] = [this.atLeast(start), this.atLeast(end)];
      for (let at = 0; at < mask.length; at++) mask[at] |= reached[at] & ~passed[at];
    }
    return mask;
  }

  /** Of the codes whose slots are in the mask: each slice's count of ones, times its weight. */
  sum(mask: Int32Array): bigint {
    const { words, sliceWords } = this;
    let sum = 0n;
    for (let slice = this.width - 1; slice >= 0; slice--) {
      let ones = 0;
      for (let at = 0; at < sliceWords; at++) ones += countBits(words[slice * sliceWords + at] & mask[at]);
      sum = 2n * sum + BigInt(ones);
    }
    return sum;
  }

  /** From the lowest slice up, since a higher bit overrules all below it. */
  private atLeast(bound: bigint): Int32Array {
    const { words, sliceWords, width } = this;
    const [mask, digits] = [new Int32Array(sliceWords), bound.toString(2).padStart(width, '0')];
    if (digits.length > width) return mask;
    mask.fill(-1);
    for (let slice = 0, first = 0; slice < width; slice++, first += sliceWords) {
      if (digits[width - 1 - slice] === '1') for (let at = 0; at < sliceWords; at++) mask[at] &= words[first + at];
      else for (let at = 0; at < sliceWords; at++) mask[at] |= words[first + at];
    }
    return mask;
  }

  private bitsAt(slot: number, low: number, end: number): number {
    let bits = 0;
    for (let slice = end - 1; slice >= low; slice--)
      bits = 2 * bits + ((this.words[slice * this.sliceWords + (slot >>> 5)] >>> slot) & 1);
    return bits;
  }
}
