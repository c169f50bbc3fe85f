import type { CellSource, Cells } from '../columns/form-set.js';
import type { Bookmarks, Dimension, Framing, Presence, Window } from '../encodings/reading.js';
import { checkStored } from '../errors.js';
import type { Kernels } from '../kernels/exports.js';
import type { Address, Heap } from '../kernels/heap.js';
import { Scratch } from '../kernels/scratch.js';
import type { Page } from './page.js';
import type { ColumnLayout, SegmentLayout } from './segment-layout.js';

/** Deeper than any chain that a writer makes, so that only a cycle reaches it. */
const MAX_DEPTH = 200;

/** A vector decoded for the window's present position, from slot `from` on. */
interface Decoded {
  stamp: number;
  from: number;
  address: Address;
}

/** Cells whose text is still codes into a dimension table. */
export interface CodedCells extends Pick<Cells, 'forms' | 'selectors'> {
  dimension: Dimension;
  codes: Address;
}

/** Cells whose numbers or codes are still packed. The rows in view start at the frame's value number `first`. */
export interface FramedCells extends Pick<Cells, 'forms' | 'selectors'> {
  framing: Framing;
  frame: Address;
  first: number;
}

type Layout = Pick<SegmentLayout, 'columns' | 'fieldColumns' | 'streams'>;

const NO_LAYOUT: Layout = { columns: [], fieldColumns: 0, streams: [] };

/** Decodes, on demand and once each, the vectors that some rows of a page need. */
export class PageWindow implements Window, CellSource {
  readonly heap: Heap;
  readonly kernels: Kernels;
  rows = 0;
  to = 0;
  bookmarks: Bookmarks | undefined;
  private from = 0;
  private wholePage = false;
  private layout = NO_LAYOUT;
  private page: Page | undefined;
  private sections: Address = 0;
  private readonly scratch: Scratch;
  private stamp = 0;
  private depth = 0;
  private readonly streams: Decoded[] = [];
  private readonly texts: Decoded[] = [];

  constructor(heap: Heap) {
    this.heap = heap;
    this.kernels = heap.kernels;
    this.scratch = new Scratch(heap);
  }

  /** With `wholePage`, vectors are decoded for all rows, and kept while the window stays on the page. */
  moveTo(layout: Layout, page: Page, from: number, to: number, wholePage: boolean): void {
    this.from = from;
    this.depth = 0;
    if (wholePage && page === this.page && layout === this.layout) return;
    this.forget();
    this.layout = layout;
    this.page = page;
    this.sections = page.sections / 4;
    this.wholePage = wholePage;
    this.rows = page.rows;
    this.to = wholePage ? page.rows : to;
  }

  forget(): void {
    this.scratch.reset();
    this.stamp++;
    this.page = undefined;
  }

  cells(column: number): Cells | undefined {
    return column < this.layout.fieldColumns ? this.cellsOf(column) : undefined;
  }

  /** As i64, in a segment that has them. */
  rowNumbers(): Address {
    return this.cellsOf(this.layout.fieldColumns).numbers;
  }

  /** Undefined unless the column has a dimension table, and no numbers. */
  codedCells(column: number): CodedCells | undefined {
    if (column >= this.layout.fieldColumns) return undefined;
    const { forms, selectors, numbers, text } = this.layout.columns[column];
    if (text?.dimension === undefined || numbers >= 0) return undefined;
    const codes = this.stream(text.dimension.codes, this.from);
    return {
      forms,
      dimension: text.dimension,
      codes,
      selectors: selectors < 0 ? 0 : this.stream(selectors, this.from),
    };
  }

  /** Undefined unless the column has numbers, and they lie in a frame. */
  framedNumbers(column: number): FramedCells | undefined {
    return column < this.layout.fieldColumns ? this.framed(column, this.layout.columns[column].numbers) : undefined;
  }

  /** Undefined unless the column has coded cells, and a frame holds the codes themselves. */
  framedCodes(column: number): (FramedCells & Pick<CodedCells, 'dimension'>) | undefined {
    if (column >= this.layout.fieldColumns) return undefined;
    const { numbers, text } = this.layout.columns[column];
    if (text?.dimension === undefined || numbers >= 0) return undefined;
    const cells = this.framed(column, text.dimension.codes);
    return cells?.framing.direct ? Object.assign(cells, { dimension: text.dimension }) : undefined;
  }

  lineEnds(): Cells {
    return this.cellsOf(this.layout.columns.length - 1);
  }

  allocate(bytes: number): Address {
    return this.scratch.allocate(bytes);
  }

  section(index: number): Address {
    return this.heap.u32[this.sections + index];
  }

  sectionLength(index: number): number {
    return this.section(index + 1) - this.section(index);
  }

  stream(id: number, from: number): Address {
    this.streams[id] ??= { stamp: 0, from: 0, address: 0 };
    const decoded = this.streams[id];
    if (decoded.stamp !== this.stamp || decoded.from > from) {
      const { reader, presence } = this.layout.streams[id];
      const start = this.enter(from);
      const values = reader.read(this, start);
      if (presence) this.kernels.zeroHoles(values, this.mask(presence, start), this.to - start);
      this.leave(decoded, start, values);
    }
    return decoded.address + 8 * (from - decoded.from);
  }

  mask(presence: Presence | undefined, from: number): Address {
    if (presence === undefined) return 0;
    const mask = this.allocate(this.to - from);
    this.kernels.selectMask(this.stream(presence.selector, from), this.to - from, presence.table, presence.size, mask);
    return mask;
  }

  text(column: number, from: number): Address {
    const reader = this.layout.columns[column]?.text;
    checkStored(reader !== undefined, 'a column shares text with one that has none');
    this.texts[column] ??= { stamp: 0, from: 0, address: 0 };
    const decoded = this.texts[column];
    if (decoded.stamp !== this.stamp || decoded.from > from) {
      const start = this.enter(from);
      this.leave(decoded, start, reader.read(this, start));
    }
    return decoded.address + 8 * (from - decoded.from);
  }

  private cellsOf(column: number): Cells {
    const { forms, selectors, numbers, text }: ColumnLayout = this.layout.columns[column];
    // Numbers and text come first: they may need the forms of their whole block, which then serve for all.
    const cells = {
      forms,
      numbers: numbers < 0 ? 0 : this.stream(numbers, this.from),
      texts: text ? this.text(column, this.from) : 0,
      selectors: 0,
    };
    if (selectors >= 0) cells.selectors = this.stream(selectors, this.from);
    return cells;
  }

  private framed(column: number, stream: number): FramedCells | undefined {
    const framing = stream < 0 ? undefined : this.layout.streams[stream].reader.framing;
    if (framing === undefined) return undefined;
    const { forms, selectors } = this.layout.columns[column];
    return {
      forms,
      selectors: selectors < 0 ? 0 : this.stream(selectors, this.from),
      framing,
      frame: this.section(framing.section),
      first: this.from,
    };
  }

  private enter(from: number): number {
    checkStored(++this.depth < MAX_DEPTH, 'columns depend on each other in a cycle');
    return this.wholePage ? 0 : from;
  }

  private leave(decoded: Decoded, from: number, address: Address): void {
    this.depth--;
    decoded.stamp = this.stamp;
    decoded.from = from;
    decoded.address = address;
  }
}
