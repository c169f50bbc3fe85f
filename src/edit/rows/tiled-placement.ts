// Where new rows go in a file whose pages are tiles: in the page whose frame they widen least.
import { partOfEdge } from '../../indexes/column-parts.js';
import { indexedTable } from '../../indexes/indexed-table.js';
import { NULL_PART, type Part } from '../../indexes/key-part.js';
import { columnExpression } from '../../query/expression.js';
import { PageRanges } from '../../query/page-ranges.js';
import { BY } from '../../store/file-reader.js';
import { lastAtMost } from '../../store/tree.js';
import type { Cursor } from '../../table/cursor.js';
import { compareParts, type Keyed, keysIn, type Placed } from './sorted-placement.js';
import { pageSpot } from './stored-rows.js';

/** The low and the high edge on each axis. */
type Frame<Edge> = [low: Edge, high: Edge][];

/** So many neighbouring pages are ruled out at once. */
const GROUP_PAGES = 32;
/** New rows that fill pages of their own are cut into tiles of about this many. */
const TILE_ROWS = 256;

function framesOf(cursor: Cursor, axes: readonly number[]): Frame<Part>[] {
  const { file, columns } = cursor;
  const ranges = new PageRanges(file);
  const table = indexedTable(cursor, [axes]);
  return Array.from({ length: file.directories.totals[BY.page] }, (_, page) => {
    cursor.trim();
    const segment = file.segment(BY.page, page);
    return axes.map((index, axis) => {
      const { values, mayHaveNulls } = ranges.of(segment, page - segment.firstPage, columnExpression(columns[index]));
      const { place, rows } = pageSpot(cursor, page);
      const edges = values
        ? values.flatMap(({ least, greatest }) => [least, greatest].map((edge) => partOfEdge(columns[index], edge)))
        : keysIn(table, place, place + rows).map((parts) => parts[axis]);
      if (mayHaveNulls || edges.length === 0) edges.push(NULL_PART);
      edges.sort();
      return [edges[0], edges[edges.length - 1]];
    });
  });
}

function distance(frame: Frame<number>, point: readonly number[]): number {
  let sum = 0;
  for (const [axis, [low, high]] of frame.entries()) sum += Math.max(low - point[axis], point[axis] - high, 0);
  return sum;
}

function union(frames: readonly Frame<number>[]): Frame<number> {
  return frames[0].map((_, axis) => [
    Math.min(...frames.map((frame) => frame[axis][0])),
    Math.max(...frames.map((frame) => frame[axis][1])),
  ]);
}

/** Distances count the edges between, so that axes of any type and scale weigh alike. */
function pageChooser(frames: readonly Frame<Part>[]): (parts: readonly Part[]) => number {
  const edges = frames[0].map((_, axis) => [...new Set(frames.flatMap((frame) => frame[axis]))].sort());
  const rankOf = (part: Part, axis: number): number => {
    const own = edges[axis];
    const rank = lastAtMost(own.length, (edge) => Number(own[edge] > part), 0);
    return (rank + compareParts(part, own[rank]) / 2) / own.length;
  };
  const ranked = frames.map(
    (frame) => frame.map(([low, high], axis) => [rankOf(low, axis), rankOf(high, axis)]) as Frame<number>,
  );
  const groups = Array.from({ length: Math.ceil(ranked.length / GROUP_PAGES) }, (_, group) =>
    union(ranked.slice(group * GROUP_PAGES, (group + 1) * GROUP_PAGES)),
  );
  const extents = ranked.map((frame) => frame.reduce((sum, [low, high]) => sum + high - low, 0));
  return (parts) => {
    const point = parts.map(rankOf);
    const gaps = groups.map((frame) => distance(frame, point));
    const nearest = gaps.reduce((best, gap, group) => (gap < gaps[best] ? group : best), 0);
    let best = { page: 0, gap: Infinity };
    for (const group of [nearest, ...gaps.keys()]) {
      if (gaps[group] > best.gap) continue;
      for (let page = group * GROUP_PAGES; page < Math.min((group + 1) * GROUP_PAGES, ranked.length); page++) {
        const gap = distance(ranked[page], point);
        if (gap < best.gap || (gap === best.gap && extents[page] < extents[best.page])) best = { page, gap };
      }
    }
    return best.page;
  };
}

/** Halves the rows on each axis in turn. */
function inTiles<Row extends Keyed>(rows: Row[], axes: readonly number[], depth = 0): Row[] {
  if (rows.length <= TILE_ROWS) return rows;
  const axis = axes[depth % axes.length];
  rows.sort((a, b) => compareParts(a.parts[axis], b.parts[axis]));
  const halves = [rows.slice(0, rows.length >> 1), rows.slice(rows.length >> 1)];
  return halves.flatMap((half) => inTiles(half, axes, depth + 1));
}

/** In stored order. Within its page a row goes beside its nearest on the last axis, along which a full page splits. */
export function placeInTiles<Row extends Keyed>(cursor: Cursor, rows: readonly Row[]): Placed<Row>[] {
  const { order, rowCount } = cursor.file;
  const columns = order.key.map(([top]) => top);
  const axes = columns.map((column) => order.key.flat().indexOf(column));
  if (rowCount === 0) return inTiles([...rows], axes).map((row) => ({ row, follows: -1 }));
  const choose = pageChooser(framesOf(cursor, columns));
  const byPage = new Map<number, Row[]>();
  for (const row of rows) {
    const page = choose(axes.map((axis) => row.parts[axis]));
    if (!byPage.get(page)?.push(row)) byPage.set(page, [row]);
  }
  const [table, last] = [indexedTable(cursor, [columns.slice(-1)]), axes[axes.length - 1]];
  return [...byPage]
    .sort(([a], [b]) => a - b)
    .flatMap(([page, own]) => {
      const { place, rows: count } = pageSpot(cursor, page);
      if (own.length > count) return inTiles(own, axes).map((row) => ({ row, follows: place + count - 1 }));
      const stored = keysIn(table, place, place + count)
        .map(([part], slot) => ({ part, slot }))
        .sort((a, b) => compareParts(a.part, b.part));
      const slotFor = ({ parts }: Row): number =>
        stored[lastAtMost(count, (at) => Number(stored[at].part > parts[last]), 0)].slot;
      return own.map((row) => ({ row, follows: place + slotFor(row) })).sort((a, b) => a.follows - b.follows);
    });
}
