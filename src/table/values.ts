import type { Form } from '../columns/form.js';
import type { Cells } from '../columns/form-set.js';
import { checkStored } from '../errors.js';
import type { Speller } from '../export/speller.js';
import type { Address, Heap } from '../kernels/heap.js';
import type { ProbedCell } from '../page/probes.js';
import type { Value } from '../types.js';
import type { TableColumn } from './cursor.js';

/** Every one of these is exact, so one division gives the nearest double. */
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const SHORT_TEXT = 12;

/** Short ASCII is quicker to build here than through the native decoder. */
export function decodeSpan({ u8 }: Heap, start: Address, length: number): string {
  if (length > SHORT_TEXT) return u8.toString('utf8', start, start + length);
  let text = '';
  for (let at = start; at < start + length; at++) {
    if (u8[at] > 127) return u8.toString('utf8', start, start + length);
    text += String.fromCharCode(u8[at]);
  }
  return text;
}

/** The value of a span that the column's own respelling wrote. */
export function valueOfSpan(heap: Heap, spans: Address, row: number, column: TableColumn): Value {
  const start = heap.u32[spans / 4 + 2 * row];
  if (start === 0) return null;
  const text = decodeSpan(heap, start, heap.u32[spans / 4 + 2 * row + 1]);
  switch (column.type) {
    case 'boolean':
      return text === 'true';
    case 'bigint':
      checkStored(/^-?\d+$/.test(text), 'an integer column holds something else');
      return BigInt(text);
    case 'integer':
    case 'float':
    case 'decimal':
      return column.long ? text : Number(text);
    default:
      return text;
  }
}

export function holdsDoubles({ type, long }: TableColumn): boolean {
  return (type === 'integer' || type === 'decimal' || type === 'float') && !long;
}

/** Dates that were spelled lately, by the low bits of their days. */
const DATE_SLOTS = 4096;
const dates = { days: new Int32Array(DATE_SLOTS), texts: new Array<string | undefined>(DATE_SLOTS).fill(undefined) };

function spelledValue(
  speller: Speller,
  { forms, selectors, numbers, texts }: Cells,
  row: number,
  column: TableColumn,
): Value {
  const shift = (vector: Address): Address => vector && vector + 8 * row;
  const cell = { forms, selectors: shift(selectors), numbers: shift(numbers), texts: shift(texts) };
  speller.reset();
  return valueOfSpan(speller.heap, speller.spell(cell, 1, column.respelling), 0, column);
}

function formAt({ u32 }: Heap, { forms, selectors }: Cells, row: number): Form {
  const form = forms.forms[selectors === 0 ? 0 : u32[selectors / 4 + 2 * row]];
  checkStored(form !== undefined, 'a cell has no form');
  return form;
}

export function probedValue(speller: Speller, cell: ProbedCell, column: TableColumn): Value {
  const { heap } = speller;
  if (cell.dimension && formAt(heap, cell, 0).kind === 'text') {
    const { table } = cell.dimension;
    const text =
      column.type === 'text' && table.textOf(heap.u32[cell.code / 4] + heap.u32[cell.code / 4 + 1] * 2 ** 32);
    if (text) return text;
    table.lookUp(cell.code, 0, 1, cell.texts);
  }
  return valueAt(speller, cell, 0, column);
}

/** The value of one of the cells. Plain numbers, text and recent dates skip the spelling. */
export function valueAt(speller: Speller, cells: Cells | undefined, row: number, column: TableColumn): Value {
  if (cells === undefined) return null;
  const { heap } = speller;
  const form = formAt(heap, cells, row);
  const number = cells.numbers / 4 + 2 * row;
  if (form.kind === 'number' && form.sign !== 'affix' && form.scale < POWERS.length && holdsDoubles(column)) {
    const digits = heap.u32[number] + heap.i32[number + 1] * 2 ** 32;
    if (Number.isSafeInteger(digits)) return digits / POWERS[form.scale];
  } else if (form.kind === 'text' && column.type === 'text') {
    const span = cells.texts / 4 + 2 * row;
    if (heap.u32[span + 1] > 0) return decodeSpan(heap, heap.u32[span], heap.u32[span + 1]);
  } else if (form.kind === 'absent' || (form.kind === 'literal' && column.type !== 'text')) return null;
  else if (form.kind === 'temporal' && form.days && column.type === 'date' && column.dayFirst === undefined) {
    const day = heap.i32[number];
    if (heap.i32[number + 1] !== day >> 31 || form.zone !== 0) return spelledValue(speller, cells, row, column);
    const slot = day & (DATE_SLOTS - 1);
    if (dates.days[slot] !== day || dates.texts[slot] === undefined) {
      dates.texts[slot] = spelledValue(speller, cells, row, column) as string;
      dates.days[slot] = day;
    }
    return dates.texts[slot];
  }
  return spelledValue(speller, cells, row, column);
}
