// Every order is one scheme: sort on a dimension, cut the rows into slabs, and order each slab on the next.
import { Arena } from '../kernels/arena.js';
import type { Order } from '../types.js';
import { coordinateOf, type KeyColumn } from './keys.js';
import type { Direction } from './merge.js';
import { keyOf, type RowList } from './row-list.js';
import { sortRows, sortView } from './sorter.js';
import type { Workspace } from './workspace.js';

export type SortOrder = Exclude<Order, 'input'>;

export interface Arrangement {
  order: SortOrder;
  /** GBPack's variant whose pages do not overlap. */
  quality: boolean;
  /** A dimension is a column, or the levels of a hierarchy from the top down. */
  dimensions: KeyColumn[][];
  /** What a row is expected to take in a page, apart from its key; and each dimension, where no frame says. */
  otherBits: number;
  dimensionBits: number[];
  pageSize: number;
}

/** Rows in their final order. */
export interface Strip {
  rows: RowList;
  /** No page may hold rows of both this strip and the one before. */
  startsPage: boolean;
  /** If set, pages should end only where the key changes from this part on. */
  cutPart?: number;
}

export class Partitioner {
  private readonly workspace: Workspace;
  private readonly arena: Arena;
  private readonly arrangement: Arrangement;
  /** Each dimension's first part of the key, and then the number of parts. */
  private readonly parts = [0];
  private readonly descending: boolean[];
  private rowsPerPage = 0;

  constructor(workspace: Workspace, arrangement: Arrangement) {
    this.workspace = workspace;
    this.arena = new Arena(workspace.heap);
    this.arrangement = arrangement;
    for (const dimension of arrangement.dimensions)
      this.parts.push(this.parts[this.parts.length - 1] + dimension.length);
    this.descending = arrangement.dimensions.map(() => false);
  }

  /** `rows` are sorted on `dimension` already. */
  async *strips(rows: RowList, dimension = 0): AsyncGenerator<Strip> {
    const { order, quality, dimensions } = this.arrangement;
    const next = dimension + 1;
    if (order === 'btree' || next === dimensions.length) {
      yield { rows, startsPage: order === 'str' || quality, cutPart: quality ? this.parts[dimension] : undefined };
      return;
    }
    // Where no page has to start with a strip, rows in memory need not be handed on in many small ones.
    if (rows.whole && order !== 'str' && !quality) {
      this.arrangeInPlace(rows, dimension);
      yield { rows, startsPage: false };
      return;
    }
    for (const { slab, direction } of this.slabs(rows, dimension)) {
      const sorted = await sortRows(this.workspace, slab, direction);
      yield* this.strips(sorted.rows, next);
      sorted.release();
      await this.workspace.pause();
    }
  }

  private arrangeInPlace(rows: RowList, dimension: number): void {
    if (dimension + 1 === this.arrangement.dimensions.length) return;
    for (const { slab, direction } of this.slabs(rows, dimension)) {
      for (const view of slab.views()) sortView(this.arena, view, direction);
      this.arrangeInPlace(slab, dimension + 1);
    }
  }

  /** The slabs of a dimension, each with the way to sort it on the next. */
  private *slabs(rows: RowList, dimension: number): Generator<{ slab: RowList; direction: Direction }> {
    const { order } = this.arrangement;
    const next = dimension + 1;
    const ends =
      order === 'gray'
        ? this.valueStarts(rows, dimension)
        : order === 'str'
          ? this.tileStarts(rows, dimension)
          : this.packedStarts(rows, dimension);
    let from = 0;
    for (const to of ends) {
      const direction = { part: this.parts[next], descending: this.descending[next] };
      // Turning round lets a page run on from the end of one slab into the nearby start of the next.
      if (order !== 'str') this.descending[next] = !this.descending[next];
      yield { slab: rows.slice(from, to), direction };
      from = to;
    }
  }

  /** The pages that the rows would fill if all shared one frame. */
  private estimatePages(rows: RowList): number {
    const { heap } = this.workspace;
    const { dimensions, dimensionBits, otherBits, pageSize } = this.arrangement;
    const frame = dimensions.map(() => ({ low: Infinity, high: -Infinity }));
    for (const { entries, count } of rows.views()) {
      for (const [index, [{ reading }]] of dimensions.entries()) {
        const [low, high] = [false, true].map((greatest) =>
          heap.kernels.findExtremePart(entries, count, this.parts[index], greatest),
        );
        if (low === 0) continue;
        frame[index].low = Math.min(frame[index].low, coordinateOf(heap, low, reading));
        frame[index].high = Math.max(frame[index].high, coordinateOf(heap, high, reading));
      }
    }
    const widths = frame.map(({ low, high }, index) =>
      high >= low && dimensions[index].length === 1
        ? Math.min(Math.ceil(Math.log2(high - low + 1)), 64)
        : dimensionBits[index],
    );
    return Math.max(1, (rows.count * widths.reduce((sum, width) => sum + width, otherBits)) / (8 * pageSize));
  }

  private valueAt(rows: RowList, index: number, dimension: number): string {
    const [view] = rows.slice(index, index + 1).views();
    return keyOf(this.workspace.heap, view, 0, this.parts[dimension], this.parts[dimension + 1]);
  }

  /** Closes in on where a value begins or ends, between a row that holds it and one that does not. */
  private edgeOf(
    rows: RowList,
    dimension: number,
    holder: number,
    stranger: number,
  ): { inside: number; outside: number } {
    if (Math.abs(stranger - holder) === 1) return { inside: holder, outside: stranger };
    const value = this.valueAt(rows, holder, dimension);
    let [inside, outside] = [holder, stranger];
    // Doubling steps keep the search short for a rare value.
    for (let step = 1; Math.abs(outside - inside) > 1; step *= 2) {
      const probe = inside + Math.sign(outside - inside) * Math.min(step, Math.floor(Math.abs(outside - inside) / 2));
      if (this.valueAt(rows, probe, dimension) === value) inside = probe;
      else outside = probe;
    }
    return { inside, outside };
  }

  /** Each of these gives where every slab but the first starts, and then the end. Gray: a slab for each value. */
  private *valueStarts(rows: RowList, dimension: number): Generator<number> {
    for (let start = 0; start < rows.count; ) {
      start = this.edgeOf(rows, dimension, start, rows.count).outside;
      yield start;
    }
  }

  /** STR: equal slabs of whole pages, wherever the cuts fall. */
  private tileStarts(rows: RowList, dimension: number): number[] {
    if (dimension === 0) this.rowsPerPage = Math.max(1, Math.floor(rows.count / this.estimatePages(rows)));
    const pages = Math.ceil(rows.count / this.rowsPerPage);
    const slabs = Math.ceil(pages ** (1 / (this.arrangement.dimensions.length - dimension)));
    const size = this.rowsPerPage * Math.ceil(pages / slabs);
    return Array.from({ length: Math.ceil(rows.count / size) }, (_, slab) => Math.min((slab + 1) * size, rows.count));
  }

  /** GBPack: equal slabs, with each cut lowered to the first row of its value. */
  private packedStarts(rows: RowList, dimension: number): number[] {
    const slabs = Math.min(
      Math.floor(this.estimatePages(rows) ** (1 / (this.arrangement.dimensions.length - dimension))),
      rows.count,
    );
    const cuts = Array.from(
      { length: slabs - 1 },
      (_, cut) => this.edgeOf(rows, dimension, Math.floor(((cut + 1) * rows.count) / slabs), -1).inside,
    );
    return [...new Set([...cuts, rows.count])].filter((start) => start > 0);
  }
}
