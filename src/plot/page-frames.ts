// The least and greatest value of some columns in each page, as places along axes.
import { DAY_MILLISECONDS } from '../columns/day.js';
import { isNumeric } from '../columns/evidence.js';
import type { BatchColumn, Column, Table } from '../types.js';

export interface Extent<Place = number> {
  low: Place;
  high: Place;
}

export interface Axis {
  name: string;
  extent: Extent;
  /** The values at its two ends. */
  ends: string[];
}

export interface Frames {
  axes: Axis[];
  /** A page that has only nulls in one of the columns has no frame. */
  frames: { page: number; extents: Extent[] }[];
}

type Ends = Extent<number | string>;

function widen(before: Ends | undefined, { values, nulls, type }: BatchColumn): Ends | undefined {
  let ends = before;
  for (let row = 0; row < nulls.length; row++) {
    const stored = values[row];
    const value = typeof stored === 'string' && !isNumeric(type) ? stored : Number(stored);
    if (nulls[row] || (typeof value === 'number' && !Number.isFinite(value))) continue;
    ends ??= { low: value, high: value };
    if (value < ends.low) ends.low = value;
    if (value > ends.high) ends.high = value;
  }
  return ends;
}

function label(value: number | string, { type, scale }: Column): string {
  if (typeof value === 'string') return value;
  if (type === 'boolean') return String(value === 1);
  if (isNumeric(type)) return String(value);
  const instant = new Date(type === 'date' ? value * DAY_MILLISECONDS : value / 10 ** (scale - 3)).toISOString();
  return instant.slice(type === 'time' ? 11 : 0, type === 'date' ? 10 : 19);
}

/** Text has no distances, so the values that bound pages stand evenly spaced. */
function axisOf(column: Column, pages: readonly Ends[]): { axis: Axis; extents: Extent[] } {
  const values = [...new Set(pages.flatMap(({ low, high }) => [low, high]))].sort((a, b) => (a < b ? -1 : 1));
  const places = new Map(values.map((value, rank) => [value, typeof value === 'string' ? rank : value]));
  const extentOf = ({ low, high }: Ends): Extent => ({ low: places.get(low) ?? 0, high: places.get(high) ?? 0 });
  const [low = '', high = ''] = [values.at(0), values.at(-1)];
  return {
    axis: { name: column.name, extent: extentOf({ low, high }), ends: [label(low, column), label(high, column)] },
    extents: pages.map(extentOf),
  };
}

export async function measureFrames(table: Table, names: readonly string[]): Promise<Frames> {
  const framed: { page: number; ends: Ends[] }[] = [];
  for (let page = 0; page === 0 || page < table.pageCount; page++) {
    let ends: (Ends | undefined)[] = names.map(() => undefined);
    for await (const { columns } of table.scan({ columns: names, pages: { start: page, end: page + 1 } })) {
      ends = ends.map((before, axis) => widen(before, columns[axis]));
    }
    if (ends.every((found) => found !== undefined)) framed.push({ page, ends });
  }
  const measured = names
    .flatMap((name) => table.columns.filter((column) => column.name === name))
    .map((column, axis) =>
      axisOf(
        column,
        framed.map(({ ends }) => ends[axis]),
      ),
    );
  return {
    axes: measured.map(({ axis }) => axis),
    frames: framed.map(({ page }, index) => ({ page, extents: measured.map(({ extents }) => extents[index]) })),
  };
}
