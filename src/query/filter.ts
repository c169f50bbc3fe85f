import type { CellSource } from '../columns/form-set.js';
import { FrcError } from '../errors.js';
import type { Address } from '../kernels/heap.js';
import type { Segment } from '../store/file-reader.js';
import type { Value } from '../types.js';
import type { QueryCursor } from './source.js';

/** Which rows to keep: those that meet both parts. It is plain data, so it can be sent to a thread. */
export interface Criteria {
  /** A SQL condition. */
  where?: string;
  /** Columns and the values that they must equal. A string is read as the column's type, and null matches null. */
  key?: Record<string, Value>;
}

export interface FilterOptions {
  /** With `false`, no page is skipped, and every row is judged by its value. The answers are the same. */
  shortcuts?: boolean;
}

export interface Matches {
  count: number;
  /** Ascending i32, counted from the first row in view. They last until the next `select` on the same cursor. */
  slots: Address;
}

export interface RowFilter {
  /** False if the bounds rule out every row of the segment's page `pageIndex`. The page is not read. */
  mayMatch(segment: Segment, pageIndex: number): boolean;
  /** The rows in view that pass. It leaves the cursor and its speller as they are. */
  select(source: CellSource, rows: number): Matches;
  /**
   * Stored rows that include every match, in a file sorted by these columns: ascending by value, text by its bytes,
   * NaN after the other numbers, and nulls last. It moves the cursor.
   */
  narrow(sortedBy: readonly number[]): { start: number; end: number };
  /** Gives back the filter's memory in the cursor's heap. */
  release(): void;
}

export async function compileFilter(
  _cursor: QueryCursor,
  _criteria: Criteria,
  _options: FilterOptions = {},
): Promise<RowFilter> {
  throw new FrcError('unsupported', 'filters are not built yet');
}
