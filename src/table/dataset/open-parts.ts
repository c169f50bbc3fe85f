// Opens a dataset's parts as they are needed, and few at a time.
import { FrcError } from '../../errors.js';
import { Heap } from '../../kernels/heap.js';
import { printable } from '../../printable.js';
import type { ReadStats } from '../../types.js';
import type { Cursor } from '../cursor.js';
import { FileTable } from '../file-table.js';
import type { PartSet, TablePart } from '../part-set.js';

export interface OpenPart {
  index: number;
  part: TablePart;
  cursor: Cursor;
  table: FileTable;
}

const MAX_KEPT = 8;
const KEPT_BUDGET = { pages: 8 * 1024 * 1024, tables: 24 * 1024 * 1024 };

export class OpenParts {
  readonly set: PartSet;
  /** For reads of single rows. The least recently used come first. */
  private readonly kept = new Map<number, OpenPart>();
  /** The parts share its memory, since a new instance for each would keep the garbage collector busy. */
  private readonly heap = new Heap();
  private readonly open = new Set<OpenPart>();
  private readonly read = new Set<number>();
  private readonly noted = new Set<string>();
  private past: ReadStats;
  private closed = false;

  constructor(set: PartSet) {
    this.set = set;
    this.past = { pagesRead: 0, pagesTotal: set.pageCount, bytesRead: set.bytesRead };
    if (set.versions.length > 0) this.past.versions = set.versions;
  }

  get stats(): ReadStats {
    const stats = [...this.open].reduce((sum, opened) => this.count(sum, opened), this.past);
    return { ...stats, partsRead: this.read.size, partsTotal: this.set.parts.length };
  }

  get notices(): string[] {
    for (const opened of this.open) this.note(opened);
    return [...this.noted];
  }

  checkOpen(): void {
    if (this.closed) throw new FrcError('usage', `${printable(this.set.name)}: the table has been closed`);
  }

  /** It may be closed by the next call. */
  tableAt(index: number): FileTable {
    const opened = this.kept.get(index) ?? this.take(index, KEPT_BUDGET);
    this.kept.delete(index);
    this.kept.set(index, opened);
    const [oldest] = this.kept.values();
    if (this.kept.size > MAX_KEPT && this.kept.delete(oldest.index)) this.release(oldest);
    return opened.table;
  }

  /** Opens the part of each item for as long as the loop is at it. */
  *visit<T extends { index: number }>(items: Iterable<T>): Generator<T & OpenPart> {
    for (const item of items) {
      const opened = this.take(item.index);
      try {
        yield { ...item, ...opened };
      } finally {
        this.release(opened);
      }
    }
  }

  visitAll(): Generator<OpenPart> {
    return this.visit(this.set.parts.map((_, index) => ({ index })));
  }

  /** Every part's. They stay open for the next time if they are few. */
  *tables(): Generator<FileTable> {
    if (this.set.parts.length <= MAX_KEPT) yield* this.set.parts.map((_, index) => this.tableAt(index));
    else for (const { table } of this.visitAll()) yield table;
  }

  close(): void {
    for (const opened of this.open) this.release(opened);
    this.kept.clear();
    this.closed = true;
  }

  private take(index: number, budget?: typeof KEPT_BUDGET): OpenPart {
    this.checkOpen();
    const cursor = this.set.cursor(index, budget, new Heap(this.heap));
    const opened = { index, part: this.set.parts[index], cursor, table: new FileTable(cursor) };
    this.open.add(opened);
    return opened;
  }

  private release(opened: OpenPart): void {
    if (!this.open.delete(opened)) return;
    this.past = this.count(this.past, opened);
    this.note(opened);
    opened.table.closeSync();
    opened.cursor.speller.heap.vacate();
  }

  private note({ part, table }: OpenPart): void {
    for (const notice of table.notices) this.noted.add(`${part.name}: ${notice}`);
  }

  private count(sum: ReadStats, opened: OpenPart): ReadStats {
    const { pagesRead, bytesRead, index, indexPagesRead = 0 } = opened.table.stats;
    if (pagesRead > 0) this.read.add(opened.index);
    return {
      ...sum,
      pagesRead: sum.pagesRead + pagesRead,
      bytesRead: sum.bytesRead + bytesRead,
      ...(index && { index, indexPagesRead: (sum.indexPagesRead ?? 0) + indexPagesRead }),
    };
  }
}
