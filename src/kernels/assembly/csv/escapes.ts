// Backslashes in place of quotes, as databases write them. A scheme says which bytes get one.
import { CR, delimiter, LF, quote } from './dialect';

export const BACKSLASH = 92;

// In the order of `ESCAPE_SCHEMES` in columns/form.ts.
const MYSQL = 0;
const POSTGRES = 1;
const PYTHON = 2;
const MYSQL_CRLF = 3;
export const MYSQL_QUOTED = 4;
export const BARE_SCHEMES = (1 << MYSQL_QUOTED) - 1;

const BACKSPACE = 8;
/** The letters of the bytes from backspace to CR. */
const LETTERS = memory.data<u8>([98, 116, 110, 118, 102, 114]);
const ZERO = 48;
const DOUBLE_QUOTE = 34;
const PLAIN = -1;

/** What follows the backslash, or PLAIN if the byte is written as it is. */
function spelling(scheme: i32, byte: i32): i32 {
  if (byte === BACKSLASH) return byte;
  if (scheme === POSTGRES && byte >= BACKSPACE && byte <= CR) return load<u8>(LETTERS + usize(byte - BACKSPACE));
  if (byte === 0) return scheme === PYTHON ? PLAIN : ZERO;
  let marked = false;
  if (byte === LF) marked = scheme === MYSQL || scheme === PYTHON || scheme === MYSQL_QUOTED;
  else if (byte === CR) marked = scheme === PYTHON || scheme === MYSQL_CRLF;
  else if (byte === delimiter) marked = scheme !== MYSQL_QUOTED;
  else if (byte === (quote < 0 ? DOUBLE_QUOTE : quote)) marked = scheme === PYTHON || scheme === MYSQL_QUOTED;
  return marked ? byte : PLAIN;
}

function meaning(written: i32): i32 {
  for (let byte = BACKSPACE; byte <= CR; byte++) if (spelling(POSTGRES, byte) === written) return byte;
  return written === ZERO ? 0 : written;
}

function isOrdinary(byte: i32): bool {
  return byte > CR && byte !== BACKSLASH && byte !== delimiter && byte !== quote && byte !== DOUBLE_QUOTE;
}

export function writeWithScheme(scheme: i32, start: usize, length: usize, out: usize): usize {
  let at = out;
  for (let from = start; from < start + length; from++) {
    const byte = i32(load<u8>(from));
    const written = inline.always(isOrdinary(byte)) ? PLAIN : spelling(scheme, byte);
    if (written !== PLAIN) store<u8>(at++, BACKSLASH);
    store<u8>(at++, written === PLAIN ? byte : written);
  }
  return at;
}

/** A bit for each scheme that writes the value of the last `readEscapes` as it was written. */
export let fittingSchemes = 0;

/** Writes the value at `out`, and returns its end. */
export function readEscapes(start: usize, end: usize, out: usize): usize {
  let at = out;
  fittingSchemes = (2 << MYSQL_QUOTED) - 1;
  for (let from = start; from < end; from++) {
    let byte = i32(load<u8>(from));
    if (!inline.always(isOrdinary(byte))) {
      const written = byte === BACKSLASH && from + 1 < end ? i32(load<u8>(++from)) : PLAIN;
      if (written !== PLAIN) byte = meaning(written);
      for (let scheme = 0; scheme <= MYSQL_QUOTED; scheme++) {
        if (spelling(scheme, byte) !== written) fittingSchemes &= ~(1 << scheme);
      }
    }
    store<u8>(at++, byte);
  }
  return at;
}

/** The two bytes of `\N`. */
export const NULL_MARK: u16 = 0x4e5c;

/**
 * The address after the escape at `at`, or `at` if there is none. An escaped CR takes a LF after it along, and
 * MySQL leaves the CR before an escaped LF bare.
 */
export function skipEscape(at: usize, end: usize): usize {
  const lineFeedThird = at + 2 < end && load<u8>(at + 2) === LF;
  if (load<u8>(at) === BACKSLASH) return min(at + 2 + usize(lineFeedThird && load<u8>(at + 1) === CR), end);
  return lineFeedThird && load<u8>(at) === CR && load<u8>(at + 1) === BACKSLASH ? at + 3 : at;
}
