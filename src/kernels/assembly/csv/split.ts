import { i32At, setI32, setSpan } from '../access';
import {
  bareEscapes,
  CONTROL_Z,
  CR,
  delimiter,
  equalBits,
  escapeMark,
  findSpecial,
  isLineEnd,
  LF,
  needle,
  quote,
  SPACE,
  spaced,
  specialBits,
} from './dialect';
import { BACKSLASH, skipEscape } from './escapes';
import { skipNonRows, startsRow, width } from './rows';

const UNCLOSED: usize = 0;

function skipSpaces(from: usize, end: usize): usize {
  let at = from;
  while (at < end && load<u8>(at) === SPACE && delimiter !== SPACE) at++;
  return at;
}

/**
 * The address after the quote that closes the one at `opening`. A quote that would swallow line ends and then
 * close in mid-field is a stray one, and gives `opening + 1`. Gives UNCLOSED if what follows `end` could matter.
 */
function skipQuoted(opening: usize, end: usize, last: bool): usize {
  const quotes = needle(quote, LF);
  const escapes = needle(escapeMark, LF);
  let multiline = false;
  let at = opening + 1;
  while (true) {
    at = inline.always(findSpecial(at, end, quotes, escapes));
    if (at >= end) return last ? opening + 1 : UNCLOSED;
    const byte = i32(load<u8>(at++));
    if (isLineEnd(byte)) multiline = true;
    else if (byte !== quote || (escapeMark === quote && at < end && i32(load<u8>(at)) === quote)) at++;
    else break;
  }
  const next = multiline ? skipSpaces(at, end) : at;
  if (next >= end) return last ? at : UNCLOSED;
  const follower = i32(load<u8>(next));
  return multiline && follower !== delimiter && !isLineEnd(follower) ? opening + 1 : at;
}

function skipLineEnd(at: usize, end: usize): usize {
  return at + 1 + usize(load<u8>(at) === CR && at + 1 < end && load<u8>(at + 1) === LF);
}

/** `escaped` is the address after the last escape. */
function opensField(at: usize, start: usize, escaped: usize): bool {
  let before = at;
  while (spaced && before > start && load<u8>(before - 1) === SPACE && delimiter !== SPACE) before--;
  if (before <= escaped) return false;
  return before === start || i32(load<u8>(before - 1)) === delimiter || isLineEnd(load<u8>(before - 1));
}

/** A line end shortly before the first quote, or before `end`, or else `start`. The lines up to it need no visit. */
function skipPlainLines(start: usize, end: usize): usize {
  let at = start;
  while (at + 128 < end && (quote < 0 || inline.always(equalBits(at, i8x16.splat(i8(quote)))) === 0)) at += 64;
  while (at > start && !isLineEnd(load<u8>(--at)));
  return at;
}

/**
 * The start of the last record that begins before `end`, given that one begins at `start`. It visits only quotes
 * and line ends, so one thread can cut chunks for many. With `last`, a quote still open at `end` is a stray one.
 */
export function findLastRecord(start: usize, end: usize, last: bool): usize {
  const quotes = needle(quote, LF);
  const escapes = needle(bareEscapes ? BACKSLASH : quote, LF);
  let record = start;
  let escaped: usize = 0;
  let at = bareEscapes ? start : skipPlainLines(start, end);
  while (true) {
    at = inline.always(findSpecial(at, end, quotes, escapes));
    if (at >= end) break;
    if (bareEscapes) {
      // The bytes after `end` may make this CR a part of an escape.
      if (at + 2 >= end && load<u8>(at) === CR) break;
      const after = skipEscape(at, end);
      if (after > at) {
        at = after;
        escaped = after;
        continue;
      }
    }
    if (i32(load<u8>(at)) !== quote) {
      at = skipLineEnd(at, end);
      if (at < end) record = at;
    } else if (opensField(at, start, escaped)) {
      at = skipQuoted(at, end, last);
      if (at === UNCLOSED) break;
    } else at++;
  }
  return record;
}

/** The result of `splitRecords`, which the host reads as seven i32. */
@unmanaged
class Records {
  /** For each record, the address of each field, and then one past the address of its line end. */
  marks!: usize;
  /** For each record, the index of its first mark; one more entry closes the last. */
  firstMarks!: usize;
  rows!: i32;
  columns!: i32;
  /** The fields of the shortest record. */
  narrowest!: i32;
  /** Where the records stop: at `end`, or where the next batch begins. */
  stop!: usize;
  /** Set when a record had more than the most columns, so that its last field holds the rest. */
  overflowed!: i32;
}

function findUnescaped(from: usize, end: usize, delimiters: v128): usize {
  let at = from;
  while (true) {
    at = inline.always(findSpecial(at, end, delimiters, i8x16.splat(i8(BACKSLASH))));
    const after = at < end ? skipEscape(at, end) : at;
    if (after === at) break;
    at = after;
  }
  return at;
}

/** Appends the marks of the record at `start`, and returns the address after them. */
function splitRecord(start: usize, end: usize, marks: usize, maxColumns: i32, records: Records): usize {
  const lastMark = marks + (usize(maxColumns) << 2);
  const delimiters = needle(delimiter, LF);
  let mark = marks;
  let at = start;
  // Up to the first quote or line end, every delimiter ends a field, so 64 bytes can be taken at a time.
  for (let block = start; !bareEscapes && delimiter >= 0 && block + 64 < end && mark + 256 < lastMark; block += 64) {
    const stops = inline.always(specialBits(block, needle(quote, LF)));
    for (
      let found = inline.always(equalBits(block, delimiters)) & ~stops & (stops - 1);
      found !== 0;
      found &= found - 1
    ) {
      store<u32>(mark, at);
      mark += 4;
      at = block + usize(ctz(found)) + 1;
    }
    if (stops === 0) continue;
    const stop = block + usize(ctz(stops));
    if (!inline.always(isLineEnd(load<u8>(stop)))) break;
    store<u32>(mark, at);
    store<u32>(mark, stop + 1, 4);
    return mark + 8;
  }
  while (true) {
    if (mark < lastMark) {
      store<u32>(mark, at);
      mark += 4;
    } else records.overflowed = 1;
    const first = spaced ? skipSpaces(at, end) : at;
    if (first < end && i32(load<u8>(first)) === quote) at = skipQuoted(first, end, true);
    at = bareEscapes ? findUnescaped(at, end, delimiters) : inline.always(findSpecial(at, end, delimiters, delimiters));
    if (at >= end || i32(load<u8>(at)) !== delimiter) break;
    at++;
  }
  // DOS ends a file with Ctrl-Z, which then stands for the line end.
  if (at === end && at > start && load<u8>(at - 1) === CONTROL_Z && delimiter !== CONTROL_Z) at--;
  store<u32>(mark, at + 1);
  return mark + 4;
}

/** Takes back the marks of the empty fields that end a record, as far as the table's width. */
function dropTrailingFields(marks: usize, end: usize): usize {
  let after = end;
  while (i32((after - marks) >> 2) - 1 > width) {
    const start = usize(load<u32>(after - 8));
    const stop = usize(load<u32>(after - 4)) - 1;
    if ((spaced ? skipSpaces(start, stop) : start) < stop) break;
    after -= 4;
  }
  return after;
}

/**
 * Splits records until `end`, or until there would be more than `maxRows`, or rows times columns would pass
 * `maxCells`. `lengths` is 0, or has each record's length (u32), for records that were put in another order and
 * may no longer show where they end. `marks` needs room for `maxCells + maxRows + maxColumns + 2`.
 */
export function splitRecords(
  start: usize,
  end: usize,
  lengths: usize,
  maxRows: i32,
  maxColumns: i32,
  maxCells: i32,
  result: usize,
): void {
  const records = changetype<Records>(result);
  let at = lengths !== 0 ? start : skipNonRows(start, end);
  let mark = records.marks;
  let rows = 0;
  let columns = 0;
  let narrowest = maxColumns;
  while (at < end && rows < maxRows) {
    const limit = lengths === 0 ? end : at + usize(i32At(lengths, rows));
    let after = inline.always(splitRecord(at, limit, mark, maxColumns, records));
    const lineEnd = usize(load<u32>(after - 4)) - 1;
    if (width > 0) after = dropTrailingFields(mark, after);
    const fields = i32((after - mark) >> 2) - 1;
    const wider = max(columns, fields);
    if (rows > 0 && i64(rows + 1) * i64(wider) > i64(maxCells)) break;
    columns = wider;
    narrowest = min(narrowest, fields);
    setI32(records.firstMarks, rows++, i32((mark - records.marks) >> 2));
    mark = after;
    at = lineEnd;
    if (lengths !== 0) at = limit;
    else if (at < end) {
      at = inline.always(skipLineEnd(at, end));
      if (!inline.always(startsRow(at))) at = skipNonRows(at, end);
    }
  }
  setI32(records.firstMarks, rows, i32((mark - records.marks) >> 2));
  store<u32>(mark, at);
  records.rows = rows;
  records.columns = columns;
  records.narrowest = narrowest;
  records.stop = at;
}

/** The spans of one column's fields, quotes included. */
export function fieldSpans(marks: usize, firstMarks: usize, rows: i32, column: i32, spans: usize): void {
  for (let row = 0; row < rows; row++) {
    const mark = i32At(firstMarks, row) + column;
    if (mark + 1 >= i32At(firstMarks, row + 1)) setSpan(spans, row, 0, 0);
    else setSpan(spans, row, i32At(marks, mark), i32At(marks, mark + 1) - i32At(marks, mark) - 1);
  }
}

/** The spans of what lies between each record's last field and the next record. */
export function lineEndSpans(marks: usize, firstMarks: usize, rows: i32, spans: usize): void {
  for (let row = 0; row < rows; row++) {
    const next = i32At(firstMarks, row + 1);
    const start = i32At(marks, next - 1) - 1;
    setSpan(spans, row, start, i32At(marks, next) - start);
  }
}

/** The first of the longest records. */
export function findLongestRecord(marks: usize, firstMarks: usize, rows: i32): i32 {
  let longest = 0;
  for (let row = 0, most = 0; row < rows; row++) {
    const length = i32At(marks, i32At(firstMarks, row + 1)) - i32At(marks, i32At(firstMarks, row));
    if (length <= most) continue;
    longest = row;
    most = length;
  }
  return longest;
}

export function recordSpans(marks: usize, firstMarks: usize, rows: i32, spans: usize): void {
  for (let row = 0; row < rows; row++) {
    const start = i32At(marks, i32At(firstMarks, row));
    setSpan(spans, row, start, i32At(marks, i32At(firstMarks, row + 1)) - start);
  }
}
