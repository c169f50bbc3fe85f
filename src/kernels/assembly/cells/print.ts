import { copyBytes, i64At, setSpan, spanLength, spanStart } from '../access';
import { quote, SPACE } from '../csv/dialect';
import { MYSQL_QUOTED, NULL_MARK, writeWithScheme } from '../csv/escapes';
import { needsQuotes, writeEscaped, writeQuoted } from '../csv/quoting';
import { fillSpans } from '../strings/lists';
import {
  ABSENT,
  AS_NUMBER,
  BOOLEAN,
  EMPTY_IS_NULL,
  ESCAPE_ONLY_QUOTES,
  ESCAPE_UNQUOTED,
  FIRST_SCHEME,
  FLOAT,
  Form,
  formAt,
  MARK_NULL,
  NUMBER,
  prefixOf,
  QUOTE_ALWAYS,
  QUOTE_NEEDED,
  QUOTE_NEEDED_OR_EMPTY,
  QUOTE_NEEDED_OR_MARK,
  QUOTE_NEVER,
  QUOTE_NON_EMPTY,
  TEXT,
  writePrefix,
  writeSuffix,
} from './form';
import { isIsoDate } from './iso-date';
import { printFloat, printNumber } from './number';
import { isShortForm, spellIsoDates, spellShortNumbers } from './print-runs';
import { printTemporal } from './temporal';
import { isInfinity, writeInfinity } from './wide';

/** A bulk copy is a call out of the module. */
const MIN_COPIED_ROWS = 16;

/** A boolean form keeps its word for false as the prefix, and its word for true as the suffix. */
export function printValue(form: Form, value: i64, scale: i32, out: usize): usize {
  const kind = form.kind;
  if (kind === BOOLEAN) return value === 0 ? writePrefix(form, out) : writeSuffix(form, out);
  let at = form.prefixLength === 0 ? out : writePrefix(form, out);
  if (kind === NUMBER) at = inline.always(printNumber(form, value, scale, at));
  else if (kind === FLOAT) at = printFloat(form, value, at);
  else at = printTemporal(form, value, scale, at);
  return form.suffixLength === 0 ? at : writeSuffix(form, at);
}

function isQuoted(style: u8, start: usize, length: usize): bool {
  if (style === QUOTE_NEEDED) return inline.always(needsQuotes(start, length));
  if (style === QUOTE_NEEDED_OR_EMPTY && length === 0) return true;
  if (style === QUOTE_NEEDED_OR_MARK || style === QUOTE_NEEDED_OR_EMPTY)
    return (length === 2 && load<u16>(start) === NULL_MARK) || needsQuotes(start, length);
  return style === QUOTE_ALWAYS || style === ESCAPE_ONLY_QUOTES || (style === QUOTE_NON_EMPTY && length > 0);
}

function hasBackslashes(style: u8): bool {
  return style >= ESCAPE_UNQUOTED && style < QUOTE_NEEDED_OR_MARK;
}

function writeBackslashed(style: u8, start: usize, length: usize, out: usize): usize {
  if (style === ESCAPE_UNQUOTED) return writeEscaped(start, length, false, out);
  if (style === MARK_NULL) {
    store<u16>(out, NULL_MARK);
    return out + 2;
  }
  const scheme = i32(style - FIRST_SCHEME);
  if (scheme !== MYSQL_QUOTED) return writeWithScheme(scheme, start, length, out);
  const end = writeWithScheme(scheme, start, length, out + 1);
  store<u8>(out, quote);
  store<u8>(end, quote);
  return end + 1;
}

function writeSpaces(count: u8, out: usize): usize {
  for (let done: usize = 0; done < usize(count); done += 16) v128.store(out + done, i8x16.splat(i8(SPACE)));
  return out + usize(count);
}

function spellTexts(form: Form, texts: usize, rows: i32, out: usize, spans: usize): usize {
  const style = form.style;
  const rewritten = (form.prefixLength | form.suffixLength) !== 0 || hasBackslashes(style);
  if (style === QUOTE_NEVER && !rewritten && rows >= MIN_COPIED_ROWS) {
    memory.copy(spans, texts, usize(rows) << 3);
    return out;
  }
  let at = out;
  for (let row = 0; row < rows; row++) {
    const start = at;
    const text = spanStart(texts, row);
    const length = spanLength(texts, row);
    const quoted = inline.always(isQuoted(style, text, length));
    if (quoted || rewritten) {
      at = writeSpaces(form.prefixLength, at);
      if (quoted) at = writeQuoted(text, length, style === ESCAPE_ONLY_QUOTES, at);
      else at = hasBackslashes(style) ? writeBackslashed(style, text, length, at) : copyBytes(at, text, length);
      at = writeSpaces(form.suffixLength, at);
      setSpan(spans, row, start, at - start);
    } else if (style === AS_NUMBER && isInfinity(text, text + length)) {
      at = writeInfinity(text, at);
      setSpan(spans, row, start, at - start);
    } else setSpan(spans, row, style >= EMPTY_IS_NULL && length === 0 ? 0 : text, length);
  }
  return at;
}

function spellValues(form: Form, numbers: usize, rows: i32, out: usize, spans: usize): usize {
  if (inline.always(isShortForm(form))) return spellShortNumbers(form, numbers, rows, out, spans);
  if (inline.always(isIsoDate(form))) return spellIsoDates(numbers, rows, out, spans);
  const scale = i32(form.scale);
  const slow = form.kind > NUMBER;
  let start = out;
  let at = out;
  for (let row = 0; row < rows; row++) {
    const value = i64At(numbers, row);
    if (!slow || row === 0 || value !== i64At(numbers, row - 1)) {
      start = at;
      at = inline.always(printValue(form, value, scale, at));
    }
    setSpan(spans, row, start, at - start);
  }
  return at;
}

/**
 * Writes the span of each cell, spelled by its form; `selectors` is 0 when all take the first. What needs new
 * bytes gets them at `out`. Returns their end.
 */
export function spellCells(
  forms: usize,
  formCount: i32,
  selectors: usize,
  numbers: usize,
  texts: usize,
  rows: i32,
  out: usize,
  spans: usize,
): usize {
  let at = out;
  for (let from = 0, to = 0; from < rows; from = to) {
    const selector = selectors === 0 ? 0 : i64At(selectors, from);
    if (u64(selector) >= u64(formCount)) unreachable();
    to = selectors === 0 ? rows : from + 1;
    while (to < rows && i64At(selectors, to) === selector) to++;
    const form = formAt(forms, i32(selector));
    const skip = usize(from) << 3;
    if (form.kind > TEXT) at = spellValues(form, numbers + skip, to - from, at, spans + skip);
    else if (form.kind === TEXT) at = spellTexts(form, texts + skip, to - from, at, spans + skip);
    else if (form.kind === ABSENT) fillSpans(spans + skip, to - from, 0, 0);
    else fillSpans(spans + skip, to - from, prefixOf(form), form.prefixLength);
  }
  return at;
}
