// The uncompressed R-tree that the compressed one is measured against: full pages, packed by STR, with exact values.
import { type Box, centreOf, type Entry, FINITE, frameOf } from '../indexes/rtree/box.js';
import type { Shape } from '../indexes/rtree/shape.js';
import { BLOCK_OVERHEAD } from '../store/block.js';

/** A closed range for each column, if it is restricted. */
export type Window = readonly (readonly [number, number] | undefined)[];

const HEAD_BYTES = 4;
const POINTER_BYTES = 4;

/** Each entry's pointer, and then its low and high edge in each column. They are NaN where it has no finite value. */
function flatten(node: readonly Entry[]): Float64Array {
  const edges = (box: Box) =>
    box.flatMap(({ kinds, low, high }) => (kinds & FINITE ? [low, high] : [Number.NaN, Number.NaN]));
  return Float64Array.from(node.flatMap(({ pointer, box }) => [pointer, ...edges(box)]));
}

function addOverlapping(node: Float64Array, window: Window, pointers: number[]): void {
  for (let entry = 0; entry < node.length; entry += 1 + 2 * window.length) {
    let overlaps = true;
    for (let column = 0, at = entry + 1; overlaps && column < window.length; column++, at += 2) {
      const range = window[column];
      overlaps = range === undefined || (node[at] <= range[1] && node[at + 1] >= range[0]);
    }
    if (overlaps) pointers.push(node[entry]);
  }
}

/** Four bytes if every value is a 32-bit integer or float, and otherwise eight. Nulls are free. */
function coordinateBytes(rows: readonly Entry[], column: number, integral: boolean): number {
  const isNarrow = (value: number): boolean => value === (integral ? value | 0 : Math.fround(value));
  return rows.every(({ box }) => box[column].kinds !== FINITE || isNarrow(box[column].low)) ? 4 : 8;
}

function tile(entries: readonly Entry[], [columns, ...rest]: Shape['dimensions'], capacity: number): Entry[][] {
  const sorted = entries
    .map((entry) => ({ entry, centre: centreOf(entry.box, columns) }))
    .sort((left, right) => left.centre - right.centre || 0)
    .map(({ entry }) => entry);
  const pages = Math.ceil(entries.length / capacity);
  const size = capacity * Math.ceil(pages / Math.ceil(pages ** (1 / (rest.length + 1))));
  const slabs = Array.from({ length: Math.ceil(entries.length / size) }, (_, at) =>
    sorted.slice(at * size, (at + 1) * size),
  );
  return rest.length === 0 ? slabs : slabs.flatMap((slab) => tile(slab, rest, capacity));
}

export class PlainRtree {
  readonly bytes: number = 0;
  /** From the leaves up. An inner entry points to a node of the level below. */
  private readonly levels: Float64Array[][] = [];

  /** There must be rows. */
  constructor(rows: readonly Entry[], { dimensions, integral, pageSize }: Shape) {
    const widths = integral.map((whole, column) => coordinateBytes(rows, column, whole));
    const leafBytes = widths.reduce((sum, width) => sum + width, POINTER_BYTES);
    const innerBytes = dimensions.reduce((sum, [column]) => sum + 2 * widths[column], POINTER_BYTES);
    let entries = rows;
    do {
      const entryBytes = entries === rows ? leafBytes : innerBytes;
      const nodes = tile(entries, dimensions, Math.max(Math.floor((pageSize - HEAD_BYTES) / entryBytes), 4));
      this.levels.push(nodes.map(flatten));
      this.bytes += nodes.length * (BLOCK_OVERHEAD + HEAD_BYTES) + entries.length * entryBytes;
      entries = nodes.map((node, pointer) => ({ box: frameOf(node), pointer, length: 0 }));
    } while (entries.length > 1);
  }

  get pages(): number {
    return this.levels.reduce((sum, nodes) => sum + nodes.length, 0);
  }

  search(window: Window): { ids: number[]; pagesRead: number } {
    let pointers = [0];
    let pagesRead = 0;
    for (const nodes of this.levels.toReversed()) {
      pagesRead += pointers.length;
      const below: number[] = [];
      for (const at of pointers) addOverlapping(nodes[at], window, below);
      pointers = below;
    }
    return { ids: pointers, pagesRead };
  }
}
