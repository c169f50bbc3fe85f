// Several files as one table. Rows and pages count on from part to part.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { FrcError } from '../../errors.js';
import type { IndexInfo } from '../../index-types.js';
import { inFile } from '../../store/failure.js';
import type { FoundParts } from '../../store/parts.js';
import { lastAtMost } from '../../store/tree.js';
import type {
  Batch,
  Column,
  ExtractOptions,
  PageInfo,
  ProgressListener,
  ReadStats,
  Row,
  ScanOptions,
  Table,
  TableInfo,
  Value,
  VerifyResult,
} from '../../types.js';
import { openSource } from '../file-table.js';
import { PartSet } from '../part-set.js';
import { checkIndex } from '../selection.js';
import { extractParts } from './extract.js';
import { OpenParts } from './open-parts.js';
import { type Original, Origins } from './origins.js';
import { divide } from './shares.js';

class Dataset implements Table {
  readonly rowCount: number;
  readonly pageCount: number;
  readonly columns: readonly Column[];
  readonly originalExtension: string;
  readonly originalFormat: Table['originalFormat'];
  readonly originalBytes: number;
  readonly #parts: OpenParts;
  readonly #original: Original;

  constructor(set: PartSet, original: Original) {
    this.#parts = new OpenParts(set);
    this.#original = original;
    this.rowCount = set.rowCount;
    this.pageCount = set.pageCount;
    this.columns = set.columns.map(({ name, type, scale }) => ({ name, type, scale }));
    this.originalExtension = original.extension;
    this.originalFormat = original.format;
    this.originalBytes = original.bytes;
  }

  get stats(): ReadStats {
    return this.#parts.stats;
  }

  get notices(): string[] {
    return this.#parts.notices;
  }

  rowSync(row: number): Row {
    const { table, own } = this.#locate('row', row);
    return table.rowSync(own);
  }

  fieldSync(row: number, name: string): Value {
    const { table, own } = this.#locate('row', row);
    return table.fieldSync(own, name);
  }

  getSync(page: number, slot: number): Row {
    const { table, own } = this.#locate('page', page);
    return table.getSync(own, slot);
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

  async find(key: Row): Promise<Row[]> {
    const found: Row[][] = [];
    for (const table of this.#parts.tables()) found.push(await table.find(key));
    return found.flat();
  }

  findSync(): Row[] {
    throw inFile(new FrcError('usage', 'a dataset opens its indexes as it goes, so use find()'), this.#parts.set.name);
  }

  async rowAt(page: number, slot: number): Promise<number> {
    const { table, own, firstRow } = this.#locate('page', page);
    return firstRow + (await table.rowAt(own, slot));
  }

  async *scan(selection: ScanOptions = {}): AsyncGenerator<Batch> {
    for (const { part, table, ranges } of this.#parts.visit(divide(this.#parts.set, selection).shares)) {
      for await (const batch of table.scan({ ...selection, ...ranges })) {
        const rowNumbers = batch.rowNumbers?.map((number) => number + part.firstRow);
        yield { ...batch, firstRow: batch.firstRow + part.firstRow, ...(rowNumbers && { rowNumbers }) };
      }
      await nextTurn();
    }
  }

  extract(options: ExtractOptions = {}): AsyncIterable<Uint8Array> {
    return extractParts(this.#parts, this.#original, options);
  }

  async *pages(): AsyncGenerator<PageInfo> {
    for (const { index, part, table } of this.#parts.visitAll()) {
      for await (const page of table.pages())
        yield { ...page, page: part.firstPage + page.page, firstRow: part.firstRow + page.firstRow, part: index };
    }
  }

  async info(): Promise<TableInfo> {
    return (await import('./describe.js')).describeParts(this.#parts, this.originalBytes);
  }

  async indexes(): Promise<IndexInfo[]> {
    return (await import('./describe.js')).listIndexes(this.#parts);
  }

  /** Each part is checked with its own types, since its indexes were built on those. */
  async verify({ onProgress }: { onProgress?: ProgressListener } = {}): Promise<VerifyResult> {
    const problems: string[] = [];
    let done = 0;
    for (const { name, open, originalBytes } of this.#parts.set.parts) {
      this.#parts.checkOpen();
      const table = openSource(open());
      const progress = (bytes: number) => onProgress?.(Math.min(done + bytes, this.originalBytes));
      const found = await table.verify({ onProgress: progress }).finally(() => table.close());
      for (const problem of found.problems) problems.push(`${name}: ${problem}`);
      done += originalBytes;
    }
    return { rows: this.rowCount, pages: this.pageCount, problems };
  }

  async close(): Promise<void> {
    this.#parts.close();
  }

  /** The part that holds a row or a page, and its `own` number for that. */
  #locate(thing: 'row' | 'page', number: number): { table: Table; own: number; firstRow: number } {
    const { name, parts } = this.#parts.set;
    try {
      checkIndex(number, thing === 'row' ? this.rowCount : this.pageCount, thing);
    } catch (error) {
      throw inFile(error, name);
    }
    const start = thing === 'row' ? 'firstRow' : 'firstPage';
    const index = lastAtMost(parts.length, (other) => parts[other][start], number);
    return { table: this.#parts.tableAt(index), own: number - parts[index][start], firstRow: parts[index].firstRow };
  }
}

export async function openDataset(found: FoundParts): Promise<Table> {
  const origins = new Origins();
  const set = await PartSet.survey(found, (file) => origins.add(file));
  return new Dataset(set, await origins.settle(set));
}
