// What a join tells the scans below it: the only keys that can find a match.
import type { RowSet } from '../../indexes/row-set.js';
import type { Expression } from '../../query/expression.js';
import type { Reference } from '../plan/attributes.js';
import type { Part } from './part.js';

/** A bit for each integer from `least` on. With the places of a dimension's rows for keys, it is a row set. */
export interface KeyBits {
  reference: Reference;
  least: bigint;
  size: number;
  bits: Uint8Array;
}

/** A scan may use any of its parts, or none: the join still tests each row. */
export interface Sieve {
  reference: Reference;
  bits?: KeyBits;
  /** A condition on the column, for bounds and indexes. */
  hint?: Expression;
  /** Each row is held against the hint too. */
  isStrict?: boolean;
  /** The ids of the rows that can match, from an index of the scanned table. */
  rows?: { index: string; find(part: Part): Promise<RowSet> };
}
