import { FrcError } from '../errors.js';
import type { IndexInfo } from '../index-types.js';
import { Heap } from '../kernels/heap.js';
import { inFile } from '../store/failure.js';
import { BY } from '../store/file-reader.js';
import type { ByteSource } from '../store/source.js';
import type {
  Batch,
  Column,
  ExtractOptions,
  PageInfo,
  ProgressListener,
  ReadStats,
  Row,
  ScanOptions,
  Selection,
  Table,
  TableInfo,
  Value,
  VerifyResult,
} from '../types.js';
import { Cursor, type TableColumn } from './cursor.js';
import { extract } from './extract.js';
import { KeyFinders } from './key-finders.js';
import { RowFinder } from './row-finder.js';
import { RowValues } from './row-values.js';
import { scan } from './scan.js';
import {
  checkIndex,
  findColumn,
  firstRowOf,
  listPages,
  type RowChoice,
  selectColumns,
  selectRows,
} from './selection.js';

const MIB = 1024 * 1024;
const CACHE_BUDGET = { pages: 64 * MIB, tables: 96 * MIB };
const VERIFY_BUDGET = { pages: 16 * MIB, tables: 48 * MIB };

/** One file. It takes the cursor over, and closes it. */
export class FileTable implements Table {
  readonly rowCount: number;
  readonly pageCount: number;
  readonly columns: readonly Column[];
  readonly originalExtension: string;
  readonly originalFormat: Table['originalFormat'];
  readonly originalBytes: number;
  readonly #source: ByteSource;
  readonly #cursor: Cursor;
  readonly #finder: RowFinder;
  readonly #byName: Map<string, TableColumn>;
  readonly #values: RowValues;
  readonly #keys: KeyFinders;
  #closed = false;

  constructor(cursor: Cursor) {
    this.#source = cursor.file.blocks.source;
    this.#cursor = cursor;
    this.#finder = new RowFinder(this.#cursor);
    const { file, columns } = this.#cursor;
    this.#byName = new Map(columns.map((column) => [column.name, column]));
    this.#values = new RowValues(cursor);
    this.#keys = new KeyFinders(cursor);
    this.rowCount = file.directories.totals[BY.row];
    this.pageCount = file.directories.totals[BY.page];
    this.columns = columns.map(({ name, type, scale }) => ({ name, type, scale }));
    this.originalExtension = file.description.extension;
    this.originalFormat = file.description.typed?.format ?? 'delimited';
    this.originalBytes = (file.transcoding ?? file).originalBytes;
  }

  get stats(): ReadStats {
    const { pages, blocks } = this.#cursor.file;
    const { indexes } = this.#cursor;
    return {
      pagesRead: pages.pagesRead,
      pagesTotal: this.pageCount,
      bytesRead: blocks.bytesRead,
      ...(indexes?.used.length && { index: indexes.used.join(', '), indexPagesRead: indexes.blocks.blocksRead }),
      ...(this.#source.remote && { versions: [this.#source.remote.version] }),
    };
  }

  get notices(): string[] {
    return [...(this.#source.remote?.notices ?? []), ...(this.#cursor.indexes?.notices ?? [])];
  }

  rowSync(row: number): Row {
    return this.#readRow(this.#placeOf(row));
  }

  fieldSync(row: number, name: string): Value {
    const place = this.#placeOf(row);
    try {
      return this.#values.field(place, findColumn(this.#byName, name));
    } catch (error) {
      throw inFile(error, this.#source.name);
    }
  }

  getSync(page: number, slot: number): Row {
    return this.#readRow(this.#placeAt(page, slot));
  }

  async row(row: number): Promise<Row> {
    return this.rowSync(row);
  }

  async field(row: number, name: string): Promise<Value> {
    return this.fieldSync(row, name);
  }

  async get(page: number, slot: number): Promise<Row> {
    return this.getSync(page, slot);
  }

  findSync(key: Row): Row[] {
    return this.#guard(() => this.#keys.find(key));
  }

  async find(key: Row): Promise<Row[]> {
    const preparing = this.#guard(() => this.#keys.prepare(key));
    if (preparing) await preparing.catch((error) => Promise.reject(inFile(error, this.#source.name)));
    return this.findSync(key);
  }

  async rowAt(page: number, slot: number): Promise<number> {
    const place = this.#placeAt(page, slot);
    return this.#guard(() => this.#finder.numberAt(place));
  }

  scan(options: ScanOptions = {}): AsyncIterable<Batch> {
    return this.#guardEach(() =>
      scan(
        this.#cursor,
        this.#selectRows(options),
        selectColumns(this.#byName, options) ?? this.#cursor.columns,
        options,
      ),
    );
  }

  extract(options: ExtractOptions = {}): AsyncIterable<Uint8Array> {
    return this.#guardEach(() =>
      extract(
        this.#cursor,
        options,
        this.#selectRows(options),
        selectColumns(this.#byName, options)?.map((column) => column.index),
      ),
    );
  }

  pages(): AsyncIterable<PageInfo> {
    return this.#guardEach(() => listPages(this.#cursor));
  }

  async info(): Promise<TableInfo> {
    const { describeTable } = await import('./describe.js');
    return { ...this.#guard(() => describeTable(this.#cursor)), indexes: await this.indexes() };
  }

  async indexes(): Promise<IndexInfo[]> {
    const { indexesOf } = await import('./index-set.js');
    const indexes = this.#guard(() => indexesOf(this.#cursor));
    const listed = this.#cursor.file.root.indexes.map((stored) => indexes.describe(stored));
    return Promise.all(listed).catch((error) => Promise.reject(inFile(error, this.#source.name)));
  }

  async verify(options: { onProgress?: ProgressListener } = {}): Promise<VerifyResult> {
    const { findProblems } = await import('./verify.js');
    // A cursor of its own, so that nothing is taken on trust from the caches.
    const cursor = this.#guard(() => new Cursor(new Heap(), this.#source, VERIFY_BUDGET, this.#cursor.file.blocks.end));
    const problems = await findProblems(cursor, options.onProgress)
      .catch((error) => Promise.reject(inFile(error, this.#source.name)))
      .finally(() => cursor.indexes?.close());
    return { rows: this.rowCount, pages: this.pageCount, problems };
  }

  async close(): Promise<void> {
    this.closeSync();
  }

  closeSync(): void {
    if (!this.#closed) this.#cursor.close();
    this.#closed = true;
  }

  #checkOpen(): void {
    if (this.#closed) throw new FrcError('usage', 'the table has been closed');
  }

  #guard<T>(work: () => T): T {
    try {
      this.#checkOpen();
      return work();
    } catch (error) {
      throw inFile(error, this.#source.name);
    }
  }

  async *#guardEach<T>(start: () => Iterable<T> | AsyncIterable<T>): AsyncGenerator<T> {
    try {
      this.#checkOpen();
      for await (const item of start()) {
        yield item;
        this.#checkOpen();
      }
    } catch (error) {
      throw inFile(error, this.#source.name);
    }
  }

  #placeOf(row: number): number {
    try {
      this.#checkOpen();
      checkIndex(row, this.rowCount, 'row');
      return this.#finder.placeOf(row);
    } catch (error) {
      throw inFile(error, this.#source.name);
    }
  }

  #readRow(place: number): Row {
    return this.#guard(() => this.#values.row(place));
  }

  #selectRows(selection: Selection): RowChoice {
    return selectRows(this.#cursor, this.#finder, selection);
  }

  #placeAt(page: number, slot: number): number {
    return this.#guard(() => {
      checkIndex(page, this.pageCount, 'page');
      const segment = this.#cursor.file.segment(BY.page, page);
      checkIndex(slot, segment.pages[page - segment.firstPage].rows, 'slot', `page ${page}`);
      return firstRowOf(this.#cursor, page) + slot;
    });
  }
}

export function openSource(source: ByteSource): Table {
  try {
    return new FileTable(new Cursor(new Heap(), source, CACHE_BUDGET));
  } catch (error) {
    source.close();
    throw inFile(error, source.name);
  }
}
