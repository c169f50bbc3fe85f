// Typed columns for `scan`.
import { DAY_MILLISECONDS } from '../columns/day.js';
import { type Form, formFlags, holdsNumber } from '../columns/form.js';
import { AS_WRITTEN, type Cells } from '../columns/form-set.js';
import { swapsDayAndMonth } from '../export/respell.js';
import type { Speller } from '../export/speller.js';
import type { BatchColumn, Value } from '../types.js';
import type { TableColumn } from './cursor.js';
import { holdsDoubles, valueOfSpan } from './values.js';

type Values = BatchColumn['values'];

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

/** Whether the stored integers of a form are the column's values, or turn into them by one division. */
function isDirect(form: Form, column: TableColumn): boolean {
  if (form.kind === 'number') return holdsDoubles(column) && form.sign !== 'affix' && form.scale <= MAX_EXACT_SCALE;
  if (form.kind !== 'temporal') return form.kind !== 'text' && column.type !== 'text';
  const sameUnit = column.type === 'date' ? form.days : holdsTicks(column) && !form.days && form.scale === column.scale;
  return sameUnit && !swapsDayAndMonth(form, column);
}

function fromNumbers(speller: Speller, cells: Cells, rows: number, column: TableColumn): Values | undefined {
  const { heap } = speller;
  const out = speller.allocate(8 * rows);
  if (holdsDoubles(column)) {
    const exact = heap.kernels.cellDoubles(cells.forms.table(AS_WRITTEN), cells.selectors, cells.numbers, rows, out);
    return exact ? heap.f64.slice(out / 8, out / 8 + rows) : undefined;
  }
  if (holdsTicks(column)) return heap.i64.slice(cells.numbers / 8, cells.numbers / 8 + rows);
  heap.kernels.narrowToI32(cells.numbers, rows, out);
  const narrow = heap.i32.slice(out / 4, out / 4 + rows);
  return column.type === 'date' ? narrow : Uint8Array.from(narrow);
}

function nullsOfForms(speller: Speller, { forms, selectors }: Cells, rows: number): Uint8Array {
  if (selectors === 0) return new Uint8Array(rows);
  const { heap } = speller;
  const [table, nulls] = [speller.allocate(forms.forms.length), speller.allocate(rows)];
  heap.u8.set(
    formFlags(forms.forms, (form) => !holdsNumber(form)),
    table,
  );
  heap.kernels.selectMask(selectors, rows, table, forms.forms.length, nulls);
  return heap.copyOut(nulls, rows);
}

export function batchColumn(
  speller: Speller,
  cells: Cells | undefined,
  rows: number,
  column: TableColumn,
): BatchColumn {
  const { name, type, scale } = column;
  speller.reset();
  if (cells && cells.numbers !== 0 && cells.forms.forms.every((form) => isDirect(form, column))) {
    const nulls = nullsOfForms(speller, cells, rows);
    const values = fromNumbers(speller, cells, rows, column);
    if (values) return { name, type, scale, values, nulls };
  }
  const spans = speller.spell(cells, rows, column.respelling);
  const values = new Array<Value>(rows);
  const nulls = new Uint8Array(rows);
  // Rows with one dimension code have one span, and share one string.
  const known = new Map<number, Value>();
  const { u32 } = speller.heap;
  for (let row = 0; row < rows; row++) {
    const [start, length] = [u32[spans / 4 + 2 * row], u32[spans / 4 + 2 * row + 1]];
    let value = length === 0 ? undefined : known.get(start);
    if (value === undefined) {
      value = valueOfSpan(speller.heap, spans, row, column);
      if (length > 0 && known.size <= rows / 4) known.set(start, value);
    }
    values[row] = value;
    nulls[row] = Number(value === null);
  }
  return { name, type, scale, values: fromValues(values, column), nulls };
}
