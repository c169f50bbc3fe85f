import { i32At, i64At, sameBytes, setI64, spanLength, spanStart } from '../access';
import { ABSENT, BOOLEAN, FLOAT, Form, formAt, LITERAL, NUMBER, parsed, prefixOf, suffixOf } from './form';
import { ISO_DATE_BYTES, isIsoDate, NO_DATE, parseIsoDate } from './iso-date';
import { parseFloatBits, parseNumber } from './number';
import { printValue } from './print';
import { isPlainNumber, NOT_SHORT, parseShortNumber } from './short-number';
import { pairAt, parseTemporal } from './temporal';
import { classifyWideField, TEXT as TEXT_FOUND } from './wide';

/** A cell's class is its form's index times 32, plus its decimal places. This index stands for "no form". */
const UNMATCHED = 64;
const PLACES_SHIFT = 5;
const MAX_CELL_BYTES: usize = 80;

const PASS = 0;
const PASS_NUMBERS = 2;
const STOP_AT_ANY = 3;

const PRINTED = memory.data(512);

/** What the host learns of each class. */
@unmanaged
class Tally {
  count!: i32;
  latestDay!: i32;
  magnitude!: u64;
}

function isWord(word: usize, wordLength: u8, start: usize, length: usize): bool {
  return usize(wordLength) === length && inline.always(sameBytes(word, start, length));
}

/** True if the form spells some value, left in `parsed`, as exactly these bytes. */
function fits(form: Form, start: usize, length: usize): bool {
  const kind = form.kind;
  parsed.day = 0;
  if (kind < NUMBER || start === 0) {
    parsed.places = 0;
    parsed.value = 0;
    if (kind === ABSENT || start === 0) return kind === ABSENT && start === 0;
    if (isWord(prefixOf(form), form.prefixLength, start, length)) return true;
    parsed.value = 1;
    return kind === BOOLEAN && isWord(suffixOf(form), form.suffixLength, start, length);
  }
  if (length <= usize(form.prefixLength + form.suffixLength) || length > MAX_CELL_BYTES) return false;
  const from = start + usize(form.prefixLength);
  const to = start + length - usize(form.suffixLength);
  if (kind === NUMBER) {
    const grouped = form.mark !== 0;
    if (inline.always(parseNumber(form, grouped, from, to)) !== to) return false;
  } else if (!(kind === FLOAT ? parseFloatBits(form, from, to) : parseTemporal(form, from, to))) return false;
  const value = parsed.value;
  const places = parsed.places;
  const printed = inline.always(printValue(form, value, places, PRINTED)) - PRINTED;
  return printed === length && inline.always(sameBytes(PRINTED, start, length));
}

function stopsAt(misfits: i32, span: usize): bool {
  if (misfits === PASS || misfits === STOP_AT_ANY) return misfits === STOP_AT_ANY;
  return spanStart(span, 0) === 0 || (misfits === PASS_NUMBERS && (classifyWideField(span) & TEXT_FOUND) !== 0);
}

/** Matches cells to the first form, a plain number, for as long as they are short and fit it. */
function matchShortNumbers(
  spans: usize,
  from: i32,
  to: i32,
  form: Form,
  classes: usize,
  values: usize,
  tallies: usize,
): i32 {
  const point = u64(form.point);
  const minPlaces = i32(form.minPlaces);
  let row = from;
  for (; row < to; row++) {
    const length = spanLength(spans, row);
    if (length - 1 >= 8) break;
    const found = inline.always(parseShortNumber(spanStart(spans, row), length, point, minPlaces));
    if (found === NOT_SHORT) break;
    const tally = changetype<Tally>(tallies + (usize(found & 7) << 4));
    const magnitude = u64(abs(found >> 3));
    tally.count++;
    if (magnitude > tally.magnitude) tally.magnitude = magnitude;
    store<u16>(classes + (usize(row) << 1), u16(found & 7));
    setI64(values, row, found >> 3);
  }
  return row;
}

/** The same for a first form that is an ISO date. */
function matchIsoDates(spans: usize, from: i32, to: i32, classes: usize, values: usize, tally: Tally): i32 {
  let row = from;
  for (; row < to && spanLength(spans, row) === ISO_DATE_BYTES; row++) {
    const days = inline.always(parseIsoDate(spanStart(spans, row)));
    if (days === NO_DATE) break;
    const day = i32(inline.always(pairAt(spanStart(spans, row) + 8)));
    if (day > tally.latestDay) tally.latestDay = day;
    if (u64(abs(days)) > tally.magnitude) tally.magnitude = u64(abs(days));
    store<u16>(classes + (usize(row) << 1), 0);
    setI64(values, row, days);
  }
  tally.count += row - from;
  return row;
}

/**
 * Gives each cell from `from` on the first form that fits: its class (u16), its value, and a count in `tallies`.
 * Returns `to`, or the first row that fits none and at which `misfits` says to stop.
 */
export function matchCells(
  spans: usize,
  from: i32,
  to: i32,
  forms: usize,
  formCount: i32,
  misfits: i32,
  classes: usize,
  values: usize,
  tallies: usize,
): i32 {
  let cellClass = 0;
  let value: i64 = 0;
  let knownStart: usize = 0;
  let knownLength: usize = usize.MAX_VALUE;
  const plain = formCount > 0 && isPlainNumber(formAt(forms, 0));
  const dated = formCount > 0 && isIsoDate(formAt(forms, 0));
  for (let row = from; row < to; row++) {
    if (plain) row = matchShortNumbers(spans, row, to, formAt(forms, 0), classes, values, tallies);
    else if (dated) row = matchIsoDates(spans, row, to, classes, values, changetype<Tally>(tallies));
    if (row === to) break;
    const start = spanStart(spans, row);
    const length = spanLength(spans, row);
    if (length !== knownLength || !inline.always(sameBytes(start, knownStart, length))) {
      let index = 0;
      while (index < formCount && !inline.always(fits(formAt(forms, index), start, length))) index++;
      if (index === formCount && stopsAt(misfits, spans + (usize(row) << 3))) return row;
      const valued = index < formCount && formAt(forms, index).kind > LITERAL;
      cellClass = index < formCount ? (index << PLACES_SHIFT) + parsed.places : UNMATCHED << PLACES_SHIFT;
      value = valued ? parsed.value : 0;
      const tally = changetype<Tally>(tallies + (usize(cellClass) << 4));
      tally.latestDay = max(tally.latestDay, parsed.day);
      tally.magnitude = max(tally.magnitude, u64(abs(value)));
      // Only long cells are worth comparing with the row before: dates, mostly, which come in runs.
      knownStart = start;
      knownLength = length >= 8 ? length : usize.MAX_VALUE;
    }
    changetype<Tally>(tallies + (usize(cellClass) << 4)).count++;
    store<u16>(classes + (usize(row) << 1), cellClass);
    setI64(values, row, value);
  }
  return to;
}

/** For each class, `table` has the final form (i64) and what to multiply the value by (i64). */
export function applyClasses(classes: usize, rows: i32, table: usize, values: usize, selectors: usize): void {
  for (let row = 0; row < rows; row++) {
    const entry = table + (usize(load<u16>(classes + (usize(row) << 1))) << 4);
    setI64(selectors, row, load<i64>(entry));
    setI64(values, row, i64At(values, row) * load<i64>(entry, 8));
  }
}

/** Gives the rows in `mask` the form that `table` (i32) has for their style (i32). */
export function applyStyles(styles: usize, mask: usize, rows: i32, table: usize, selectors: usize): void {
  for (let row = 0; row < rows; row++) {
    if (mask !== 0 && load<u8>(mask + usize(row)) === 0) continue;
    setI64(selectors, row, load<i32>(table + (usize(i32At(styles, row)) << 2)));
  }
}
