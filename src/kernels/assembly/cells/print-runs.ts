// Spells runs of cells in the commonest forms, without the choices that `printValue` makes for each cell.
// Each returns the end of what it wrote at `out`.
import { i64At, setSpan } from '../access';
import { eightDigits, MINUS } from './digits';
import { Form } from './form';
import { ISO_DATE_BYTES, isoDateText } from './iso-date';
import { printNumber } from './number';
import { isPlainNumber } from './short-number';

const ZEROS: u64 = 0x3030303030303030;
const SHORT_LIMIT: u64 = 100000000;

/** Eight digits hold its places and one more. */
export function isShortForm(form: Form): bool {
  return isPlainNumber(form) && form.scale < 8 && form.minPlaces <= form.scale;
}

function printShort(value: i64, scale: u64, minPlaces: u64, point: u8, out: usize): usize {
  const digits = inline.always(eightDigits(u64(abs(value))));
  const wholeBits = 64 - 8 * scale;
  // A bit set in the last digit that must be written ends each count of zeros.
  const leadingBits = ctz((digits ^ ZEROS) | (u64(1) << (wholeBits - 8))) & 56;
  store<u8>(out, MINUS);
  let at = out + usize(u64(value) >> 63);
  store<u64>(at, digits >> leadingBits);
  at += usize((wholeBits - leadingBits) >> 3);
  if (scale === 0) return at;
  store<u8>(at, point);
  store<u64>(at, digits >> wholeBits, 1);
  const places = scale - (clz((digits ^ ZEROS) | (u64(1) << (wholeBits + 8 * minPlaces - 8))) >> 3);
  return at + usize(places) + usize(places !== 0);
}

function spellAtScale(form: Form, scale: u64, numbers: usize, rows: i32, out: usize, spans: usize): usize {
  const minPlaces = u64(form.minPlaces);
  const point = form.point;
  let at = out;
  for (let row = 0; row < rows; row++) {
    const value = i64At(numbers, row);
    const start = at;
    if (u64(abs(value)) < SHORT_LIMIT) at = inline.always(printShort(value, scale, minPlaces, point, start));
    else at = printNumber(form, value, i32(scale), start);
    setSpan(spans, row, start, at - start);
  }
  return at;
}

export function spellShortNumbers(form: Form, numbers: usize, rows: i32, out: usize, spans: usize): usize {
  const scale = u64(form.scale);
  if (scale === 0) return inline.always(spellAtScale(form, 0, numbers, rows, out, spans));
  return inline.always(spellAtScale(form, scale, numbers, rows, out, spans));
}

export function spellIsoDates(numbers: usize, rows: i32, out: usize, spans: usize): usize {
  let at = out;
  for (let row = 0; row < rows; row++) {
    v128.store(at, inline.always(isoDateText(i32(i64At(numbers, row)))));
    setSpan(spans, row, at, ISO_DATE_BYTES);
    at += ISO_DATE_BYTES;
  }
  return at;
}
