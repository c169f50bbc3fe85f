import { type Punctuation, usePunctuation } from '../../columns/punctuation.js';
import type { Fields } from '../../columns/scan.js';
import type { Arena } from '../../kernels/arena.js';
import type { Address } from '../../kernels/heap.js';

export const MAX_COLUMNS = 32_768;
/** From this many columns on, a long run of rows that fill few of them is better off apart. */
const MANY_COLUMNS = 256;
const LONG_RUN = 256;
const FEW_SHARE = 1 / 8;

export interface SplitLimits {
  rows: number;
  /** Rows times columns. A single row may pass it. */
  cells: number;
  /** Each record's length as a u32, where that is known. */
  lengths?: Address;
}

function useDialect(arena: Arena, dialect: Punctuation): void {
  const header = Buffer.from(dialect.header ?? '', 'latin1');
  usePunctuation(arena.kernels, dialect);
  arena.kernels.setRowRules(dialect.width ?? 0, arena.copyIn(header), header.length);
}

/** Records split into fields. It leaves the kernels set to the dialect. */
export class Records {
  readonly rows: number;
  readonly columns: number;
  /** The fields of the shortest record. */
  readonly narrowest: number;
  /** Where the next batch of records begins. */
  readonly stop: Address;
  /** A record had more than MAX_COLUMNS fields, and its last one holds the rest. */
  readonly overflowed: boolean;
  private readonly arena: Arena;
  private readonly marks: Address;
  private readonly firstMarks: Address;

  constructor(arena: Arena, start: Address, end: Address, dialect: Punctuation, limits: SplitLimits) {
    const rows = Math.min(limits.rows, end - start);
    this.arena = arena;
    this.marks = arena.allocate(4 * (Math.min(limits.cells + 2 * MAX_COLUMNS, end - start) + rows + 4));
    this.firstMarks = arena.allocate(4 * (rows + 1));
    const result = arena.copyIn(Int32Array.of(this.marks, this.firstMarks, 0, 0, 0, 0, 0));
    useDialect(arena, dialect);
    arena.kernels.splitRecords(start, end, limits.lengths ?? 0, rows, MAX_COLUMNS, limits.cells, result);
    const found = arena.heap.i32.subarray(result / 4 + 2, result / 4 + 7);
    [this.rows, this.columns, this.narrowest, this.stop] = found;
    this.overflowed = found[4] !== 0;
  }

  /** The spans of the records, each with its line end and the lines after it that are no rows. */
  lines(spans: Address): void {
    this.arena.kernels.recordSpans(this.marks, this.firstMarks, this.rows, spans);
  }

  /** Where a row begins; for `rows`, where the records stop. */
  startOf(row: number): Address {
    const { u32 } = this.arena.heap;
    return u32[this.marks / 4 + u32[this.firstMarks / 4 + row]];
  }

  longestRow(): number {
    return this.arena.kernels.findLongestRecord(this.marks, this.firstMarks, this.rows);
  }

  fieldCount(row: number): number {
    const { u32 } = this.arena.heap;
    return u32[this.firstMarks / 4 + row + 1] - u32[this.firstMarks / 4 + row] - 1;
  }

  fields(column: number, spans: Address): Fields {
    this.arena.kernels.fieldSpans(this.marks, this.firstMarks, this.rows, column, spans);
    return { spans, rows: this.rows, ragged: column >= this.narrowest, column };
  }

  lineEnds(spans: Address): Fields {
    this.arena.kernels.lineEndSpans(this.marks, this.firstMarks, this.rows, spans);
    return { spans, rows: this.rows, ragged: false };
  }
}

/** Splits records, and stops where a long run of short rows starts or ends among very wide ones. */
export function evenRecords(
  arena: Arena,
  start: Address,
  end: Address,
  dialect: Punctuation,
  limits: SplitLimits,
): Records {
  const records = new Records(arena, start, end, dialect, limits);
  const few = FEW_SHARE * records.columns;
  if (records.columns < MANY_COLUMNS || records.narrowest > few) return records;
  for (let row = 0, run = 0; row < records.rows; row++) {
    const short = records.fieldCount(row) <= few;
    if (run >= LONG_RUN && (run < row || !short))
      return new Records(arena, start, end, dialect, { ...limits, rows: run < row ? row - run : row });
    run = short ? run + 1 : 0;
  }
  return records;
}

/** How many bytes of whole lines come before the first row. */
export function leadLength(arena: Arena, bytes: Uint8Array, dialect: Punctuation): number {
  return arena.scoped((scratch) => {
    const start = scratch.copyIn(bytes);
    useDialect(scratch, dialect);
    return scratch.kernels.skipNonRows(start, start + bytes.length) - start;
  });
}
