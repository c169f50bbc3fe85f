import type { Reading } from '../columns/evidence.js';
import { type CellSource, type Cells, cellsOfScanned } from '../columns/form-set.js';
import { type Punctuation, usePunctuation } from '../columns/punctuation.js';
import { type ScannedColumn, scanColumn, scanLineEnds } from '../columns/scan.js';
import { checkStored } from '../errors.js';
import { Records } from '../ingest/csv/records.js';
import { Arena } from '../kernels/arena.js';
import type { Address, Heap } from '../kernels/heap.js';
import type { Page } from '../page/page.js';
import { unsqueeze } from '../page/squeeze.js';

const MAX_CELLS = 4_000_000;

/** Reads a page that holds original lines, by scanning them as compressing did. */
export class LinePage implements CellSource {
  private readonly arena: Arena;
  private readonly dialect: Punctuation;
  private readonly readings: readonly Reading[];
  private readonly scanned = new Map<number, Cells>();
  private open: { page: Page; records: Records } | undefined;
  private from = 0;

  constructor(heap: Heap, dialect: Punctuation, readings: readonly Reading[]) {
    this.arena = new Arena(heap);
    this.dialect = dialect;
    this.readings = readings;
  }

  moveTo(page: Page, from: number): void {
    this.from = from;
    if (page === this.open?.page) return;
    const { arena } = this;
    this.open = undefined;
    this.scanned.clear();
    arena.release();
    const [start, end] = arena.heap.u32.subarray(page.sections / 4, page.sections / 4 + 2);
    const lines = unsqueeze(arena, arena.heap.copyOut(start, end - start));
    const text = arena.copyIn(lines);
    const records = new Records(arena, text, text + lines.length, this.dialect, {
      rows: page.rows,
      cells: MAX_CELLS,
    });
    checkStored(
      records.rows === page.rows && records.stop === text + lines.length,
      'its lines do not match the directory',
    );
    this.open = { page, records };
  }

  cells(column: number): Cells | undefined {
    if (column >= (this.open?.records.columns ?? 0)) return undefined;
    return this.scan(column, (records, spans) =>
      scanColumn(this.arena, records.fields(column, spans), this.dialect, this.readings[column]),
    );
  }

  lineEnds(): Cells {
    return this.scan(-1, (records, spans) => scanLineEnds(this.arena, records.lineEnds(spans)));
  }

  private scan(key: number, scanner: (records: Records, spans: Address) => ScannedColumn): Cells {
    let cells = this.scanned.get(key);
    if (cells === undefined) {
      const records = this.open?.records as Records;
      usePunctuation(this.arena.kernels, this.dialect);
      cells = cellsOfScanned(this.arena, scanner(records, this.arena.allocate(8 * records.rows)));
      this.scanned.set(key, cells);
    }
    const skip = (vector: Address): Address => vector && vector + 8 * this.from;
    return {
      forms: cells.forms,
      selectors: skip(cells.selectors),
      numbers: skip(cells.numbers),
      texts: skip(cells.texts),
    };
  }
}
