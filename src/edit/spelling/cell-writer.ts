// Spells values as a column of delimited text does. A spelling counts only if it reads back as its value.
import type { Evidence } from '../../columns/evidence.js';
import { type Form, holdsNumber } from '../../columns/form.js';
import type { Punctuation } from '../../columns/punctuation.js';
import type { TableColumn } from '../../table/cursor.js';
import { CellReader } from './cell-reader.js';
import { asTextForm, lastResorts, spellIn, withOffset, withSeconds } from './form-spelling.js';
import { type ColumnHabits, classOf } from './habits.js';
import { type CellText, EXPECTED, Misfit, type PlainValue, plainValue } from './plain-value.js';
import type { Bench } from './split-lines.js';

export interface ColumnWriter {
  /** Throws a `Misfit` for the first that the column cannot take. */
  write(texts: readonly CellText[]): string[];
}

type Spelling = (values: readonly PlainValue[]) => (string | null)[];

/** A value with nothing that another spelling would drop, such as an exponent or a time zone. */
const PLAIN = /^(?:-?\d+(?:\.\d+)?|true|false|(?:\d{4}-\d\d-\d\d)?[T ]?(?:\d\d:[\d:.]+)?)$/;
/** A postal code or a phone number, whose first character matters. */
const CODE = /^(?:0\d+|\+\d{7,})$/;

export class CellWriter implements ColumnWriter {
  private readonly bench: Bench;
  private readonly dialect: Punctuation;
  private readonly column: TableColumn;
  private readonly habits: ColumnHabits;
  private readonly reader: CellReader;
  private nullCell: string | undefined;

  constructor(bench: Bench, dialect: Punctuation, column: TableColumn, evidence: Evidence, habits: ColumnHabits) {
    this.bench = bench;
    this.dialect = dialect;
    this.column = column;
    this.habits = habits;
    this.reader = new CellReader(bench, dialect, column, evidence, habits.forms);
  }

  /** A text is a plain value, or else one in the column's own spelling. */
  write(texts: readonly CellText[]): string[] {
    const { type } = this.column;
    const cells = new Map<CellText, string | undefined>();
    const classes = new Map<string, Map<string, PlainValue>>();
    for (const text of new Set(texts)) {
      const value = text === null ? null : (plainValue(text, type) ?? this.readOwn(text));
      if (value === undefined) break;
      const kind = classOf(type === 'timestamp' ? text : (value?.text ?? null), type);
      if (text === null || value === null) cells.set(text, this.spellNull());
      else if (CODE.test(text) && this.readOwn(text)?.text === value.text) cells.set(text, this.asCell(text));
      else classes.set(kind, (classes.get(kind) ?? new Map()).set(text, value));
    }
    for (const [kind, values] of classes) {
      const forms = this.habits.formsFor(kind);
      const spelled = this.spell([...values.values()], [...forms.flatMap((form) => withOffset(form, kind)), ...forms]);
      for (const [place, text] of [...values.keys()].entries()) cells.set(text, spelled[place]);
    }
    return texts.map((text, row) => {
      const cell = cells.get(text);
      if (cell === undefined) throw new Misfit(row, text, EXPECTED[cells.has(text) ? 'text' : type]);
      return cell;
    });
  }

  /** Takes cells that are in the table's dialect. They stay as they are, except plain ones in a regular column. */
  adopt(cells: readonly string[]): string[] {
    const [values, texts] = [this.reader.read(cells), this.reader.unquote(cells)];
    const { type } = this.column;
    const strange = [...cells.keys()].filter((row) => {
      const [text, value] = [texts[row], values[row]];
      if (value === undefined) return true;
      return (
        this.habits.regular && text !== null && PLAIN.test(text) && value && plainValue(text, type)?.text === value.text
      );
    });
    const adopted = [...cells];
    const written = inRows(strange, () => this.write(strange.map((row) => texts[row] ?? cells[row])));
    // Quotes and zeros at the end are not taken away.
    for (const [place, row] of strange.entries())
      if (values[row] === undefined || !texts[row]?.startsWith(written[place])) adopted[row] = written[place];
    return adopted;
  }

  private asCell(text: string): string {
    return spellIn(this.bench, this.dialect, lastResorts(this.dialect)[0], [{ text }])[0] ?? text;
  }

  private readOwn(text: string): PlainValue | null | undefined {
    return this.reader.read([this.asCell(text)])[0];
  }

  private spellNull(): string | undefined {
    if (this.nullCell !== undefined) return this.nullCell;
    const usual = this.habits.formsFor(classOf(null, this.column.type)).flatMap((form) => {
      if (form.kind === 'literal') return [form.text];
      return form.kind === 'text' ? (spellIn(this.bench, this.dialect, form, [{ text: '' }])[0] ?? []) : [];
    });
    const { quote, quotedNulls, markedNulls } = this.dialect;
    this.nullCell = [...usual, markedNulls ? '\\N' : quotedNulls ? quote + quote : ''].find(
      (cell) => this.reader.read([cell])[0] === null,
    );
    return this.nullCell;
  }

  private spellings(forms: readonly Form[]): Spelling[] {
    const { bench, dialect, column } = this;
    const inForm =
      (form: Form): Spelling =>
      (values) =>
        spellIn(bench, dialect, form, values);
    const valued = forms.filter((form) => form.kind !== 'literal' && form.kind !== 'absent');
    const asText = [...valued.map((form) => asTextForm(form, dialect)), ...lastResorts(dialect)].map(inForm);
    if (column.type === 'text') return asText;
    const point = dialect.declared?.get(column.index)?.decimalComma ? ',' : '.';
    const marked = (value: PlainValue): PlainValue => ({ text: value.text.replace('.', point) });
    return [
      ...[...forms.filter(holdsNumber), ...forms.flatMap(withSeconds)].map(inForm),
      ...asText.map(
        (spelling): Spelling =>
          (values) =>
            spelling(values.map(marked)),
      ),
    ];
  }

  private spell(values: readonly PlainValue[], forms: readonly Form[]): (string | undefined)[] {
    const cells = new Array<string | undefined>(values.length);
    let open = [...values.keys()];
    for (const spelling of this.spellings(forms)) {
      const tried = spelling(open.map((row) => values[row]));
      const read = this.reader.read(tried.map((cell) => cell ?? ''));
      open = open.filter((row, place) => {
        const cell = tried[place];
        if (cell !== null && read[place]?.text === values[row].text) cells[row] = cell;
        return cells[row] === undefined;
      });
      if (open.length === 0) break;
    }
    return cells;
  }
}

/** Runs `work` on some rows, and gives a misfit its place among them all. */
export function inRows<T>(rows: readonly number[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Misfit ? Object.assign(error, { row: rows[error.row] }) : error;
  }
}
