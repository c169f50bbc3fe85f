import type { CreatedIndex, IndexOptions } from './index-types.js';
import type { Column, ProgressListener, Selection, TextOptions, Value } from './types.js';

export interface EditOptions {
  /** How many milliseconds to wait for another writer; 30,000 by default. */
  wait?: number;
  /** Bytes of memory for sorting, 512 MiB by default; the rest goes through temporary files. */
  memory?: number;
  signal?: AbortSignal;
}

/** By column name. A string is read as the column's type. */
export type NewValues = Readonly<Record<string, Value | Date | undefined>>;

/** A file, its bytes or a stream of them, in any format that frc reads; or rows, whose missing values are nulls. */
export type AppendSource =
  string | Uint8Array | AsyncIterable<Uint8Array> | Iterable<NewValues> | AsyncIterable<NewValues>;

export type AppendOptions = EditOptions & TextOptions;

/** The rows that meet `where` and `key`, or `all`. */
export interface RowTarget extends Pick<Selection, 'where' | 'key'> {
  all?: boolean;
}

export interface Update extends RowTarget {
  set: NewValues;
}

export interface Changed {
  /** How many were appended, or met the condition. */
  rows: number;
}

export interface Appended extends Changed {
  /** Things about the input that the user should know, a line each. */
  notices: string[];
}

/** Each call sees what those before it did. One that fails changes nothing, and the transaction may go on. */
export interface Transaction {
  readonly columns: readonly Column[];
  append(rows: AppendSource, options?: TextOptions): Promise<Appended>;
  update(update: Update): Promise<Changed>;
  delete(target: RowTarget): Promise<Changed>;
  createIndex(options: IndexOptions): Promise<CreatedIndex>;
  dropIndex(name: string): Promise<void>;
}

export interface VacuumOptions extends EditOptions {
  threads?: number;
  onProgress?: ProgressListener;
}

export interface Vacuumed {
  bytesBefore: number;
  bytes: number;
}
