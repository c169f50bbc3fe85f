import { scanPlain } from '../../arrow/scan-plain.js';
import { type Cells, cellsOfScanned, type Respelling } from '../../columns/form-set.js';
import { type Punctuation, usePunctuation } from '../../columns/punctuation.js';
import { type Fields, type ScannedColumn, scanColumn } from '../../columns/scan.js';
import { Speller } from '../../export/speller.js';
import { plainOfFields } from '../../ingest/arrow/as-text.js';
import { Records } from '../../ingest/csv/records.js';
import { Arena } from '../../kernels/arena.js';
import { type Address, Heap } from '../../kernels/heap.js';
import type { TableColumn } from '../../table/cursor.js';

/** The memory in which new rows are looked at. */
export class Bench {
  readonly arena = new Arena(new Heap());
  readonly speller = new Speller(this.arena.heap);

  /** `lines` have a character for each byte, and each is one record. `columns` give any declared types. */
  split<T>(
    lines: readonly string[],
    dialect: Punctuation,
    columns: readonly Pick<TableColumn, 'field'>[],
    use: (split: SplitLines) => T,
  ): T {
    return this.arena.scoped((scratch) => use(new SplitLines(scratch, this.speller, lines, dialect, columns)));
  }
}

/** A span with no address gives null. */
export function stringsAt({ u8, u32 }: Heap, spans: Address, rows: number): (string | null)[] {
  const strings = new Array<string | null>(rows);
  for (let row = 0, at = spans / 4; row < rows; row++, at += 2)
    strings[row] = u32[at] === 0 ? null : u8.toString('latin1', u32[at], u32[at] + u32[at + 1]);
  return strings;
}

export function lengthsOf(lines: readonly string[]): Uint32Array {
  return new Uint32Array(lines.length).map((_, row) => lines[row].length);
}

/** Lines of text, whose columns are scanned as they are asked for. */
export class SplitLines {
  readonly rows: number;
  readonly records: Records;
  readonly arena: Arena;
  private readonly speller: Speller;
  private readonly dialect: Punctuation;
  private readonly columns: readonly Pick<TableColumn, 'field'>[];
  private readonly known = new Map<number, ScannedColumn>();

  constructor(
    arena: Arena,
    speller: Speller,
    lines: readonly string[],
    dialect: Punctuation,
    columns: readonly Pick<TableColumn, 'field'>[],
  ) {
    const text = Buffer.from(lines.join(''), 'latin1');
    const start = arena.copyIn(text);
    const limits = { rows: lines.length, cells: text.length + lines.length, lengths: arena.copyIn(lengthsOf(lines)) };
    this.records = new Records(arena, start, start + text.length, dialect, limits);
    this.rows = lines.length;
    this.arena = arena;
    this.speller = speller;
    this.dialect = dialect;
    this.columns = columns;
  }

  fields(column: number): Fields {
    usePunctuation(this.arena.kernels, this.dialect);
    return this.records.fields(column, this.arena.allocate(8 * this.rows));
  }

  /** As they are written, and null where a row is too short. */
  written(column: number): (string | null)[] {
    return stringsAt(this.arena.heap, this.fields(column).spans, this.rows);
  }

  lineEnds(): string[] {
    const { spans } = this.records.lineEnds(this.arena.allocate(8 * this.rows));
    return stringsAt(this.arena.heap, spans, this.rows).map((end) => end ?? '');
  }

  scanned(column: number): ScannedColumn {
    const { arena, dialect } = this;
    const field = this.columns[column]?.field;
    const scanned =
      this.known.get(column) ??
      (field
        ? scanPlain(arena, field, plainOfFields(arena, field, this.fields(column), dialect), dialect)
        : scanColumn(arena, this.fields(column), dialect));
    this.known.set(column, scanned);
    return scanned;
  }

  cells(column: number): Cells {
    return cellsOfScanned(this.arena, this.scanned(column));
  }

  /** Each row's place among the column's forms. */
  selectors(column: number): Uint32Array {
    const { selectors } = this.scanned(column);
    const { u32 } = this.arena.heap;
    return new Uint32Array(this.rows).map((_, row) => selectors && u32[selectors / 4 + 2 * row]);
  }

  spelled(column: number, respelling: Respelling): (string | null)[] {
    const cells = this.cells(column);
    this.speller.reset();
    return stringsAt(this.arena.heap, this.speller.spell(cells, this.rows, respelling), this.rows);
  }
}
