import type { ColumnType, Level, Order, Ordering, ProgressListener } from './types.js';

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
  /** Whether a backslash escapes what follows it, as in `a\,b` and `a\nb`, or is an ordinary character. */
  backslashes?: 'escapes' | 'plain';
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
  /** Makes the output a folder of parts, each from at most about this many bytes of the input's text. */
  partSize?: number;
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
  /** With `partSize`, how many were written. */
  parts?: number;
  /** Things about the input that the user should know, a line each. */
  notices: string[];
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
