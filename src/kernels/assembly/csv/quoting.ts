import { copyBytes, i32At, isPresent, setI32, setSpan, spanLength, spanStart } from '../access';
import {
  bareEscapes,
  delimiter,
  escapeMark,
  findSpecial,
  LF,
  needle,
  nullMarks,
  quote,
  SPACE,
  spaced,
} from './dialect';
import { BARE_SCHEMES, fittingSchemes, MYSQL_QUOTED, NULL_MARK, readEscapes } from './escapes';

// How a text field was written, as `columns/text-cells.ts` lists them.
const BARE = 0;
const BARE_EMPTY = 1;
const BARE_SPECIAL = 2;
const QUOTED = 3;
const QUOTED_EMPTY = 4;
const QUOTED_SPECIAL = 5;
const QUOTED_WITH_PLAIN_BACKSLASHES = 6;
const BARE_ESCAPED = 7;
const MARKED_NULL = 8;
const QUOTED_BY_SCHEME = 9;
/** Plus a bit for each scheme that writes the field. */
const BARE_BY_SCHEMES = 16;
const STYLES = 32;
const MAX_SPACES: usize = 255;

export function needsQuotes(start: usize, length: usize): bool {
  const end = start + length;
  return inline.always(findSpecial(start, end, needle(delimiter, LF), needle(quote, LF))) < end;
}

/** Puts the escape before each quote and, unless `onlyQuotes`, before each escape. */
export function writeEscaped(start: usize, length: usize, onlyQuotes: bool, out: usize): usize {
  const end = start + length;
  let at = out;
  for (let from = start; ; ) {
    const special = inline.always(findSpecial(from, end, needle(quote, LF), needle(escapeMark, LF)));
    at = inline.always(copyBytes(at, from, special - from));
    if (special === end) break;
    const byte = i32(load<u8>(special));
    if (byte === quote || (byte === escapeMark && !onlyQuotes)) store<u8>(at++, escapeMark);
    store<u8>(at++, byte);
    from = special + 1;
  }
  return at;
}

export function writeQuoted(start: usize, length: usize, onlyQuotes: bool, out: usize): usize {
  store<u8>(out, quote);
  const at = inline.always(writeEscaped(start, length, onlyQuotes, out + 1));
  store<u8>(at, quote);
  return at + 1;
}

/** Undoes `writeEscaped`. Returns the end, or 0 if it would not write these bytes. */
function unescapeText(start: usize, end: usize, onlyQuotes: bool, out: usize): usize {
  let at = out;
  for (let from = start; from < end; from++) {
    let byte = i32(load<u8>(from));
    if (byte === quote || byte === escapeMark) {
      const next = from + 1 < end ? i32(load<u8>(from + 1)) : -1;
      if (byte === escapeMark && (next === quote || (next === escapeMark && !onlyQuotes))) byte = load<u8>(++from);
      else if (byte === quote || !onlyQuotes) return 0;
    }
    store<u8>(at++, byte);
  }
  return at;
}

function hasEscapes(start: usize, end: usize): bool {
  for (let at = start; ; at++) {
    at = inline.always(findSpecial(at, end, needle(quote, LF), needle(escapeMark, LF)));
    if (at === end) break;
    if (i32(load<u8>(at)) === quote || i32(load<u8>(at)) === escapeMark) return true;
  }
  return false;
}

/** The bytes of the present fields that may hold escapes, which bounds what `unquoteFields` rebuilds. */
export function quotedLength(spans: usize, mask: usize, rows: i32): usize {
  const anywhere = spaced || nullMarks || escapeMark !== quote;
  let total: usize = 0;
  for (let row = 0; row < rows; row++) {
    const length = spanLength(spans, row);
    if (length === 0 || !isPresent(mask, row)) continue;
    if (anywhere || i32(load<u8>(spanStart(spans, row) + length - 1)) === quote) total += length;
  }
  return total;
}

/**
 * Takes the spaces off both ends of the present fields. Lists each distinct padding in `paddings` (i32), as
 * `before << 8 | after`, and writes each row's place in that list. `known` is 65,536 zeroed i32. Returns how many.
 */
export function trimFields(spans: usize, mask: usize, rows: i32, places: usize, paddings: usize, known: usize): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (!isPresent(mask, row)) continue;
    const start = spanStart(spans, row);
    const length = spanLength(spans, row);
    let before: usize = 0;
    let after: usize = 0;
    while (before < min(length, MAX_SPACES) && load<u8>(start + before) === SPACE) before++;
    while (after < min(length - before, MAX_SPACES) && load<u8>(start + length - after - 1) === SPACE) after++;
    const padding = i32((before << 8) | after);
    if (i32At(known, padding) === 0) {
      setI32(paddings, count++, padding);
      setI32(known, padding, count);
    }
    setI32(places, row, i32At(known, padding) - 1);
    setSpan(spans, row, start + before, length - before - after);
  }
  return count;
}

/**
 * Turns the spans of fields into those of their values, and absent rows into empty ones. Each row's entry in
 * `styles` (i32), the place of its padding, becomes that times STYLES plus its style; `counts` (i32) counts those.
 * Values with escapes are rebuilt in `scratch`.
 */
export function unquoteFields(
  spans: usize,
  mask: usize,
  rows: i32,
  styles: usize,
  counts: usize,
  scratch: usize,
): usize {
  const backslashes = escapeMark !== quote;
  let free = scratch;
  for (let row = 0; row < rows; row++) {
    if (!isPresent(mask, row)) {
      setSpan(spans, row, scratch, 0);
      continue;
    }
    let start = spanStart(spans, row);
    let end = start + spanLength(spans, row);
    let style = BARE;
    let rebuilt: usize = 0;
    if (nullMarks && end - start === 2 && load<u16>(start) === NULL_MARK) {
      style = MARKED_NULL;
      end = start;
    } else if (end - start >= 2 && i32(load<u8>(start)) === quote && i32(load<u8>(end - 1)) === quote) {
      style = QUOTED;
      if (hasEscapes(start + 1, end - 1)) {
        rebuilt = unescapeText(start + 1, end - 1, false, free);
        if (rebuilt === 0 && bareEscapes) {
          style = QUOTED_BY_SCHEME;
          rebuilt = readEscapes(start + 1, end - 1, free);
          if ((fittingSchemes & (1 << MYSQL_QUOTED)) === 0) rebuilt = 0;
        }
        if (rebuilt === 0 && backslashes) {
          style = QUOTED_WITH_PLAIN_BACKSLASHES;
          rebuilt = unescapeText(start + 1, end - 1, true, free);
        }
        if (rebuilt === 0) style = BARE;
      } else {
        start++;
        end--;
      }
    } else if (bareEscapes) {
      rebuilt = readEscapes(start, end, free);
      style = BARE_BY_SCHEMES + (fittingSchemes & BARE_SCHEMES);
      if (style === BARE_BY_SCHEMES) {
        style = BARE_SPECIAL;
        rebuilt = 0;
      }
    } else if (backslashes && hasEscapes(start, end)) {
      rebuilt = unescapeText(start, end, false, free);
      if (rebuilt !== 0) style = BARE_ESCAPED;
    }
    if (rebuilt !== 0) {
      start = free;
      end = rebuilt;
      free = rebuilt;
    }
    if (start === end && style <= QUOTED) style = style === BARE ? BARE_EMPTY : QUOTED_EMPTY;
    else if ((style === BARE || style === QUOTED) && inline.always(needsQuotes(start, end - start)))
      style = style === BARE ? BARE_SPECIAL : QUOTED_SPECIAL;
    const kind = i32At(styles, row) * STYLES + style;
    setI32(styles, row, kind);
    setI32(counts, kind, i32At(counts, kind) + 1);
    setSpan(spans, row, start, end - start);
  }
  return free;
}
