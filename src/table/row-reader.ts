// Reads the rows that a selection wants, in stored order, and decodes little of the others.
import type { CellSource } from '../columns/form-set.js';
import type { Address } from '../kernels/heap.js';
import type { Criteria, FilterOptions, RowFilter } from '../query/filter.js';
import { BY } from '../store/file-reader.js';
import { readingAhead } from '../store/read-ahead.js';
import { ascendingColumns } from '../store/stored-order.js';
import type { Cursor } from './cursor.js';
import type { IndexSearch } from './index-search.js';
import { PickedRows } from './picked-rows.js';
import { overlap, type RowRange } from './selection.js';

/** What a row must meet, in terms that can be sent to a thread. */
export interface RowTest extends FilterOptions {
  criteria?: Criteria;
  /** Of a sorted file's row numbers. */
  numbers?: RowRange;
}

export interface View {
  source: CellSource;
  rows: number;
  /** Where the first is stored, and how far after it the others are, unless they follow it. */
  first: number;
  slots?: Int32Array;
  /** A sorted file's row numbers, as i64. */
  numbers(): Address;
}

/** Across a wider gap, decoding the rows between costs more than starting anew. */
const MAX_GAP = 256;

/** Importing a module again takes longer than looking up a key. */
let filters: typeof import('../query/filter.js') | undefined;
let indexSearch: typeof import('./index-search.js') | undefined;

function clustersOf(slots: Int32Array): Int32Array[] {
  const clusters: Int32Array[] = [];
  for (let from = 0, to = 1; to <= slots.length; to++) {
    if (to < slots.length && slots[to] - slots[to - 1] <= MAX_GAP) continue;
    clusters.push(slots.subarray(from, to));
    from = to;
  }
  return clusters;
}

export class RowReader {
  private readonly cursor: Cursor;
  private readonly filter: RowFilter | undefined;
  private readonly numbers: RowRange | undefined;
  /** The row numbers not yet met. */
  private missing: number;
  private search: IndexSearch | undefined;

  constructor(cursor: Cursor, filter?: RowFilter, numbers?: RowRange, search?: IndexSearch) {
    this.cursor = cursor;
    this.search = search;
    this.filter = filter;
    this.numbers = numbers;
    this.missing = numbers ? numbers.end - numbers.start : Infinity;
  }

  /** A thread that is handed its candidates needs no `indexes`. */
  static async open(cursor: Cursor, { criteria, numbers, shortcuts }: RowTest, indexes = true): Promise<RowReader> {
    if (criteria) filters ??= await import('../query/filter.js');
    const filter = criteria && (await filters?.compileFilter(cursor, criteria, { shortcuts }));
    const reader = new RowReader(cursor, filter, numbers);
    if (filter && indexes && shortcuts !== false && cursor.file.root.indexes.length > 0) {
      indexSearch ??= await import('./index-search.js');
      reader.search = await indexSearch.prepareSearch(cursor, filter.condition);
    }
    return reader;
  }

  /** The parts of a range that may hold wanted rows: by an index, by bisection, and by the pages' bounds. */
  candidates(range: RowRange): RowRange[] {
    const { filter } = this;
    if (filter === undefined || range.start >= range.end) return range.start < range.end ? [range] : [];
    const sortedBy = ascendingColumns(this.cursor.file.order);
    const bisect = (): RowRange => overlap(range, sortedBy.length > 0 ? filter.narrow(sortedBy) : range);
    const { ranges, scattered } = this.search?.(bisect) ?? { ranges: [bisect()], scattered: false };
    const parts = ranges.map((part) => overlap(part, range)).filter(({ start, end }) => start < end);
    // Bounds seldom rule out a page that holds one of an index's rows, and take longer to load than to test those.
    return scattered ? parts : parts.flatMap((part) => this.withinBounds(filter, part));
  }

  /** Hands each view to `use`, and yields what that returns. The cursor may be used for other reads in between. */
  *read<T>(ranges: Iterable<RowRange>, batchRows: number, use: (view: View) => T): Generator<T> {
    const { cursor } = this;
    for (const { start, end } of readingAhead(cursor.file, ranges)) {
      if (this.missing <= 0) return;
      for (let row = start; row < end && this.missing > 0; ) {
        const first = row;
        let clusters: Int32Array[] = [];
        yield* cursor.read(first, Math.min(batchRows, end - first), (source, rows): T[] => {
          row += rows;
          const slots = this.passing(source, rows);
          if (slots === undefined || slots.length === rows) {
            return [use({ source, rows, first, numbers: () => cursor.rowNumbers() })];
          }
          if (slots.length * MAX_GAP >= 2 * rows) return [use(this.pick(source, first, slots))];
          clusters = clustersOf(slots);
          return [];
        });
        for (const cluster of clusters) {
          const slots = cluster.map((slot) => slot - cluster[0]);
          const from = first + cluster[0];
          yield cursor.read(from, slots[slots.length - 1] + 1, (source) => use(this.pick(source, from, slots)));
        }
      }
    }
  }

  close(): void {
    this.filter?.release();
  }

  private withinBounds(filter: RowFilter, { start, end }: RowRange): RowRange[] {
    const ranges: RowRange[] = [];
    for (let row = start; row < end; ) {
      this.cursor.trim();
      const segment = this.cursor.file.segment(BY.row, row);
      for (const [index, page] of segment.pages.entries()) {
        const first = segment.firstRow + page.firstRow;
        const part = { start: Math.max(first, start), end: Math.min(first + page.rows, end) };
        if (part.start >= part.end || !filter.mayMatch(segment, index)) continue;
        const previous = ranges.at(-1);
        if (previous?.end === part.start) previous.end = part.end;
        else ranges.push(part);
      }
      row = segment.firstRow + segment.rows;
    }
    return ranges;
  }

  /** Undefined if there is nothing to test. */
  private passing(source: CellSource, rows: number): Int32Array | undefined {
    const { heap } = this.cursor.speller;
    const numbered = this.numbers && this.numberedSlots(this.numbers, rows);
    if (this.filter === undefined || numbered?.length === 0) return numbered;
    const { count, slots } = this.filter.select(source, rows);
    const matches = heap.i32.slice(slots / 4, slots / 4 + count);
    if (numbered === undefined) return matches;
    const wanted = new Set(numbered);
    return matches.filter((slot) => wanted.has(slot));
  }

  private numberedSlots({ start, end }: RowRange, rows: number): Int32Array {
    const { speller } = this.cursor;
    const numbers = this.cursor.rowNumbers();
    speller.reset();
    const slots = speller.allocate(4 * rows);
    const count = speller.heap.kernels.findNumbered(numbers, rows, start, end, slots);
    this.missing -= count;
    return speller.heap.i32.slice(slots / 4, slots / 4 + count);
  }

  private pick(source: CellSource, first: number, slots: Int32Array): View {
    const { cursor } = this;
    const picked = new PickedRows(cursor.speller.heap, cursor.pickScratch(), source, slots);
    return { source: picked, rows: slots.length, first, slots, numbers: () => picked.pick(cursor.rowNumbers()) };
  }
}
