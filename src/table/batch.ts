// Typed columns for `scan`.
import { DAY_MILLISECONDS } from '../columns/day.js';
import { type Form, formFlags, holdsNumber } from '../columns/form.js';
import { AS_WRITTEN, type CellSource, type Cells, type FormSet } from '../columns/form-set.js';
import { checkStored } from '../errors.js';
import { swapsDayAndMonth } from '../export/respell.js';
import type { Speller } from '../export/speller.js';
import { type CodedCells, PageWindow } from '../page/window.js';
import type { BatchColumn, ScanOptions, Value } from '../types.js';
import { BatchArrays } from './batch-arrays.js';
import type { TableColumn } from './cursor.js';
import { holdsDoubles, valueOfSpan } from './values.js';

type Values = BatchColumn['values'];

/** A dictionary is decoded whole, however few rows are read. */
const MAX_DICTIONARY = 1 << 16;
const MAX_EXACT_SCALE = 19;
/** Microseconds reach every four-digit year; finer ticks may not fit 64 bits. */
const MAX_TICK_SCALE = 6;

function ticksOf(text: string, column: TableColumn): bigint {
  const [, before, fraction = '', after] = /^([^.]*)(?:\.(\d+))?(.*)$/.exec(text) ?? [];
  const instant = column.type === 'time' ? `1970-01-01T${before}` : before + after;
  const seconds = Date.parse(/(Z|[+-]\d\d:\d\d)$/.test(instant) ? instant : `${instant}Z`) / 1000;
  return BigInt(seconds || 0) * 10n ** BigInt(column.scale) + BigInt(fraction.padEnd(column.scale, '0') || 0);
}

/** The way that suits any cell: through its value. */
function fromValues(values: Value[], column: TableColumn): Values {
  if (holdsDoubles(column)) return Float64Array.from(values, Number);
  if (column.type === 'boolean') return Uint8Array.from(values, Number);
  if (column.type === 'date') return Int32Array.from(values, (value) => Date.parse(String(value)) / DAY_MILLISECONDS);
  if (!holdsTicks(column)) return values;
  return BigInt64Array.from(values, (value) => (value === null ? 0n : ticksOf(String(value), column)));
}

function holdsTicks({ type, scale }: TableColumn): boolean {
  return type === 'time' || (type === 'timestamp' && scale <= MAX_TICK_SCALE);
}

/** Whether the stored integers of a form are the column's values, or turn into them by one division or as codes. */
function isDirect(form: Form, column: TableColumn): boolean {
  if (column.type === 'text') return form.kind === 'text';
  if (form.kind === 'number') return holdsDoubles(column) && form.sign !== 'affix' && form.scale <= MAX_EXACT_SCALE;
  if (form.kind !== 'temporal') return form.kind !== 'text';
  const sameUnit = column.type === 'date' ? form.days : holdsTicks(column) && !form.days && form.scale === column.scale;
  return sameUnit && !swapsDayAndMonth(form, column);
}

function emptyText(form: Form, { respelling }: TableColumn): Value {
  const respelled = respelling(form);
  return respelled.kind === 'text' && respelled.quoting === 'never' ? '' : null;
}

/** Stops at the first text that is empty or not known yet, and returns its row. The codes are i64. */
function gatherTexts(
  texts: readonly (string | undefined)[],
  u32: Uint32Array,
  codes: number,
  from: number,
  values: Value[],
): number {
  const rows = values.length;
  for (let row = from, at = (codes + 2 * from) | 0; row < rows; row++, at += 2) {
    const text = texts[u32[at]];
    if (text === undefined) return row;
    values[row] = text;
  }
  return rows;
}

type Decoded = Pick<BatchColumn, 'values' | 'nulls' | 'dictionary'>;

/** Decodes one column of each batch. */
export class BatchDecoder {
  private readonly speller: Speller;
  private readonly column: TableColumn;
  private readonly arrays: BatchArrays;
  private readonly keepsCodes: boolean;
  private judged: { forms: FormSet; direct: boolean } | undefined;

  constructor(speller: Speller, column: TableColumn, { reuse = false, codes = false }: ScanOptions) {
    this.keepsCodes = codes;
    this.speller = speller;
    this.column = column;
    this.arrays = new BatchArrays(speller.heap, reuse);
  }

  decode(source: CellSource, rows: number): BatchColumn {
    const { index, name, type, scale } = this.column;
    this.speller.reset();
    const coded = type === 'text' && source instanceof PageWindow ? source.codedCells(index) : undefined;
    const decoded =
      coded && this.isDirect(coded.forms) ? this.fromCoded(coded, rows) : this.fromCells(source.cells(index), rows);
    const { values, nulls, dictionary } = decoded;
    return dictionary ? { name, type, scale, values, nulls, dictionary } : { name, type, scale, values, nulls };
  }

  /** The answer holds for a whole segment. */
  private isDirect(forms: FormSet): boolean {
    if (this.judged?.forms !== forms)
      this.judged = { forms, direct: forms.forms.every((form) => isDirect(form, this.column)) };
    return this.judged.direct;
  }

  private fromCells(cells: Cells | undefined, rows: number): Decoded {
    const values = cells && cells.numbers !== 0 && this.isDirect(cells.forms) && this.fromNumbers(cells, rows);
    return values ? { values, nulls: this.nullsOfForms(cells, rows) } : this.fromSpelling(cells, rows);
  }

  private fromCoded(cells: CodedCells, rows: number): Decoded {
    const listed = this.keepsCodes && cells.dimension.size <= MAX_DICTIONARY;
    return listed ? this.asCodes(cells, rows) : this.asTexts(cells, rows);
  }

  private fromNumbers({ forms, selectors, numbers }: Cells, rows: number): Values | undefined {
    const { speller, column, arrays } = this;
    const { kernels } = speller.heap;
    if (holdsTicks(column)) return arrays.copyOf(BigInt64Array, numbers, rows);
    const out = speller.allocate(8 * rows);
    if (holdsDoubles(column)) {
      const exact = kernels.cellDoubles(forms.table(AS_WRITTEN), selectors, numbers, rows, out);
      return exact ? arrays.copyOf(Float64Array, out, rows) : undefined;
    }
    kernels.narrowToI32(numbers, rows, out);
    const narrow = arrays.copyOf(Int32Array, out, rows);
    return column.type === 'date' ? narrow : new Uint8Array(narrow);
  }

  private nullsOfForms({ forms, selectors }: Cells, rows: number): Uint8Array {
    const nulls = this.arrays.nulls(rows);
    if (selectors === 0) return nulls;
    const { speller } = this;
    const { heap } = speller;
    const [table, mask] = [speller.allocate(forms.forms.length), speller.allocate(rows)];
    heap.u8.set(
      formFlags(forms.forms, (form) => !holdsNumber(form)),
      table,
    );
    heap.kernels.selectMask(selectors, rows, table, forms.forms.length, mask);
    nulls.set(heap.view(mask, rows));
    return nulls;
  }

  private asCodes({ forms, selectors, dimension, codes }: CodedCells, rows: number): Decoded {
    const { heap } = this.speller;
    const { entries, empty } = dimension.table.list();
    const out = this.speller.allocate(4 * rows);
    checkStored(heap.kernels.narrowToI32(codes, rows, out) < dimension.size, 'a code is not in its dimension table');
    const [values, nulls] = [this.arrays.copyOf(Int32Array, out, rows), this.arrays.nulls(rows)];
    if (empty >= 0) {
      const isNull = forms.forms.map((form) => Number(emptyText(form, this.column) === null));
      for (let row = 0; row < rows; row++)
        if (values[row] === empty) nulls[row] = isNull[selectors && heap.u32[selectors / 4 + 2 * row]];
    }
    return { values, nulls, dictionary: entries };
  }

  /** Rows with one code share the string that its table keeps. */
  private asTexts({ forms, selectors, dimension, codes }: CodedCells, rows: number): Decoded {
    const { heap } = this.speller;
    const { table } = dimension;
    const [values, nulls, texts] = [this.arrays.list(rows), this.arrays.nulls(rows), table.texts()];
    const empties = forms.forms.map((form) => emptyText(form, this.column));
    for (let row = 0; row < rows; row++) {
      row = gatherTexts(texts, heap.u32, codes / 4, row, values);
      if (row === rows) break;
      const text = table.textOf(heap.u32[codes / 4 + 2 * row]);
      const value = text || empties[selectors && heap.u32[selectors / 4 + 2 * row]];
      checkStored(value !== undefined, 'a cell has no form');
      values[row] = value;
      nulls[row] = Number(value === null);
    }
    return { values, nulls };
  }

  private fromSpelling(cells: Cells | undefined, rows: number): Decoded {
    const { speller, column } = this;
    const spans = speller.spell(cells, rows, column.respelling);
    const [values, nulls] = [this.arrays.list(rows), this.arrays.nulls(rows)];
    // Rows with one dimension code have one span, and share one string.
    const known = new Map<number, Value>();
    const { u32 } = speller.heap;
    for (let row = 0; row < rows; row++) {
      const start = u32[spans / 4 + 2 * row];
      const length = u32[spans / 4 + 2 * row + 1];
      let value = length === 0 ? undefined : known.get(start);
      if (value === undefined) {
        value = valueOfSpan(speller.heap, spans, row, column);
        if (length > 0 && known.size <= rows / 4) known.set(start, value);
      }
      values[row] = value;
      nulls[row] = Number(value === null);
    }
    return { values: fromValues(values, column), nulls };
  }
}
