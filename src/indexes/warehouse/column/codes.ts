// A chunk has a code of `width` bits for each slot. Bits fill little-endian words of 32 from the lowest up.
//
//   packed:  the codes end to end
//   sliced:  bit 0 of every code, then bit 1, and so on; each slice starts a word

export type Layout = 'packed' | 'sliced';
/** Permanent: files hold their positions. */
export const LAYOUTS: readonly Layout[] = ['packed', 'sliced'];
export const MAX_PACKED_WIDTH = 32;

/** The codes from `start` up to `end`. */
export interface CodeRange {
  start: bigint;
  end: bigint;
}

/** Some codes in pieces of 32 bits, lowest first. */
export type Limbs = Uint32Array[];

export interface Codes {
  readonly words: Int32Array;
  /** Exact up to 53 bits. */
  at(slot: number): number;
  wideAt(slot: number): bigint;
  /** The slot must be clear. */
  set(slot: number, limbs: Limbs, row: number): void;
  clear(slot: number): void;
  /** A bit for each slot. The ranges ascend, are not empty, and lie above 0. */
  match(ranges: readonly CodeRange[]): Int32Array;
}

export function wordsFor(bits: number): number {
  return Math.ceil(bits / 32);
}

export function codeWords(layout: Layout, slots: number, width: number): number {
  return layout === 'packed' ? wordsFor(slots * width) : width * wordsFor(slots);
}
