// The tables of one query, as one thread sees them. A table is a list of parts, each with a cursor of its own.
import { Heap } from '../kernels/heap.js';
import type { CacheBudget } from '../store/file-reader.js';
import type { Cursor } from '../table/cursor.js';

export interface PartRows {
  firstRow: number;
  rows: number;
}

export type OpenCursor = (table: number, part: number, heap: Heap, budget: CacheBudget) => Cursor;

/** A table of more parts is scanned this many at a time, and its text is not left in its files for later. */
export const MAX_OPEN_PARTS = 32;
/** A scan reads each page once. Only text that is fetched later gains from the pages that are kept. */
const BUDGET = { pages: 512 * 1024, tables: 24 * 1024 * 1024 };
/** For tables that serve one query after another. */
export const KEPT_TABLE_BYTES = 96 * 1024 * 1024;

export class Database {
  readonly parts: readonly (readonly PartRows[])[];
  /** What closed cursors and other threads have read. */
  readonly counted = { pagesRead: 0, bytesRead: 0 };
  /** For each table's segment headers, and again for its dimension tables. */
  tableBytes = BUDGET.tables;
  private readonly heap: Heap;
  private readonly openCursor: OpenCursor;
  private readonly holders = new Map<string, number>();
  private readonly ownsFiles: boolean;
  private readonly open: Map<number, { cursor: Cursor; heap: Heap }>[];

  constructor(heap: Heap, parts: Database['parts'], openCursor: OpenCursor, ownsFiles: boolean) {
    this.heap = heap;
    this.parts = parts;
    this.openCursor = openCursor;
    this.ownsFiles = ownsFiles;
    this.open = parts.map(() => new Map());
  }

  get reads(): Database['counted'] {
    const reads = { ...this.counted };
    for (const { cursor } of this.open.flatMap((parts) => [...parts.values()])) {
      reads.pagesRead += cursor.file.pages.pagesRead;
      reads.bytesRead += cursor.file.blocks.bytesRead;
    }
    return reads;
  }

  /** A large table's parts are closed once nobody holds them. Returns what lets go. */
  hold(table: number, parts: readonly number[]): () => void {
    const count = (part: number, change: number): number => {
      const holders = (this.holders.get(`${table} ${part}`) ?? 0) + change;
      this.holders.set(`${table} ${part}`, holders);
      return holders;
    };
    for (const part of parts) count(part, 1);
    return () => {
      for (const part of parts) if (count(part, -1) === 0 && this.isLarge(table)) this.closePart(table, part);
    };
  }

  isLarge(table: number): boolean {
    return this.parts[table].length > MAX_OPEN_PARTS;
  }

  cursor(table: number, part: number): Cursor {
    let entry = this.open[table].get(part);
    if (entry === undefined) {
      const heap = new Heap(this.heap);
      const tables = this.tableBytes / Math.min(this.parts[table].length, 4);
      entry = { heap, cursor: this.openCursor(table, part, heap, { ...BUDGET, tables }) };
      this.open[table].set(part, entry);
    }
    return entry.cursor;
  }

  private closePart(table: number, part: number): void {
    const entry = this.open[table].get(part);
    if (entry === undefined) return;
    this.open[table].delete(part);
    this.counted.pagesRead += entry.cursor.file.pages.pagesRead;
    this.counted.bytesRead += entry.cursor.file.blocks.bytesRead;
    if (this.ownsFiles) entry.cursor.close();
    else entry.cursor.indexes?.close();
    entry.heap.vacate();
  }

  close(): void {
    for (const [table, parts] of this.open.entries()) for (const part of parts.keys()) this.closePart(table, part);
  }
}
