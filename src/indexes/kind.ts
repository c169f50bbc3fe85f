// What every kind of index is. A kind sees rows as ids and key parts, and the file as blocks that never change.
import type { Workspace } from '../order/workspace.js';
import type { ValueType } from '../query/expression.js';
import type { BlockPlace } from '../store/block.js';
import type { IndexSettings } from '../store/catalog.js';
import type { PartRange, PartVector } from './key-part.js';
import type { RowSet } from './row-set.js';

/**
 * Any type but text has integer parts: an exact number counts 10^-scale, a date days, and a time or timestamp
 * 10^-scale seconds; a boolean is 0 or 1; a double is what `keyOf` in query/keys.ts gives. Only an exact number can
 * pass 64 bits.
 */
export interface KeyColumn {
  name: string;
  type: Exclude<ValueType, 'null'>;
  scale: number;
}

/** Stored rows from `start` up to `end`, counted by their places. */
export interface PlaceRange {
  start: number;
  end: number;
}

export interface KeyedRows {
  /** An id stays with its row. Ids are nearly dense, and in no order. */
  ids: Float64Array;
  /** One for each of the key's columns. */
  columns: PartVector[];
}

/** Consecutive rows of one data page. It owns its arrays. */
export interface KeyBatch extends KeyedRows {
  place: number;
  startsPage: boolean;
}

/** A table, as far as one index's key goes. */
export interface IndexedTable {
  readonly rowCount: number;
  /** Every id is below this. */
  readonly idLimit: number;
  /** A dimension is one column, or a rectangle's low and high edge. Elsewhere the columns are a flat list. */
  readonly key: readonly (readonly KeyColumn[])[];
  /** The rows are stored in the order of their keys. */
  readonly sorted: boolean;
  /** In stored order. */
  batches(range?: PlaceRange): Iterable<KeyBatch>;
  /** The rows with these ascending ids, in any order. Without it, an R-tree's lossy leaves are never cleaned up. */
  keysOf?(ids: Float64Array): KeyedRows;
}

export type { IndexSettings };

export interface IndexBlocks {
  /** The payload is checked and cached: do not change it. A failure in `parse` names the block. */
  read<T>(place: BlockPlace, parse: (payload: Buffer) => T): T;
}

export interface IndexContext {
  table: IndexedTable;
  settings: IndexSettings;
  blocks: IndexBlocks;
  /** For a join: the dimension table, keyed by the column that is referred to. Its key has the type of `table`'s. */
  referenced?: IndexedTable;
}

export interface WritingContext extends IndexContext {
  /** Appends a block, which can be read at once. The payload may be reused afterwards. */
  write(payload: Uint8Array): BlockPlace;
  /** Memory and temporary files. Await its `pause` in long loops. */
  workspace: Workspace;
}

/** For each of the key's columns, the ascending, disjoint ranges that its part must lie in, if it is restricted. */
export type KeyQuery = readonly (readonly PartRange[] | undefined)[];

export interface Search {
  /** About how many rows `run` gives. Finding that out reads little. */
  rows: number;
  /** It gives no rows but those that meet the whole query. Otherwise it gives those and maybe more. */
  exact: boolean;
  /** Ids, or the ascending, disjoint places of rows that are stored together. */
  run(): RowSet | PlaceRange[];
}

export interface IndexReader {
  /** Undefined if the index is of no help with this query. */
  search(query: KeyQuery): Search | undefined;
  /** Every block that it is made of. */
  blocks(): Iterable<BlockPlace>;
  /** Throws a `corrupt` error unless the index is well formed and holds just the table's rows. */
  check(workspace: Workspace): Promise<void>;
}

/** Whole data pages that took the place of others. Either count may be 0. */
export interface Splice {
  /** Where the new pages begin in the changed table. */
  place: number;
  removedRows: number;
  addedRows: number;
}

/** It fits in memory: after a larger change, an index is built anew. */
export interface IndexChange {
  /** A row whose key changed is in both, under one id. */
  removed: KeyedRows;
  added: KeyedRows;
  /** Ascending. */
  splices: readonly Splice[];
}

/** What leads to an index's blocks. It lies in the file's catalog, so it is a few dozen bytes. */
export type IndexState = Uint8Array;

export interface IndexKind<Reader extends IndexReader = IndexReader> {
  /** Throws a `usage` error that says why, unless the kind suits the key and the table. */
  checkKey(table: IndexedTable): void;
  /** Bottom-up, in the workspace's memory. */
  build(context: WritingContext): Promise<IndexState>;
  /** Reads no block. */
  open(context: IndexContext, state: IndexState): Reader;
  /** Writes only the blocks that change. The context's table is the changed one. */
  update(context: WritingContext, state: IndexState, change: IndexChange): Promise<IndexState>;
}
