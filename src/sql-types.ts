// The public types of SQL.
import type { BoundValues, Column, ReadStats, Row, TableInput, TypedFormat } from './types.js';

/** Each table's name in SQL, and what `open` would take for it. */
export type QueryTables = Readonly<Record<string, TableInput>>;

/** `min-K` takes any K from 1 to 99. */
export type Optimizer = 'opt' | 'two-step' | `min-${number}` | 'eager' | 'lazy' | 'transient';
export type JoinMethod = 'hash' | 'merge' | 'block' | 'index' | 'sjl' | 'sjs' | 'gray';

export interface QueryOptions {
  parameters?: BoundValues;
  /** `min-2` if not given. */
  optimizer?: Optimizer;
  /** Used for every join that it suits. If not given, the optimizer chooses. */
  join?: JoinMethod;
  /** Bytes for sorts, joins and groups, 1 GiB by default and at most. The rest spills to disk. */
  memory?: number;
  threads?: number;
  signal?: AbortSignal;
}

export interface QueryOutput {
  format: 'csv' | 'tsv' | 'jsonl' | TypedFormat;
  /** Start CSV and TSV with the column names, as by default. */
  header?: boolean;
  escapeFormulas?: boolean;
}

export interface QueryStats extends ReadStats {
  /** Of the result, so far. */
  rows: number;
  bytesSpilled: number;
  /** The optimizer's estimate, in milliseconds of one thread, and how many plans it priced. */
  estimatedCost: number;
  plansPriced: number;
}

/** A query that is planned. Its rows can be read once: by iterating, by `rows` or by `extract`. */
export interface QueryResult extends AsyncIterable<Row> {
  readonly columns: readonly Column[];
  readonly stats: QueryStats;
  rows(): Promise<Row[]>;
  extract(output: QueryOutput): AsyncIterable<Uint8Array>;
  /** Draws the plan. Once the rows are read, it has the actual rows and times too. */
  explain(): string;
  /** Needed only if the rows are never asked for. */
  close(): Promise<void>;
}

/** Tables that stay open, with their caches, from one query to the next. */
export interface OpenTables {
  query(sql: string, options?: QueryOptions): Promise<QueryResult>;
  /** A query that is under way goes on. */
  close(): Promise<void>;
}
