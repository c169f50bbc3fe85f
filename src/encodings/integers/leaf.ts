import type { Address } from '../../kernels/heap.js';
import type { IntegerVector } from '../vector.js';
import type { Planning, Section } from '../writing.js';

/** A frame's base and width, and the section's length, in every page. */
export function pageOverheadBits(planning: Planning, vector: IntegerVector, frames: number): number {
  return Math.ceil(vector.count / planning.pageRows) * (10 + 24 * frames);
}

/** The width that holds any slot of a page. */
export function slotBits(planning: Planning, vector: IntegerVector): number {
  return Math.ceil(Math.log2(Math.min(planning.pageRows, vector.count) + 1));
}

export function widthOf(low: bigint, high: bigint): number {
  return low === high ? 0 : (high - low).toString(2).length;
}

export function integerSection(
  vector: IntegerVector,
  bits: number,
  encode: (values: Address, count: number, out: Address, scratch: Address, from: number) => Address,
): Section {
  return {
    bits,
    capacity: (from, to) => 20 * (to - from) + 128,
    encode: (from, to, out, scratch) => encode(vector.at(from), to - from, out, scratch, from),
  };
}
