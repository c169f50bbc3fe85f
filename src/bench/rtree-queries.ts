// The papers' three kinds of query, each around one of the table's rows, so that it goes where the data is.
import { BEFORE_PARTS, NULL_PART, partOf } from '../indexes/key-part.js';
import type { KeyQuery } from '../indexes/kind.js';
import { centreOf, type Entry, FINITE, frameOf } from '../indexes/rtree/box.js';
import type { Shape } from '../indexes/rtree/shape.js';
import { keyOf } from '../query/keys.js';
import type { Window } from './plain-rtree.js';
import { repeatableRandom } from './synthetic.js';

export interface QuerySet {
  kind: 'point' | 'partial' | 'window';
  /** A window's share of the volume that the rows span. */
  volume?: number;
  windows: Window[];
}

const QUERIES = 100;
const VOLUMES = [0.0001, 0.001, 0.01, 0.1];

/** `reach` gives half the window's side in a dimension, if it is restricted. It finds the rectangles that it touches. */
export function windowsAround(
  rows: readonly Entry[],
  { dimensions }: Shape,
  reach: (dimension: number, query: number) => number | undefined,
): Window[] {
  const random = repeatableRandom();
  const located = rows.filter(({ box }) => box.every(({ kinds }) => kinds === FINITE));
  return Array.from({ length: located.length && QUERIES }, (_, query) => {
    const { box } = located[Math.floor(random() * located.length)];
    return dimensions.flatMap((columns, dimension): Window => {
      const half = reach(dimension, query);
      if (half === undefined) return columns.map(() => undefined);
      const [low, high] = [centreOf(box, columns) - half, centreOf(box, columns) + half];
      if (columns.length === 1) return [[low, high]];
      return [
        [-Infinity, high],
        [low, Infinity],
      ];
    });
  });
}

export function querySets(rows: readonly Entry[], shape: Shape): QuerySet[] {
  const frame = frameOf(rows);
  const sides = shape.dimensions.map(([column]) => frame[column].high - frame[column].low);
  const count = sides.length;
  const sets: QuerySet[] = [
    { kind: 'point', windows: windowsAround(rows, shape, () => 0) },
    { kind: 'partial', windows: windowsAround(rows, shape, (at, query) => (at === query % count ? 0 : undefined)) },
    ...VOLUMES.map((volume) => ({
      kind: 'window' as const,
      volume,
      windows: windowsAround(rows, shape, (at) => (sides[at] * volume ** (1 / count)) / 2),
    })),
  ];
  return sets.filter(({ kind, windows }) => windows.length > 0 && (kind !== 'partial' || count > 1));
}

export function keyQueryOf(window: Window, { integral }: Shape): KeyQuery {
  return window.map((range, column) => {
    if (range === undefined) return undefined;
    const keyAt = (edge: number, round: (edge: number) => number): bigint =>
      integral[column] ? BigInt(round(edge)) : (keyOf(edge) as bigint);
    const start = range[0] === -Infinity ? BEFORE_PARTS : partOf(keyAt(range[0], Math.ceil));
    const end = range[1] === Infinity ? NULL_PART : partOf(keyAt(range[1], Math.floor) + 1n);
    return start < end ? [{ start, end, point: false }] : [];
  });
}
