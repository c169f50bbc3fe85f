import { Speller } from '../export/speller.js';
import type { Address } from '../kernels/heap.js';
import { BY, type Segment } from '../store/file-reader.js';
import type { BoundValues, Value } from '../types.js';
import { junction } from './conditions.js';
import type { Expression } from './expression.js';
import { keyConditions } from './key-condition.js';
import { narrowRows } from './narrow.js';
import { PageRanges } from './page-ranges.js';
import { scopeOf } from './scope.js';
import { mayBe } from './skip.js';
import type { QueryCursor, QuerySource } from './source.js';
import { Batch } from './vector/batch.js';
import { Judge, judgeByValues } from './vector/judge.js';

/** Which rows to keep: those that meet both parts. It is plain data, so it can be sent to a thread. */
export interface Criteria {
  /** A SQL condition. */
  where?: string;
  parameters?: BoundValues;
  /** Columns and the values that they must equal. A string is read as the column's type, and null matches null. */
  key?: Record<string, Value>;
}

export interface FilterOptions {
  /** With `false`, no index is used, no page is skipped, and every row is judged by its value. The answers are the same. */
  shortcuts?: boolean;
}

export interface Matches {
  count: number;
  /** Ascending i32, counted from the first row in view. They last until the next `select` or `narrow` on the same cursor. */
  slots: Address;
}

export interface RowFilter {
  readonly condition: Expression;
  /** False if the bounds rule out every row of the segment's page `pageIndex`. The page is not read. */
  mayMatch(segment: Segment, pageIndex: number): boolean;
  /** The rows in view that pass. It leaves the cursor and its speller as they are. */
  select(source: QuerySource, rows: number): Matches;
  /**
   * Stored rows that include every match, in a file sorted by these columns: ascending by value, text by its bytes,
   * NaN after the other numbers, and nulls last. It moves the cursor.
   */
  narrow(sortedBy: readonly number[]): { start: number; end: number };
  /** Gives back the filter's memory in the cursor's heap. */
  release(): void;
}

/** The filters of a cursor share these, so that looking up one key after another is cheap. */
const workspaces = new WeakMap<QueryCursor, { memory: Speller; ranges: PageRanges }>();

export async function compileFilter(
  cursor: QueryCursor,
  { where, parameters, key = {} }: Criteria,
  options: FilterOptions = {},
): Promise<RowFilter> {
  const scope = scopeOf(cursor);
  const parts = keyConditions(key, scope);
  if (where !== undefined) parts.push((await import('./sql/bind.js')).parseCondition(where, scope, parameters));
  return filterOf(cursor, junction('and', parts), options);
}

export function filterOf(
  cursor: QueryCursor,
  condition: Expression,
  { shortcuts = true }: FilterOptions = {},
): RowFilter {
  const { heap } = cursor.speller;
  const workspace = workspaces.get(cursor) ?? { memory: new Speller(heap), ranges: new PageRanges(cursor.file) };
  workspaces.set(cursor, workspace);
  const { memory, ranges } = workspace;
  const judge = new Judge(heap, condition);
  return {
    condition,
    mayMatch: (segment, pageIndex) =>
      !shortcuts || mayBe(true, condition, (column) => ranges.of(segment, pageIndex, column)),
    select(source, rows) {
      memory.reset();
      const batch = new Batch(memory, source, rows);
      const verdicts = shortcuts ? judge.verdicts(batch, condition) : judgeByValues(batch, condition);
      const slots = batch.vector(4);
      return { count: heap.kernels.listPassing(verdicts, rows, slots), slots };
    },
    narrow: (sortedBy) =>
      shortcuts
        ? narrowRows({ cursor, memory, ranges }, condition, sortedBy)
        : { start: 0, end: cursor.file.directories.totals[BY.row] },
    release: () => judge.release(),
  };
}
