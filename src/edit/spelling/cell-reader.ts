// Reads cells as a column of the table would, before they are let in.
import { type Evidence, isNumeric, NO_EVIDENCE, readingOf, SEEN, typeOf } from '../../columns/evidence.js';
import { type Form, hasClock, hasDate, startsWithDay } from '../../columns/form.js';
import { unwrap } from '../../columns/propose.js';
import type { Punctuation } from '../../columns/punctuation.js';
import { currencyOf, unitOf } from '../../columns/units.js';
import { asValues } from '../../export/respell.js';
import type { TableColumn } from '../../table/cursor.js';
import { type CellText, type PlainValue, plainValue } from './plain-value.js';
import type { Bench } from './split-lines.js';

/** Undefined for a cell that the column cannot take. */
export type ReadCell = PlainValue | null | undefined;

/** What a typed column may hold as text, where no form fits it. */
const WIDE_NUMBER = /^-?(?:0|[1-9]\d*)(\.\d+)?([eE][-+]?\d{1,3})?$/;

export function hasType(evidence: Evidence, { type }: Pick<TableColumn, 'type'>): boolean {
  return typeOf(evidence) === type || (type === 'integer' && typeOf(evidence) === 'bigint');
}

export class CellReader {
  private readonly bench: Bench;
  private readonly dialect: Punctuation;
  private readonly column: TableColumn;
  private readonly seen: number;
  private readonly units: Set<string>;

  /** `dialect` declares the column's type, and `forms` are some that it has. */
  constructor(bench: Bench, dialect: Punctuation, column: TableColumn, { seen }: Evidence, forms: readonly Form[]) {
    const declared = new Map([[0, dialect.declared?.get(column.index) ?? {}]]);
    this.bench = bench;
    this.dialect = { ...dialect, header: undefined, width: undefined, declared };
    this.column = column;
    this.seen = seen;
    this.units = new Set(['', ...forms.map((form) => this.unitIn(form))]);
  }

  read(cells: readonly string[]): ReadCell[] {
    const { type, respelling } = this.column;
    return this.split(cells, respelling, (text, form) => {
      if (text === null) return null;
      return type === 'text' || this.takes(form, text) ? plainValue(text, type) : undefined;
    });
  }

  /** Less their quotes and escapes. */
  unquote(cells: readonly string[]): CellText[] {
    return this.split(cells, asValues(this.dialect, readingOf(NO_EVIDENCE)), (text) => text).map(
      (text) => text ?? null,
    );
  }

  private split<T>(
    cells: readonly string[],
    respelling: TableColumn['respelling'],
    use: (text: CellText, form: Form) => T,
  ): (T | undefined)[] {
    if (cells.length === 0) return [];
    const { delimiter, quote } = this.dialect;
    // A quote that a cell leaves open would close in the next field.
    const rest = delimiter === '' ? '\n' : `${delimiter}${quote}0${quote}\n`;
    const lines = cells.map((cell) => cell + rest);
    return this.bench.split(lines, this.dialect, [], (split) => {
      const [written, selectors, { forms }] = [split.written(0), split.selectors(0), split.scanned(0)];
      return split
        .spelled(0, respelling)
        .map((text, row) => (written[row] === cells[row] ? use(text, forms[selectors[row]]) : undefined));
    });
  }

  private unitIn(form: Form): string {
    if (form.kind !== 'number') return '';
    const [prefix, suffix] = unwrap(`${form.prefix}\0${form.suffix}`, this.dialect.quote).core.split('\0');
    return unitOf({ prefix, suffix: suffix.replace(/^[.,]0+/, '') }, form.sign === 'affix');
  }

  private takes(form: Form, text: string): boolean {
    const { type, dayFirst } = this.column;
    if (form.kind === 'boolean') return type === 'boolean';
    if (form.kind === 'temporal') {
      if (startsWithDay(form) !== undefined && dayFirst === undefined) return false;
      return hasDate(form) ? type === 'timestamp' || (type === 'date' && !hasClock(form)) : type === 'time';
    }
    if (!isNumeric(type)) return false;
    if (form.kind === 'text') {
      if (/^-?1e999$/.test(text)) return type === 'float';
      const [number, fraction, exponent] = WIDE_NUMBER.exec(text) ?? [];
      if (number === undefined || (exponent && type !== 'float')) return false;
      return (
        !(fraction || exponent) ||
        ((type === 'decimal' || type === 'float') && !this.dialect.declared?.get(0)?.decimalComma)
      );
    }
    if (type !== 'float' && (form.kind === 'float' || (type !== 'decimal' && text.includes('.')))) return false;
    const unit = this.unitIn(form);
    const bit = unit === '%' ? SEEN.percentage : currencyOf(unit) < 0 ? 0 : SEEN.currency << currencyOf(unit);
    return this.units.has(unit) || (this.seen & bit) !== 0;
  }
}
