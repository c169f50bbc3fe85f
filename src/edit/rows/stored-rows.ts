import { BY } from '../../store/file-reader.js';
import type { PageEntry } from '../../store/segment-blocks.js';
import { lastAtMost } from '../../store/tree.js';
import { Cursor } from '../../table/cursor.js';
import { createRenderer } from '../../table/render.js';
import { stringsAt } from '../spelling/split-lines.js';

export interface StoredRow {
  /** Its bytes as characters, with its line end and any lines after it that are no rows. */
  line: string;
  id: number;
  /** In a numbered file. */
  number: number;
}

/** A page, and how many rows are stored before it. */
export interface PageSpot extends Pick<PageEntry, 'rows' | 'length'> {
  page: number;
  place: number;
}

export function pageSpot({ file }: Cursor, page: number): PageSpot {
  const segment = file.segment(BY.page, page);
  const { firstRow, rows, length } = segment.pages[page - segment.firstPage];
  return { page, place: segment.firstRow + firstRow, rows, length };
}

export function pageHolding(cursor: Cursor, place: number): PageSpot {
  const { pages, firstRow, firstPage } = cursor.file.segment(BY.row, place);
  return pageSpot(cursor, firstPage + lastAtMost(pages.length, (page) => pages[page].firstRow, place - firstRow));
}

export function readRows(cursor: Cursor, start: number, end: number): StoredRow[] {
  const { file, speller } = cursor;
  const renderer = createRenderer(cursor, { format: 'original', columns: undefined, header: false });
  const ids = file.ids.slice(start, end);
  const rows: StoredRow[] = [];
  while (rows.length < end - start) {
    const limit = Math.min(end - start - rows.length, Cursor.batchRows(cursor.columns.length));
    cursor.read(start + rows.length, limit, (source, count) => {
      const lines = stringsAt(speller.heap, renderer.renderLines(source, count), count);
      const numbers = file.order.numbered ? cursor.rowNumbers() : 0;
      for (const [row, line] of lines.entries())
        rows.push({
          line: line ?? '',
          id: ids[rows.length],
          number: numbers && Number(speller.heap.i64[numbers / 8 + row]),
        });
    });
  }
  return rows;
}

export function readPage(cursor: Cursor, { place, rows }: PageSpot): StoredRow[] {
  return readRows(cursor, place, place + rows);
}

export function textLength(rows: readonly Pick<StoredRow, 'line'>[]): number {
  return rows.reduce((sum, { line }) => sum + line.length, 0);
}
