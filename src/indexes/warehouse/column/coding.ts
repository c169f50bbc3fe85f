import type { Key } from '../../../query/expression.js';
import type { Part } from '../../key-part.js';
import type { Codes } from './codes.js';

/** Permanent: files hold these. */
export const CODING_TAGS = { frame: 0, dictionary: 1, deflated: 2 } as const;

/** What a chunk's codes mean. They start at 1, and ascend as the values do; 0 is a slot with no row. */
export interface Coding {
  /** Of every code that has a value, or means null. */
  readonly highest: bigint;
  /** The first code whose part is not below the bound. */
  codeFrom(bound: Part): bigint;
  /** The slot must have a row. */
  valueAt(codes: Codes, slot: number): Key | null;
}

/** A coding for some distinct parts. */
export interface CodingPlan {
  /** With its tag. */
  bytes: Uint8Array;
  highest: bigint;
  /** For each of the parts. */
  codes(): bigint[];
}

export function widthOf(code: bigint): number {
  return code.toString(2).length;
}
