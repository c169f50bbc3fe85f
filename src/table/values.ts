import type { Cells } from '../columns/form-set.js';
import { checkStored } from '../errors.js';
import type { Speller } from '../export/speller.js';
import type { Address, Heap } from '../kernels/heap.js';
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

/** The value of the first cell. Plain numbers and text skip the spelling. */
export function firstValue(speller: Speller, cells: Cells | undefined, column: TableColumn): Value {
  if (cells === undefined) return null;
  const { heap } = speller;
  const form = cells.forms.forms[cells.selectors === 0 ? 0 : heap.u32[cells.selectors / 4]];
  checkStored(form !== undefined, 'a cell has no form');
  if (form.kind === 'number' && form.sign !== 'affix' && form.scale < POWERS.length && holdsDoubles(column)) {
    const digits = heap.u32[cells.numbers / 4] + heap.i32[cells.numbers / 4 + 1] * 2 ** 32;
    if (Number.isSafeInteger(digits)) return digits / POWERS[form.scale];
  } else if (form.kind === 'text' && column.type === 'text') {
    const length = heap.u32[cells.texts / 4 + 1];
    if (length > 0) return decodeSpan(heap, heap.u32[cells.texts / 4], length);
  }
  speller.reset();
  return valueOfSpan(heap, speller.spell(cells, 1, column.respelling), 0, column);
}
