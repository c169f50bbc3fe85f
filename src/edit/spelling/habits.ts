// How a table spells its cells, learnt from a few of its rows.
import { type Form, holdsNumber } from '../../columns/form.js';
import type { Punctuation } from '../../columns/punctuation.js';
import { BY } from '../../store/file-reader.js';
import type { Cursor, TableColumn } from '../../table/cursor.js';
import type { ColumnType } from '../../types.js';
import { readRows } from '../rows/stored-rows.js';
import type { CellText } from './plain-value.js';
import type { Bench, SplitLines } from './split-lines.js';

/** From the table's end, its middle and its start. */
const SAMPLED_ROWS = 64;

/** Columns tend to spell these apart: negatives, thousands, time zones, and text that may need quotes. */
export function classOf(text: CellText, type: ColumnType): string {
  if (text === null) return 'null';
  if (type === 'text') return String(/^[\w.-]+$/.test(text));
  if (type === 'timestamp') return /(?:Z|[+-]\d\d:\d\d)?$/.exec(text)?.[0] ?? '';
  return `${text[0] === '-'} ${/^-?\d{4}/.test(text)}`;
}

function distinct(forms: readonly Form[]): Form[] {
  return [...new Map(forms.map((form) => [JSON.stringify({ ...form, scale: undefined }), form])).values()];
}

function commonestFirst<T>(items: readonly T[]): T[] {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([item]) => item);
}

export class ColumnHabits {
  /** The commonest first. */
  readonly forms: Form[];
  /** All its values are spelt one way. */
  readonly regular: boolean;
  private readonly cells: { form: Form; kind: string }[];

  /** `stored` are the forms of whole segments, which include the rare ones. */
  constructor(sample: SplitLines, { index, type, scale, respelling }: TableColumn, stored: readonly Form[]) {
    const values = sample.rows > 0 ? sample.spelled(index, respelling) : [];
    // 1.25 and 3.75 fit a form that drops zeros too, but suggest one that does not.
    const fixed = type === 'decimal' && values.every((value) => value === null || value.at(-1 - scale) === '.');
    const padded = (form: Form): Form => (fixed && form.kind === 'number' ? { ...form, minPlaces: scale } : form);
    const [forms, selectors] =
      sample.rows > 0 ? [sample.scanned(index).forms.map(padded), sample.selectors(index)] : [[], []];
    this.cells = values.map((text, row) => ({ form: forms[selectors[row]], kind: classOf(text, type) }));
    const sampled = distinct(commonestFirst(this.cells.map(({ form }) => form)));
    this.forms = distinct([...sampled, ...stored]);
    this.regular = sampled.filter(holdsNumber).length === 1;
  }

  formsFor(kind: string): Form[] {
    const alike = this.cells.filter((cell) => cell.kind === kind).map(({ form }) => form);
    return distinct([...commonestFirst(alike), ...this.forms]);
  }
}

export class Habits {
  readonly lineEnd: string;
  private readonly sample: <T>(use: (split: SplitLines) => T) => T;
  private readonly stored: (readonly Form[])[][];
  private readonly learnt = new Map<number, ColumnHabits>();

  constructor(bench: Bench, cursor: Cursor, dialect: Punctuation & { newline: string }) {
    const { file, columns } = cursor;
    const count = Math.min(SAMPLED_ROWS, file.rowCount);
    const starts =
      count === 0 ? [] : [...new Set([1, 0.5, 0].map((share) => Math.floor(share * (file.rowCount - count))))];
    this.stored = starts.flatMap((start) => {
      const { layout } = file.contents(file.segment(BY.row, start));
      return layout ? [layout.columns.slice(0, layout.fieldColumns).map(({ forms }) => forms.forms)] : [];
    });
    const lines = starts.flatMap((start) => readRows(cursor, start, start + count).map(({ line }) => line));
    this.sample = (use) => bench.split(lines, dialect, columns, use);
    const [usual] = commonestFirst(this.sample((split) => split.lineEnds()));
    this.lineEnd = usual?.match(/^[^\r\n]*(?:\r*\n|\r)/)?.[0] ?? dialect.newline;
  }

  of(column: TableColumn): ColumnHabits {
    const stored = (): Form[] =>
      this.stored.flatMap((all): readonly Form[] => all[column.index] ?? [{ kind: 'absent' }]);
    const habits = this.learnt.get(column.index) ?? this.sample((split) => new ColumnHabits(split, column, stored()));
    this.learnt.set(column.index, habits);
    return habits;
  }
}
