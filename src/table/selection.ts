import { unknownColumn } from '../columns/column-lookup.js';
import { FrcError } from '../errors.js';
import type { FilterOptions } from '../query/filter.js';
import { BY } from '../store/file-reader.js';
import type { PageInfo, Range, Selection } from '../types.js';
import type { Cursor, TableColumn } from './cursor.js';
import type { RowFinder } from './row-finder.js';
import type { RowTest } from './row-reader.js';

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

export function clamp({ start = 0, end = Infinity }: Range, count: number, thing: string): RowRange {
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

export function* listPages({ file }: Cursor): Generator<PageInfo> {
  for (let page = 0; page < file.directories.totals[BY.page]; page++) {
    const segment = file.segment(BY.page, page);
    const { firstRow, rows, offset, length } = segment.pages[page - segment.firstPage];
    yield { page, segment: segment.number, firstRow: segment.firstRow + firstRow, rows, offset, bytes: length };
  }
}

/** The rows that a selection asks for. */
export interface RowChoice {
  stored: RowRange;
  test: RowTest;
  /** They are to be given by their numbers, and are not stored so. */
  reorder: boolean;
}

export function overlap(left: RowRange, right: RowRange): RowRange {
  return { start: Math.max(left.start, right.start), end: Math.min(left.end, right.end) };
}

export function selectRows(cursor: Cursor, finder: RowFinder, selection: Selection & FilterOptions): RowChoice {
  const { rows = {}, pages, where, parameters, key, shortcuts } = selection;
  if (parameters !== undefined && where === undefined)
    throw new FrcError('usage', 'there are parameters, but no condition');
  const { totals } = cursor.file.directories;
  const numbers = clamp(rows, totals[BY.row], 'row');
  const { start, end } = clamp(pages ?? {}, totals[BY.page], 'page');
  const paged = pages
    ? { start: firstRowOf(cursor, start), end: firstRowOf(cursor, end) }
    : { start: 0, end: totals[BY.row] };
  const test: RowTest = {
    criteria: where === undefined && key === undefined ? undefined : { where, parameters, key },
    shortcuts,
  };
  if (!cursor.file.order.numbered) return { stored: overlap(numbers, paged), test, reorder: false };
  const count = numbers.end - numbers.start;
  if (count === 1 && totals[BY.row] > 1) {
    const place = finder.placeOf(numbers.start);
    return { stored: overlap({ start: place, end: place + 1 }, paged), test, reorder: false };
  }
  if (count === totals[BY.row]) return { stored: paged, test, reorder: pages === undefined };
  const { numbers: inUse } = cursor.file;
  const held = count === 0 ? numbers : { start: inUse.at(numbers.start), end: inUse.at(numbers.end - 1) + 1 };
  return { stored: paged, test: { ...test, numbers: held }, reorder: pages === undefined };
}

export function findColumn(byName: ReadonlyMap<string, TableColumn>, name: string): TableColumn {
  const column = byName.get(name);
  if (column === undefined) throw unknownColumn(String(name), [...byName.keys()]);
  return column;
}

export function selectColumns(
  byName: ReadonlyMap<string, TableColumn>,
  { columns }: Selection,
): TableColumn[] | undefined {
  if (columns?.length === 0) throw new FrcError('usage', 'the list of columns is empty');
  return columns?.map((name) => findColumn(byName, name));
}
