import { RunList } from '../store/run-list.js';

const CHUNK = 1024;

/** Row numbers, at a bit each where they lie close together. */
export class NumberSet {
  private readonly chunks = new Map<number, Uint8Array>();

  /** Adds them all, or none if one is there already. */
  addAll(numbers: Float64Array): boolean {
    const clash = numbers.findIndex((number) => !this.flip(number));
    if (clash >= 0) for (const number of numbers.subarray(0, clash + 1)) this.flip(number);
    return clash < 0;
  }

  toRunList(): RunList {
    const list = new RunList();
    for (const [chunk, bits] of [...this.chunks].sort(([a], [b]) => a - b))
      for (let bit = 0; bit < CHUNK; bit++) if (bits[bit >> 3] & (1 << (bit & 7))) list.push(chunk * CHUNK + bit);
    return list;
  }

  /** Says whether it is in the set now. */
  private flip(number: number): boolean {
    const [chunk, bit] = [Math.floor(number / CHUNK), number % CHUNK];
    const bits = this.chunks.get(chunk) ?? new Uint8Array(CHUNK / 8);
    this.chunks.set(chunk, bits);
    bits[bit >> 3] ^= 1 << (bit & 7);
    return (bits[bit >> 3] & (1 << (bit & 7))) !== 0;
  }
}
