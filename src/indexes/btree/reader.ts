import type { Part } from '../key-part.js';
import type { IndexReader, KeyQuery, PlaceRange } from '../kind.js';

/** Rows that have one key. A key with many rows may come in several runs, one after another. */
export interface KeyRun {
  /** A part for each column. */
  key: Part[];
  ids: number[];
}

/** These calls are exact for any query. They are quick if it restricts only leading columns, or none. */
export interface BTreeReader extends IndexReader {
  /** The rows that meet the query, in the order of their keys with nulls last, or in the reverse. It reads lazily. */
  scan(query: KeyQuery, reverse?: boolean): Iterable<KeyRun>;
  /** The rows whose keys start with these whole parts: their ids, or in a sorted table, the pages that hold them. */
  find(prefix: Part): number[] | PlaceRange;
  /** How many rows meet the query. */
  count(query: KeyQuery): number;
  /** The least and the greatest key that meets the query. A null is the greatest, unless the query leaves it out. */
  min(query: KeyQuery): Part[] | undefined;
  max(query: KeyQuery): Part[] | undefined;
}
