import { copyBytes, isPresent, setSpan, spanLength, spanStart } from '../access';
import { delimiter, escapeMark, findSpecial, LF, needle, quote, SPACE, spaced } from './dialect';

// How a text field was written, as `columns/text-cells.ts` lists them. Leading spaces count in steps of STYLES.
const BARE: u8 = 0;
const BARE_EMPTY: u8 = 1;
const BARE_SPECIAL: u8 = 2;
const QUOTED: u8 = 3;
const QUOTED_EMPTY: u8 = 4;
const QUOTED_SPECIAL: u8 = 5;
const STYLES = 6;
const MAX_SPACES: usize = 16;

export function needsQuotes(start: usize, length: usize): bool {
  const end = start + length;
  return inline.always(findSpecial(start, end, needle(delimiter, LF), needle(quote, LF))) < end;
}

export function writeQuoted(start: usize, length: usize, out: usize): usize {
  const end = start + length;
  let at = out + 1;
  store<u8>(out, quote);
  for (let from = start; ; ) {
    const special = inline.always(findSpecial(from, end, needle(quote, LF), needle(escapeMark, LF)));
    at = inline.always(copyBytes(at, from, special - from));
    if (special === end) break;
    const byte = i32(load<u8>(special));
    if (byte === quote || byte === escapeMark) store<u8>(at++, escapeMark);
    store<u8>(at++, byte);
    from = special + 1;
  }
  store<u8>(at, quote);
  return at + 1;
}

/** Undoes `writeQuoted` on what is between the quotes. Returns the end, or 0 if it would not write these bytes. */
function unescapeText(start: usize, end: usize, out: usize): usize {
  let at = out;
  for (let from = start; from < end; from++) {
    let byte = i32(load<u8>(from));
    if (byte === quote || byte === escapeMark) {
      if (byte !== escapeMark || ++from === end) return 0;
      byte = load<u8>(from);
      if (byte !== quote && byte !== escapeMark) return 0;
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

/** The bytes of the present fields that end in a quote, which bounds what `unquoteFields` rebuilds. */
export function quotedLength(spans: usize, mask: usize, rows: i32): usize {
  let total: usize = 0;
  for (let row = 0; row < rows; row++) {
    const length = spanLength(spans, row);
    if (length > 0 && isPresent(mask, row) && i32(load<u8>(spanStart(spans, row) + length - 1)) === quote)
      total += length;
  }
  return total;
}

/**
 * Turns the spans of fields into those of their values, and absent rows into empty ones. Writes each row's
 * style, and counts the styles in `counts` (i32). Values with escapes are rebuilt in `scratch`.
 */
export function unquoteFields(
  spans: usize,
  mask: usize,
  rows: i32,
  styles: usize,
  counts: usize,
  scratch: usize,
): usize {
  let free = scratch;
  for (let row = 0; row < rows; row++) {
    if (!isPresent(mask, row)) {
      setSpan(spans, row, scratch, 0);
      continue;
    }
    let start = spanStart(spans, row);
    let end = start + spanLength(spans, row);
    let spaces: usize = 0;
    while (spaced && spaces < MAX_SPACES && start + spaces < end && load<u8>(start + spaces) === SPACE) spaces++;
    start += spaces;
    let style = BARE;
    if (end - start >= 2 && i32(load<u8>(start)) === quote && i32(load<u8>(end - 1)) === quote) {
      if (!hasEscapes(start + 1, end - 1)) {
        style = QUOTED;
        start++;
        end--;
      } else {
        const rebuilt = unescapeText(start + 1, end - 1, free);
        if (rebuilt !== 0) {
          style = QUOTED;
          start = free;
          end = rebuilt;
          free = rebuilt;
        }
      }
    }
    if (start === end) style = style === BARE ? BARE_EMPTY : QUOTED_EMPTY;
    else if (inline.always(needsQuotes(start, end - start))) style = style === BARE ? BARE_SPECIAL : QUOTED_SPECIAL;
    const kind = spaces * STYLES + style;
    store<u8>(styles + usize(row), kind);
    store<i32>(counts + (kind << 2), load<i32>(counts + (kind << 2)) + 1);
    setSpan(spans, row, start, end - start);
  }
  return free;
}
