import { unknownColumn } from '../columns/column-lookup.js';
import { FrcError } from '../errors.js';
import { BY } from '../store/file-reader.js';
import type { Range, Selection } from '../types.js';
import type { Cursor, TableColumn } from './cursor.js';

export interface RowRange {
  start: number;
  end: number;
}

/** Throws unless `index` is one of `count` things. */
export function checkIndex(index: number, count: number, thing: string, owner = 'the table'): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  const valid =
    count === 0
      ? `${owner} has no ${thing}s`
      : count === 1
        ? `${owner} has only ${thing} 0`
        : `${owner} has ${thing}s 0 to ${count - 1}`;
  throw new FrcError('not-found', `there is no ${thing} ${index}; ${valid}`);
}

function clamp({ start = 0, end = Infinity }: Range, count: number, thing: string): RowRange {
  if (!Number.isInteger(start) || start < 0 || !(Number.isInteger(end) || end === Infinity) || end < start) {
    throw new FrcError(
      'usage',
      `${start}:${end === Infinity ? '' : end} is not a range of ${thing}s: it needs whole numbers, the smaller first`,
    );
  }
  if (start > 0 && end > start) checkIndex(start, count, thing);
  return { start: Math.min(start, count), end: Math.min(end, count) };
}

/** The first row of a page; for the number of pages, the number of rows. */
export function firstRowOf({ file }: Cursor, page: number): number {
  if (page === file.directories.totals[BY.page]) return file.directories.totals[BY.row];
  const segment = file.segment(BY.page, page);
  return segment.firstRow + segment.pages[page - segment.firstPage].firstRow;
}

/** The rows that lie in both the range of rows and the range of pages. */
export function selectRows(cursor: Cursor, { rows = {}, pages }: Selection): RowRange {
  const { totals } = cursor.file.directories;
  const range = clamp(rows, totals[BY.row], 'row');
  if (pages === undefined) return range;
  const { start, end } = clamp(pages, totals[BY.page], 'page');
  return { start: Math.max(range.start, firstRowOf(cursor, start)), end: Math.min(range.end, firstRowOf(cursor, end)) };
}

export function findColumn(byName: ReadonlyMap<string, TableColumn>, name: string): TableColumn {
  const column = byName.get(name);
  if (column === undefined) throw unknownColumn(String(name), [...byName.keys()]);
  return column;
}
