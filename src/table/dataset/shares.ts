import { inFile } from '../../store/failure.js';
import type { Selection } from '../../types.js';
import type { TableColumn } from '../cursor.js';
import type { PartSet } from '../part-set.js';
import { clamp, overlap, type RowRange, selectColumns } from '../selection.js';

/** What a selection wants of one part, counted from that part's start. */
export interface Share {
  index: number;
  ranges: Pick<Selection, 'rows' | 'pages'>;
}

function within(range: RowRange, first: number, count: number): RowRange {
  const { start, end } = overlap(range, { start: first, end: first + count });
  return { start: start - first, end: end - first };
}

/** There is always a share, so that a header is written and a bad condition is reported. */
export function divide(set: PartSet, selection: Selection): { shares: Share[]; columns: TableColumn[] } {
  try {
    const columns = selectColumns(new Map(set.columns.map((column) => [column.name, column])), selection);
    const allRows = clamp(selection.rows ?? {}, set.rowCount, 'row');
    const allPages = clamp(selection.pages ?? {}, set.pageCount, 'page');
    const shares = set.parts.flatMap((part, index): Share[] => {
      const [rows, pages] = [within(allRows, part.firstRow, part.rows), within(allPages, part.firstPage, part.pages)];
      if (rows.start >= rows.end || pages.start >= pages.end) return [];
      return [{ index, ranges: { rows, pages: selection.pages && pages } }];
    });
    if (shares.length === 0) shares.push({ index: 0, ranges: { rows: { end: 0 }, pages: undefined } });
    return { shares, columns: columns ?? set.columns };
  } catch (error) {
    throw inFile(error, set.name);
  }
}
