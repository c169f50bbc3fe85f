// Where new rows go in a file that is sorted on one column after another.
import { indexedTable } from '../../indexes/indexed-table.js';
import { type Part, partAt } from '../../indexes/key-part.js';
import type { IndexedTable } from '../../indexes/kind.js';
import type { Cursor } from '../../table/cursor.js';

/** A new row, and the stored row that it is to follow, or -1. */
export interface Placed<Row> {
  row: Row;
  follows: number;
}

export interface Keyed {
  /** One for each of the key's columns. */
  parts: Part[];
}

const BLOCK_ROWS = 64;
const MAX_BLOCKS = 8192;

export function keysIn(table: IndexedTable, start: number, end: number): Part[][] {
  return [...table.batches({ start, end })].flatMap(({ ids, columns }) =>
    Array.from(ids, (_, row) => columns.map((column) => partAt(column, row))),
  );
}

export function compareParts(left: Part, right: Part): number {
  return left < right ? -1 : Number(left > right);
}

/** The first of the places from `start` up to `end` that passes. Those after it pass too. */
function firstPassing(start: number, end: number, passes: (place: number) => boolean): number {
  let [low, high] = [start, end];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** In stored order. A row goes after those that it ties with. Gray order turns a column round in every other group. */
export function placeSorted<Row extends Keyed>(cursor: Cursor, rows: readonly Row[]): Placed<Row>[] {
  const { rowCount, order } = cursor.file;
  const table = indexedTable(cursor, order.key);
  const blocks = new Map<number, Part[][]>();
  const partOf = (place: number, column: number): Part => {
    const first = place - (place % BLOCK_ROWS);
    if (blocks.size > MAX_BLOCKS) blocks.clear();
    const block = blocks.get(first) ?? keysIn(table, first, Math.min(first + BLOCK_ROWS, rowCount));
    blocks.set(first, block);
    return block[place - first][column];
  };
  const turning = order.kind === 'gray' ? order.key[0].length : Infinity;
  const placed: Placed<Row>[] = [];
  // `group` has the same parts before `column`, as have the stored rows from `start` up to `end`.
  const place = (group: readonly Row[], column: number, start: number, end: number): void => {
    if (column === group[0].parts.length) {
      for (const row of group) placed.push({ row, follows: end - 1 });
      return;
    }
    const sign = column >= turning && start < end && partOf(start, column) > partOf(end - 1, column) ? -1 : 1;
    const sorted = group.toSorted((a, b) => sign * compareParts(a.parts[column], b.parts[column]));
    for (let from = 0, low = start; from < sorted.length; ) {
      const part = sorted[from].parts[column];
      const to = firstPassing(from, sorted.length, (row) => sorted[row].parts[column] !== part);
      const first = firstPassing(low, end, (at) => sign * compareParts(partOf(at, column), part) >= 0);
      const tied = first < end && partOf(first, column) === part;
      low = tied ? firstPassing(first, end, (at) => partOf(at, column) !== part) : first;
      place(sorted.slice(from, to), column + 1, first, low);
      from = to;
    }
  };
  if (rows.length > 0) place(rows, 0, 0, rowCount);
  return placed;
}
