import type { Field, Schema } from '../arrow/field.js';
import { decodeSchema } from '../arrow/schema-reader.js';
import { type Evidence, type Reading, readingOf } from '../columns/evidence.js';
import type { CellSource, Respelling } from '../columns/form-set.js';
import { BLOCK_ROWS, BOOKMARK, type Bookmarks } from '../encodings/reading.js';
import { checkStored } from '../errors.js';
import { asValues } from '../export/respell.js';
import { Speller } from '../export/speller.js';
import { columnNames } from '../ingest/column-names.js';
import type { Address, Heap } from '../kernels/heap.js';
import { Scratch } from '../kernels/scratch.js';
import type { Page } from '../page/page.js';
import type { ProbeList } from '../page/probes.js';
import type { SegmentLayout } from '../page/segment-layout.js';
import { PageWindow } from '../page/window.js';
import type { Description } from '../store/description.js';
import { inPages } from '../store/failure.js';
import { BY, type CacheBudget, FileReader } from '../store/file-reader.js';
import type { RemoteFile } from '../store/remote/protocol.js';
import type { PageEntry } from '../store/segment-blocks.js';
import type { ByteSource } from '../store/source.js';
import { lastAtMost } from '../store/tree.js';
import type { IndexSet } from './index-set.js';
import { LinePage } from './line-page.js';

export interface TableColumn extends Reading {
  index: number;
  name: string;
  /** Spells its cells as values. */
  respelling: Respelling;
  /** Its type, if the input declared one. */
  field: Field | undefined;
}

/** Plain data from which another thread makes a cursor, for as long as this one is open. */
export interface CursorHandle {
  source: RemoteFile | { descriptor: number; name: string };
  end: number;
  evidence: Evidence[];
}

interface Sought {
  layout: SegmentLayout | undefined;
  entry: PageEntry;
  page: Page;
  slot: number;
  /** Null if the page has none. The cache takes each request for another read of the page, so it gets only one. */
  bookmarks: Bookmarks | null | undefined;
}

/** About as many cells as keep a batch's vectors in the processor's cache. */
const BATCH_CELLS = 16_384;
const MAX_BATCH_ROWS = 2048;

export function tableColumns(
  { dialect, names, typed }: Description,
  evidence: readonly Evidence[],
): { schema: Schema | undefined; columns: TableColumn[] } {
  const readings = evidence.map(readingOf);
  const schema = typed && decodeSchema(typed.schema);
  checkStored(!typed || schema?.fields.length === readings.length, 'its schema does not match its columns');
  for (const [index, field] of schema?.fields.entries() ?? []) field.name = names[index] ?? '';
  const columns = columnNames(names, readings.length).map((name, index) => ({
    ...readings[index],
    index,
    name,
    respelling: asValues(dialect, readings[index]),
    field: schema?.fields[index],
  }));
  return { schema, columns };
}

/** Pages hold about as many rows each, so a guess is mostly right, and spares a bisection its mispredictions. */
function pageIndexOf(pages: readonly PageEntry[], row: number): number {
  const last = pages[pages.length - 1];
  const guess = row >= last.firstRow ? pages.length - 1 : Math.floor((row * (pages.length - 1)) / last.firstRow);
  const { firstRow, rows } = pages[guess];
  return row >= firstRow && row < firstRow + rows ? guess : lastAtMost(pages.length, (at) => pages[at].firstRow, row);
}

/** Puts rows in view, by their numbers. */
export class Cursor {
  readonly file: FileReader;
  readonly columns: TableColumn[];
  readonly schema: Schema | undefined;
  readonly speller: Speller;
  /** How many rows the last `moveTo` put in view. */
  rows = 0;
  /** Set by `indexesOf`. */
  indexes: IndexSet | undefined;
  private readonly window: PageWindow;
  private readonly linePage: LinePage;
  private picked: Scratch | undefined;
  private readonly hasBins: boolean;
  private sought: Sought | undefined;
  private page = { number: 0, firstRow: 0, rows: 0 };

  /** `end` names a commit, by where it ends. The default is the last. `evidence` gives a part its dataset's types. */
  constructor(heap: Heap, source: ByteSource, budget: CacheBudget, end?: number, evidence?: Evidence[]) {
    this.file = new FileReader(heap, source, budget, end, evidence);
    ({ schema: this.schema, columns: this.columns } = tableColumns(this.file.description, this.file.evidence));
    this.hasBins = this.file.description.level === 'default';
    this.speller = new Speller(heap);
    this.window = new PageWindow(heap);
    this.linePage = new LinePage(heap, this.file.description.dialect, this.columns);
  }

  /** The most rows to put in view at a time, when reading this many columns. */
  static batchRows(columns: number): number {
    return Math.min(Math.ceil(BATCH_CELLS / (columns + 1) / BLOCK_ROWS) * BLOCK_ROWS, MAX_BATCH_ROWS);
  }

  /** Views up to `limit` rows from `row` on, as far as its page goes. What was in view before is gone. */
  moveTo(row: number, limit: number): CellSource {
    this.seek(row);
    return this.view(limit);
  }

  /** Loads a row's page, for `view` or `probe`. Gives no layout for a page of lines. What was in view is gone. */
  seek(row: number): SegmentLayout | undefined {
    const { file, page: current } = this;
    this.trim();
    const segment = file.segment(BY.row, row);
    const index = pageIndexOf(segment.pages, row - segment.firstRow);
    const entry = segment.pages[index];
    current.number = segment.firstPage + index;
    current.firstRow = segment.firstRow + entry.firstRow;
    current.rows = entry.rows;
    const { layout } = file.contents(segment);
    const page = file.pages.get(entry, segment.origin, layout ? layout.sectionCount : 1);
    this.sought = { layout, entry, page, slot: row - current.firstRow, bookmarks: undefined };
    return layout;
  }

  /** Views up to `limit` rows from the one that was sought. */
  view(limit: number): CellSource {
    const { layout, page, slot } = this.sought as Sought;
    this.rows = Math.min(limit, page.rows - slot);
    if (layout === undefined) {
      this.linePage.moveTo(page, slot);
      return this.linePage;
    }
    this.window.bookmarks = this.rows <= BOOKMARK.rows ? this.bookmarks() : undefined;
    this.window.moveTo(layout, page, slot, slot + this.rows, this.file.description.level === 'best');
    return this.window;
  }

  /** Reads some streams at the row that was sought. */
  probe({ list, count }: ProbeList): void {
    const { page, slot } = this.sought as Sought;
    const marks = this.bookmarks();
    const { kernels } = this.speller.heap;
    kernels.probeStreams(list, count, page.sections, page.rows, slot, marks?.address ?? 0, marks?.stride ?? 0);
  }

  /** Keeps the caches within their budgets. What was in view may be gone. */
  trim(): void {
    if (this.file.trim()) this.window.forget();
  }

  /** The numbers of a sorted file's rows in view, as i64. */
  rowNumbers(): Address {
    return this.window.rowNumbers();
  }

  /** Memory for the rows picked from those in view. */
  pickScratch(): Scratch {
    this.picked ??= new Scratch(this.speller.heap);
    return this.picked;
  }

  /** Undefined for a table in memory. */
  share(): CursorHandle | undefined {
    const { blocks, evidence } = this.file;
    const { name, file, remote } = blocks.source;
    const source = file ? { descriptor: file.descriptor, name } : remote?.file;
    return source && { source, end: blocks.end, evidence };
  }

  close(): void {
    this.indexes?.close();
    this.file.blocks.source.close();
  }

  /** Names the page in view in an error. */
  blame(error: unknown): unknown {
    const { number, firstRow, rows } = this.page;
    return inPages(error, { firstPage: number, pages: 1, firstRow, rows });
  }

  /** Views the next batch from `row` on, and hands it to `use`. */
  read<T>(row: number, limit: number, use: (source: CellSource, rows: number) => T): T {
    try {
      return use(this.moveTo(row, limit), this.rows);
    } catch (error) {
      throw this.blame(error);
    }
  }

  private bookmarks(): Bookmarks | undefined {
    const sought = this.sought as Sought;
    if (sought.bookmarks === undefined && sought.layout && this.hasBins)
      sought.bookmarks = this.file.pages.bookmarks(sought.entry, sought.layout.sectionCount) ?? null;
    return sought.bookmarks ?? undefined;
  }
}
