import type { IndexInfo } from './index-types.js';

/** `fast` packs frames and dimension tables only; `best` adds entropy coding of whole pages. */
export type Level = 'fast' | 'default' | 'best';

/** How rows lie in a file. `docs/orders.md` compares the orders. */
export type Order = 'input' | 'btree' | 'gbpack' | 'str' | 'gray';

export interface Ordering {
  order: Order;
  /** The columns sorted on. `state/city` is a hierarchy. */
  key: string[];
  /** GBPack's variant whose pages do not overlap. */
  quality: boolean;
  /** The rows are sorted, and their first order cannot be restored. */
  orderDiscarded: boolean;
}

/** The narrowest type that holds every non-null cell of a column. `bigint` is for integers past 2^53. */
export type ColumnType =
  'boolean' | 'integer' | 'bigint' | 'decimal' | 'float' | 'date' | 'time' | 'timestamp' | 'text';

export interface Column {
  /** Unique in the table: an empty or repeated name in the header gets a suffix. */
  name: string;
  type: ColumnType;
  /** Digits after the point: of a decimal, or of the seconds of a time or timestamp. Otherwise 0. */
  scale: number;
}

/**
 * Dates, times and timestamps are ISO 8601 strings. A decimal column whose values can pass 15 digits gives
 * strings, so that no digit is lost.
 */
export type Value = null | boolean | number | bigint | string;
export type Row = Record<string, Value>;

/** From `start` up to, and not including, `end`. An end past the last item stops there. */
export interface Range {
  start?: number;
  end?: number;
}

export interface Selection {
  /** Column names, in the order wanted. */
  columns?: readonly string[];
  /** In the order that `extract` gives them. */
  rows?: Range;
  /** These pages' rows, which then come in stored order. */
  pages?: Range;
  /** A SQL condition, such as `qty > 5`. */
  where?: string;
  /** The value that each of these columns must have. A string is read as the column's type. */
  key?: Readonly<Record<string, Value>>;
}

/** Arrow's IPC file (Feather v2) and stream, and Parquet. */
export type TypedFormat = 'arrow' | 'arrow-stream' | 'parquet';

export interface ExtractOptions extends Selection {
  /**
   * Without a format, rows keep the file's own delimiter and spelling; with no selection either, all its bytes.
   * Arrow and Parquet come back as such, or as CSV if `header` is given.
   */
  format?: 'csv' | 'tsv' | 'jsonl' | TypedFormat;
  /** Whether delimited output starts with the column names. By default it does if the original did. */
  header?: boolean;
  /** Puts `'` before text that a spreadsheet would run as a formula. For delimited output. */
  escapeFormulas?: boolean;
  threads?: number;
  /** Bytes of memory for restoring a sorted file's order; the rest goes through temporary files. */
  memory?: number;
}

export interface BatchColumn extends Column {
  /**
   * `boolean`: Uint8Array. `integer`, `decimal`, `float`: Float64Array. `date`: Int32Array of days since 1970.
   * `time`, `timestamp`: BigInt64Array of 10^-scale seconds since midnight or 1970. `bigint`, `text`, and
   * columns that those arrays cannot hold exactly: an array of the values that `row` gives.
   */
  values: Uint8Array | Int32Array | Float64Array | BigInt64Array | Value[];
  /** 1 where the cell is null. */
  nulls: Uint8Array;
}

export interface Batch {
  /** The number of the batch's first row. */
  firstRow: number;
  /** Each row's number, unless they count on from `firstRow`. */
  rowNumbers?: Float64Array;
  rowCount: number;
  columns: BatchColumn[];
}

export interface ColumnInfo extends Column {
  /** How the column is stored, in plain words. */
  encoding: string;
  bytes: number;
}

export interface TableInfo extends Ordering {
  rows: number;
  pages: number;
  bytes: number;
  originalBytes: number;
  /** What it costs to keep the original order of a sorted file. */
  rowNumberBytes: number;
  level: Level;
  pageSize: number;
  columns: ColumnInfo[];
  indexes: IndexInfo[];
}

export interface PageInfo {
  page: number;
  segment: number;
  /** How many rows are stored before it. */
  firstRow: number;
  rows: number;
  offset: number;
  bytes: number;
}

export interface ReadStats {
  pagesRead: number;
  pagesTotal: number;
  bytesRead: number;
  /** The index that the latest filter used, if any; several are parted by commas. */
  index?: string;
  indexPagesRead?: number;
}

/** Called with the number of original (uncompressed) bytes handled so far. */
export type ProgressListener = (bytes: number) => void;

/** A date may say whether the day or the month is first, and a number which its decimal mark is. */
export type DeclaredType =
  | ColumnType
  | `${'date' | 'timestamp'}:${'dmy' | 'mdy' | 'ymd'}`
  | `${'integer' | 'bigint' | 'decimal' | 'float'}:${'comma' | 'point'}`;

/** How to read delimited text. frc works out whatever is left out. None of it changes the bytes that come back. */
export interface TextOptions {
  /** One ASCII character, or `''` for a table of one column. */
  delimiter?: string;
  /** `"`, `'`, or `''` where quotes are ordinary characters. */
  quote?: string;
  /** Such as `utf-16le`, `windows-1252` or `shift_jis`. */
  encoding?: string;
  /** Whether the first line names the columns. */
  header?: boolean;
  /** The number of lines above the table, and above its header. */
  skip?: number;
  /** By column name. A cell that does not fit its column's type is an error. */
  types?: Readonly<Record<string, DeclaredType>>;
}

export interface CompressOptions extends TextOptions {
  level?: Level;
  /** The ceiling on a page's size in bytes, from 1 KiB to 16 MiB. A row that needs more gets a larger page. */
  pageSize?: number;
  /** The default is `input`, or `auto` with a key or `discardOrder`. `auto` picks by trials on a sample. */
  order?: Order | 'auto';
  /** The columns to sort on; frc picks them if there are none. `state/city` is one dimension with two levels. */
  key?: readonly string[];
  /** Takes GBPack's variant whose pages do not overlap. */
  quality?: boolean;
  /** Drops the row numbers of a sorted file: it is smaller, and gives the same rows back in its own order. */
  discardOrder?: boolean;
  /** Bytes of memory for sorting, 512 MiB by default; the rest goes through temporary files. */
  memory?: number;
  /** The default is one for each core, up to 8. The output does not depend on it. */
  threads?: number;
  /** Replace an existing output file. */
  overwrite?: boolean;
  onProgress?: ProgressListener;
  signal?: AbortSignal;
}

export type DecompressOptions = Pick<CompressOptions, 'threads' | 'memory' | 'overwrite' | 'onProgress' | 'signal'>;

export interface CompressResult extends Ordering {
  rows: number;
  pages: number;
  bytes: number;
  originalBytes: number;
  /** Things about the input that the user should know, a line each. */
  notices: string[];
}

export interface VerifyResult {
  rows: number;
  pages: number;
  /** One line for each damaged place; empty when the file is whole. */
  problems: string[];
}

export interface ColumnEstimate {
  name: string;
  type: ColumnType;
  /** Predicted bytes at the default level. */
  bytes: number;
  levels: Record<Level, number>;
}

/** The order that looks best for a table, and the predicted sizes in it at the default level. */
export interface SortingEstimate {
  order: Order;
  key: string[];
  bytes: number;
  /** With `discardOrder`. */
  discardedBytes: number;
}

export interface Estimate {
  /** Predicted file size at the default level. */
  bytes: number;
  levels: Record<Level, number>;
  originalBytes: number;
  sampledBytes: number;
  columns: ColumnEstimate[];
  /** Null if there are too few rows to sort. */
  sorted: SortingEstimate | null;
}

/** An open `.frpage` file. Rows, pages and slots count from 0. */
export interface Table {
  readonly rowCount: number;
  readonly pageCount: number;
  readonly columns: readonly Column[];
  /** The extension of the file that was compressed, such as `.csv`; it holds only letters and digits. */
  readonly originalExtension: string;
  readonly originalFormat: 'delimited' | TypedFormat;
  readonly originalBytes: number;
  /** What this handle has read from the file so far. */
  readonly stats: ReadStats;
  /** What the user should know, a line each, such as that an index was set aside. Reads may add to them. */
  readonly notices: readonly string[];
  /** On a sorted file this searches the row numbers, and from the second time on keeps a map of them. */
  row(row: number): Promise<Row>;
  rowSync(row: number): Row;
  get(page: number, slot: number): Promise<Row>;
  getSync(page: number, slot: number): Row;
  field(row: number, column: string): Promise<Value>;
  fieldSync(row: number, column: string): Value;
  /** The number of the row at a page and slot. */
  rowAt(page: number, slot: number): Promise<number>;
  /** Gives the rows in stored order. */
  scan(selection?: Selection): AsyncIterable<Batch>;
  extract(options?: ExtractOptions): AsyncIterable<Uint8Array>;
  info(): Promise<TableInfo>;
  indexes(): Promise<IndexInfo[]>;
  pages(): AsyncIterable<PageInfo>;
  /** Checks every byte of the file, and that it decodes to the bytes that were compressed. */
  verify(options?: { onProgress?: ProgressListener }): Promise<VerifyResult>;
  close(): Promise<void>;
}
