import type { IndexInfo } from './index-types.js';

export type * from './compress-types.js';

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

/** The values of `?` or `$1`, in order, or of `$name`, by name. They are never read as SQL. */
export type BoundValues = readonly (Value | Date)[] | Readonly<Record<string, Value | Date>>;

export interface Selection {
  /** Column names, in the order wanted. */
  columns?: readonly string[];
  /** In the order that `extract` gives them. */
  rows?: Range;
  /** These pages' rows, which then come in stored order. */
  pages?: Range;
  /** A SQL condition, such as `qty > 5`. */
  where?: string;
  /** Of `where`. */
  parameters?: BoundValues;
  /** The value that each of these columns must have. A string is read as the column's type. */
  key?: Readonly<Record<string, Value>>;
}

export interface ScanOptions extends Selection {
  /** Lets each batch overwrite the arrays of the one before, which is quicker than making new ones. */
  reuse?: boolean;
  /** Lets text with few distinct values come as codes into a `dictionary`. */
  codes?: boolean;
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
  /** Only with the option `codes`. Where it is set, `values` is an Int32Array of places in it. */
  dictionary?: readonly string[];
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
  /** Only for a dataset. */
  parts?: PartInfo[];
}

export interface PartInfo {
  file: string;
  rows: number;
  pages: number;
  bytes: number;
}

export interface PageInfo {
  page: number;
  segment: number;
  /** How many rows are stored before it. */
  firstRow: number;
  rows: number;
  offset: number;
  bytes: number;
  /** In a dataset, the place of its part. `segment` and `offset` count within that. */
  part?: number;
}

export interface ReadStats {
  pagesRead: number;
  pagesTotal: number;
  bytesRead: number;
  /** The index that the latest filter used, if any; several are parted by commas. */
  index?: string;
  indexPagesRead?: number;
  /** In a dataset, the parts of which any page was read. */
  partsRead?: number;
  partsTotal?: number;
  /** For each address, text that differs between versions of its file, as far as the server shows. */
  versions?: string[];
}

/** Called with the number of original (uncompressed) bytes handled so far. */
export type ProgressListener = (bytes: number) => void;

export interface VerifyResult {
  rows: number;
  pages: number;
  /** One line for each damaged place; empty when the file is whole. */
  problems: string[];
}

/** A file, an `http(s)` address, a folder or glob of parts, a list of those, or a file's bytes. */
export type TableInput = string | readonly string[] | Uint8Array;

/** An open `.frpage` file, or a dataset of them. Rows, pages and slots count from 0. */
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
  /** The rows that have these values, in stored order. It is quickest with a B-tree that starts with the columns. */
  find(key: Row): Promise<Row[]>;
  /** Works once `find` has been awaited with the same columns, which loads the code of their indexes. Not for datasets. */
  findSync(key: Row): Row[];
  /** The number of the row at a page and slot. */
  rowAt(page: number, slot: number): Promise<number>;
  /** Gives the rows in stored order. */
  scan(options?: ScanOptions): AsyncIterable<Batch>;
  extract(options?: ExtractOptions): AsyncIterable<Uint8Array>;
  info(): Promise<TableInfo>;
  indexes(): Promise<IndexInfo[]>;
  pages(): AsyncIterable<PageInfo>;
  /** Checks every byte of the file, and that it decodes to the bytes that were compressed. */
  verify(options?: { onProgress?: ProgressListener }): Promise<VerifyResult>;
  close(): Promise<void>;
}
