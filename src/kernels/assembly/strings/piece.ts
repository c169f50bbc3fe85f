// The text of a piece of a dimension table. For each string:
//
//   | front-coded pieces only: u8 count of bytes shared with the string before | the other bytes | LF |
//
// LF and ESCAPE in a string are written behind an ESCAPE.
import { setSpan, spanLength, spanStart } from '../access';
import { sharedPrefix } from './compare';

const END: u8 = 10;
const ESCAPE: u8 = 1;

/** `out` needs twice the strings' bytes, and 2 for each string. */
export function writePieceText(spans: usize, count: i32, frontCoded: bool, out: usize): usize {
  let at = out;
  for (let i = 0; i < count; i++) {
    const start = spanStart(spans, i);
    const length = spanLength(spans, i);
    let shared: usize = 0;
    if (frontCoded) {
      if (i > 0) shared = sharedPrefix(spanStart(spans, i - 1), start, min(min(length, spanLength(spans, i - 1)), 255));
      store<u8>(at++, shared);
    }
    for (let from = start + shared; from < start + length; from++) {
      const byte = load<u8>(from);
      if (byte === END || byte === ESCAPE) store<u8>(at++, ESCAPE);
      store<u8>(at++, byte);
    }
    store<u8>(at++, END);
  }
  return at;
}

/** Returns false unless the text holds exactly `count` strings of `size` bytes in all. */
export function readPieceText(
  text: usize,
  length: usize,
  count: i32,
  frontCoded: bool,
  out: usize,
  size: usize,
  spans: usize,
): bool {
  const end = text + length;
  let from = text;
  let at = out;
  let previous = out;
  for (let i = 0; i < count; i++) {
    const start = at;
    if (frontCoded) {
      const shared = usize(load<u8>(from++));
      if (shared > start - previous || at + shared > out + size) return false;
      for (let copied: usize = 0; copied < shared; copied++) store<u8>(at++, load<u8>(previous + copied));
    }
    while (true) {
      if (from >= end) return false;
      let byte = load<u8>(from++);
      if (byte === END) break;
      if (byte === ESCAPE) byte = load<u8>(from++);
      if (at === out + size) return false;
      store<u8>(at++, byte);
    }
    setSpan(spans, i, start, at - start);
    previous = start;
  }
  return from === end && at === out + size;
}
