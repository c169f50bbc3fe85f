// Makes lines that the table can take.
import { NoteLog, type NotesBlock } from '../../arrow/notes.js';
import { Matcher, MISFITS, UNMATCHED_CLASS } from '../../columns/matcher.js';
import { FrcError } from '../../errors.js';
import { mergedDictionaries } from '../../export/arrow/typed-output.js';
import { quotedName } from '../../pipeline/wording.js';
import type { Description } from '../../store/description.js';
import type { Cursor, TableColumn } from '../../table/cursor.js';
import { readNotes } from '../../table/extract-typed.js';
import { hasType } from './cell-reader.js';
import { CellWriter, type ColumnWriter, inRows } from './cell-writer.js';
import { Habits } from './habits.js';
import { withFixedTypes } from './hints.js';
import { type CellText, Misfit } from './plain-value.js';
import type { Bench, SplitLines } from './split-lines.js';
import { TypedWriter } from './typed-writer.js';
import { isOpen } from './widening.js';

/** Says which of the user's rows one of a batch is, as in `more.csv: row 12`. */
export type RowName = (row: number) => string;

const MAX_MATCHED_FORMS = 32;

export class RowSpeller {
  readonly dialect: Description['dialect'];
  readonly columns: readonly TableColumn[];
  private readonly bench: Bench;
  private readonly cursor: Cursor;
  private readonly habits: Habits | undefined;
  private readonly createWriter: (column: TableColumn) => ColumnWriter;
  private readonly writers = new Map<number, ColumnWriter>();

  constructor(bench: Bench, cursor: Cursor) {
    const { file, columns, schema } = cursor;
    this.bench = bench;
    this.cursor = cursor;
    this.columns = columns;
    this.dialect = withFixedTypes(file.description, file.evidence, (column) => isOpen(file, column)).dialect;
    if (schema) {
      const dictionaries = mergedDictionaries({ schema, notes: () => readNotes(cursor) });
      this.createWriter = (column) => new TypedWriter(column, schema.fields[column.index], dictionaries);
      return;
    }
    const habits = new Habits(bench, cursor, this.dialect);
    this.habits = habits;
    this.createWriter = (column) =>
      new CellWriter(bench, this.dialect, column, file.evidence[column.index], habits.of(column));
  }

  get lineEnd(): string {
    return this.habits?.lineEnd ?? this.dialect.newline;
  }

  cells(column: number, texts: readonly CellText[], name?: RowName): string[] {
    return this.inColumn(column, name, () => this.writerOf(column).write(texts));
  }

  /** `values` has a list for each column. A row goes past the header only as far as it has values. */
  fromValues(values: readonly (readonly CellText[])[], name: RowName): string[] {
    const cells: CellText[][] = values.map((texts, column) => this.cells(column, texts, name));
    const named = this.cursor.file.description.names.length || cells.length;
    for (let row = 0; named < cells.length && row < cells[0].length; row++)
      for (let last = cells.length - 1; last >= named && values[last][row] === null; last--) cells[last][row] = null;
    return this.join(cells, () => this.lineEnd, name);
  }

  /** Lines that are in the table's dialect keep their bytes, as far as their cells are spelt as the table's. */
  fromLines(lines: readonly string[], name: RowName): readonly string[] {
    return this.split(lines, (split) => {
      this.checkWidths(split, name);
      const adopted = this.columns.map((column) => this.adopt(split, column, name));
      if (adopted.every((cells) => cells === undefined)) return lines;
      const ends = split.lineEnds();
      return this.join(
        adopted.map((cells, column) => cells ?? split.written(column)),
        (row) => ends[row],
        name,
      );
    });
  }

  /** A row that is too short for one of the cells gets nulls up to it. */
  withCells(lines: readonly string[], cells: ReadonlyMap<number, string>, name: RowName): string[] {
    const last = Math.max(...cells.keys());
    return this.split(lines, (split) => {
      const columns = this.columns.map(({ index }) =>
        split
          .written(index)
          .map((cell) => cells.get(index) ?? cell ?? (index < last ? this.cells(index, [null])[0] : null)),
      );
      const ends = split.lineEnds();
      return this.join(columns, (row) => ends[row], name);
    });
  }

  /** The dictionary entries that the cells so far have added. */
  takeNotes(): NotesBlock[] {
    const log = new NoteLog();
    for (const writer of this.writers.values())
      for (const change of writer instanceof TypedWriter ? writer.changes.splice(0) : []) log.addChange(change);
    return log.take();
  }

  split<T>(lines: readonly string[], use: (split: SplitLines) => T): T {
    return this.bench.split(lines, this.dialect, this.columns, use);
  }

  private writerOf(column: number): ColumnWriter {
    const writer = this.writers.get(column) ?? this.createWriter(this.columns[column]);
    this.writers.set(column, writer);
    return writer;
  }

  private inColumn<T>(column: number, name: RowName | undefined, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      const place = `${name ? `${name(error.row)}, ` : ''}column ${quotedName(this.columns[column].name)}`;
      throw new FrcError('unsupported', `${place}: ${error.message}`);
    }
  }

  /** Short rows are let in only where the table has such rows. */
  private checkWidths({ records, rows }: SplitLines, name: RowName): void {
    const { length } = this.columns;
    if (records.columns === length && records.narrowest === length) return;
    for (let row = 0; row < rows; row++) {
      const fields = records.fieldCount(row);
      const forms = fields < length ? this.habits?.of(this.columns[fields]).forms : [];
      if (fields === length || forms?.some(({ kind }) => kind === 'absent')) continue;
      const fault =
        fields < length
          ? `so none for column ${quotedName(this.columns[fields].name)}`
          : `and the table has ${length} columns`;
      throw new FrcError('unsupported', `${name(row)} has ${fields} field${fields === 1 ? '' : 's'}, ${fault}`);
    }
  }

  /** Undefined if every cell stays as it is. */
  private adopt(split: SplitLines, column: TableColumn, name: RowName): CellText[] | undefined {
    const { index } = column;
    const writer = column.type === 'text' ? undefined : this.writerOf(index);
    if (!(writer instanceof CellWriter)) return undefined;
    const matcher = new Matcher(split.arena, split.fields(index).spans, split.rows);
    const known = this.habits?.of(column).forms.filter(({ kind }) => kind !== 'text') ?? [];
    // A form fits numbers of any scale, which an integer column must not take.
    const sound = hasType(split.scanned(index).evidence, column);
    for (const form of sound ? known.slice(0, MAX_MATCHED_FORMS) : []) matcher.add(form);
    matcher.run(0, split.rows, MISFITS.pass);
    if (matcher.misfits === 0) return undefined;
    const cells = split.written(index);
    const { u16 } = split.arena.heap;
    const rows = [...cells.keys()].filter(
      (row) => cells[row] !== null && u16[matcher.classes / 2 + row] === UNMATCHED_CLASS,
    );
    const adopted = this.inColumn(index, name, () =>
      inRows(rows, () => writer.adopt(rows.map((row) => cells[row] ?? ''))),
    );
    if (rows.every((row, place) => cells[row] === adopted[place])) return undefined;
    for (const [place, row] of rows.entries()) cells[row] = adopted[place];
    return cells;
  }

  /** A null cell is one that a short row lacks. */
  private join(columns: readonly (readonly CellText[])[], endOf: (row: number) => string, name: RowName): string[] {
    const { delimiter, header } = this.dialect;
    const refuse = (row: number, cause: string): never => {
      throw new FrcError('unsupported', `${name(row)} cannot be written in this file's dialect: ${cause}`);
    };
    const bodies = columns[0].map((first, row) => {
      let body = first ?? '';
      for (let column = 1; column < columns.length && columns[column][row] !== null; column++)
        body += delimiter + columns[column][row];
      if (delimiter !== '' && (body === header || (columns.length === 1 && body.trim() === '')))
        refuse(row, `it would pass for ${body === header ? 'a repeated header' : 'a blank line'}`);
      return body;
    });
    const lines = bodies.map((body, row) => body + endOf(row));
    const { quote } = this.dialect;
    if (quote === '' || !bodies.some((body) => body.includes(quote))) return lines;
    this.split(lines, (split) => {
      for (const [column, cells] of columns.entries()) {
        const row = split.written(column).findIndex((cell, at) => (cell ?? '') !== (cells[at] ?? ''));
        if (row >= 0) refuse(row, `column ${quotedName(this.columns[column].name)} has a quote that is never closed`);
      }
    });
    return lines;
  }
}
