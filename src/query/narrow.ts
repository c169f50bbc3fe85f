// Bisection in a sorted file. Bounds decide for whole pages, so that only those at the two ends are read.
import type { Speller } from '../export/speller.js';
import { BY } from '../store/file-reader.js';
import { lastAtMost } from '../store/tree.js';
import { columnExpression, type Expression, type ExpressionOf } from './expression.js';
import { comparePlaces, earlier, type Interval, intervalOf, isPoint, later, PLACE, type Place } from './intervals.js';
import { keyOf } from './keys.js';
import type { PageRange, PageRanges } from './page-ranges.js';
import type { QueryCursor } from './source.js';
import { Batch } from './vector/batch.js';

type Column = ExpressionOf<'column'>;

/** Single values for the first sort columns, and any interval for the last one. */
type Target = { column: Column; interval: Interval }[];

const SIDE = { before: -1, inside: 0, after: 1 };

function targetOf(columns: readonly Column[], condition: Expression): Target {
  const target: Target = [];
  for (const column of columns) {
    const interval = intervalOf(column.column, condition);
    target.push({ column, interval });
    // A sort goes by digits, and several spellings make one double: the next column starts over with each.
    if (!isPoint(interval) || column.type === 'double') break;
  }
  return target;
}

function sideOf(target: Target, placeIn: (column: Column) => Place): number {
  for (const { column, interval } of target) {
    const place = placeIn(column);
    if (comparePlaces(place, interval.start) < 0) return SIDE.before;
    if (comparePlaces(place, interval.end) >= 0) return SIDE.after;
  }
  return SIDE.inside;
}

function firstPlace({ values }: PageRange): Place {
  return values?.reduce<Place>((first, { least }) => earlier(first, least), PLACE.null) ?? PLACE.first;
}

function lastPlace({ mayHaveNulls, values }: PageRange): Place {
  if (mayHaveNulls) return PLACE.null;
  return values?.reduce<Place>((last, { greatest }) => later(last, greatest), PLACE.first) ?? PLACE.afterValues;
}

export function narrowRows(
  { cursor, memory, ranges }: { cursor: QueryCursor; memory: Speller; ranges: PageRanges },
  condition: Expression,
  sortedBy: readonly number[],
): { start: number; end: number } {
  const { file, columns } = cursor;
  const rowCount = file.directories.totals[BY.row];
  const target = targetOf(
    sortedBy.map((index) => columnExpression(columns[index])),
    condition,
  );
  if (target.some(({ interval }) => comparePlaces(interval.start, interval.end) >= 0)) return { start: 0, end: 0 };

  const sideOfRow = (row: number): number =>
    cursor.read(row, 1, (source) => {
      memory.reset();
      const values = new Batch(memory, source, 1).row(0);
      return sideOf(target, (column) => {
        const value = values(column);
        return value === null ? PLACE.null : keyOf(value);
      });
    });

  /** The first row from `from` on that lies on `side` or beyond. */
  const firstOn = (side: number, from: number): number => {
    let [low, high] = [from, rowCount];
    while (low < high) {
      const row = Math.floor((low + high) / 2);
      const segment = file.segment(BY.row, row);
      const { pages } = segment;
      const index = lastAtMost(pages.length, (other) => pages[other].firstRow, row - segment.firstRow);
      const pageStart = segment.firstRow + pages[index].firstRow;
      const sideOfCorner = (corner: (range: PageRange) => Place): number =>
        sideOf(target, (column) => corner(ranges.of(segment, index, column)));
      if (sideOfCorner(firstPlace) >= side) high = Math.max(low, pageStart);
      else if (sideOfCorner(lastPlace) < side) low = Math.min(high, pageStart + pages[index].rows);
      else if (sideOfRow(row) >= side) high = row;
      else low = row + 1;
    }
    return low;
  };
  const start = firstOn(SIDE.inside, 0);
  return { start, end: firstOn(SIDE.after, start) };
}
