// The uncompressed R-tree that the compressed one is measured against: full pages, packed by STR, with exact values.
import { type Box, centreOf, type Entry, FINITE, frameOf } from '../indexes/rtree/box.js';
import type { Shape } from '../indexes/rtree/shape.js';
import { BLOCK_OVERHEAD } from '../store/block.js';

/** A closed range for each column, if it is restricted. */
export type Window = readonly (readonly [number, number] | undefined)[];

const HEAD_BYTES = 4;
const POINTER_BYTES = 4;

function overlaps(box: Box, window: Window): boolean {
  return window.every((range, column) => {
    const { kinds, low, high } = box[column];
    return range === undefined || (kinds & FINITE && low <= range[1] && high >= range[0]);
  });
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
  private readonly levels: Entry[][][] = [];

  /** There must be rows. */
  constructor(rows: readonly Entry[], { dimensions, integral, pageSize }: Shape) {
    const widths = integral.map((whole, column) => coordinateBytes(rows, column, whole));
    const leafBytes = widths.reduce((sum, width) => sum + width, POINTER_BYTES);
    const innerBytes = dimensions.reduce((sum, [column]) => sum + 2 * widths[column], POINTER_BYTES);
    let entries = rows;
    do {
      const entryBytes = entries === rows ? leafBytes : innerBytes;
      const nodes = tile(entries, dimensions, Math.max(Math.floor((pageSize - HEAD_BYTES) / entryBytes), 4));
      this.levels.push(nodes);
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
      pointers = pointers.flatMap((at) =>
        nodes[at].filter(({ box }) => overlaps(box, window)).map(({ pointer }) => pointer),
      );
    }
    return { ids: pointers, pagesRead };
  }
}
