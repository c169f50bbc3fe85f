// Text in other encodings to UTF-8 and back, with no byte lost. A byte that is no character becomes the first three
// bytes of a four-byte sequence, F1 8x xx, which no character is, and which decoders show as one U+FFFD.
// Each kernel reads from `start`, writes at `out`, and returns the end of what it wrote. Unless `last` is set, it
// leaves the final few bytes, which may be half a character: `transcodedTo` says where it stopped.

const STRAY: u32 = 0xf1;
const LONGEST: usize = 4;

let stop: usize = 0;

export function transcodedTo(): usize {
  return stop;
}

function limitOf(start: usize, end: usize, last: bool): usize {
  return last ? end : end - min(end - start, LONGEST);
}

function writeUtf8(code: u32, out: usize): usize {
  const length: u32 = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  store<u8>(out, length === 1 ? code : (0xf00 >> length) | (code >> (6 * length - 6)));
  for (let at: u32 = 1; at < length; at++) store<u8>(out + at, 0x80 | ((code >> (6 * (length - 1 - at))) & 63));
  return out + length;
}

function writeStrays(from: usize, count: usize, out: usize): usize {
  for (let at: usize = 0; at < count; at++) {
    const byte = u32(load<u8>(from + at));
    store<u32>(out + 3 * at, STRAY | 0x808000 | ((byte >> 6) << 8) | ((byte & 63) << 16));
  }
  return out + 3 * count;
}

/** Reads a character and moves `stop` past it. Gives a stray byte as its complement. */
function readUtf8(end: usize): i32 {
  const first = u32(load<u8>(stop++));
  if (first < 0x80) return first;
  const length = clz(~(first << 24));
  let code = first & (0x7f >> length);
  let taken: u32 = 1;
  for (; taken < length && stop < end && (load<u8>(stop) & 0xc0) === 0x80; taken++)
    code = (code << 6) | (load<u8>(stop++) & 63);
  return taken === length ? code & 0x1fffff : ~(code & 255);
}

function readUnit(at: usize, width: usize, bigEndian: bool): u32 {
  if (width === 4) return bigEndian ? bswap(load<u32>(at)) : load<u32>(at);
  return bigEndian ? bswap(load<u32>(at)) >> 16 : load<u16>(at);
}

function writeUnit(unit: u32, width: usize, bigEndian: bool, out: usize): usize {
  store<u32>(out, bigEndian ? bswap(width === 4 ? unit : unit << 16) : unit);
  return out + width;
}

/** UTF-16 and UTF-32, whose units have this `width`. `out` needs three times the bytes. */
export function decodeUnits(start: usize, end: usize, last: bool, width: usize, bigEndian: bool, out: usize): usize {
  const limit = limitOf(start, end, last);
  let from = start;
  let at = out;
  while (from < limit) {
    let length = min(width, end - from);
    let code = inline.always(readUnit(from, width, bigEndian));
    if (width === 2 && code >> 10 === 0x36 && from + 4 <= end && readUnit(from + 2, 2, bigEndian) >> 10 === 0x37) {
      code = 0x10000 + (((code & 1023) << 10) | (readUnit(from + 2, 2, bigEndian) & 1023));
      length = 4;
    }
    if (length < width || code >> 11 === 0x1b || code > 0x10ffff) at = writeStrays(from, length, at);
    else if (code < 0x80) store<u8>(at++, code);
    else at = writeUtf8(code, at);
    from += length;
  }
  stop = from;
  return at;
}

/** `out` needs four times the bytes. */
export function encodeUnits(start: usize, end: usize, last: bool, width: usize, bigEndian: bool, out: usize): usize {
  const limit = limitOf(start, end, last);
  let at = out;
  stop = start;
  while (stop < limit) {
    let code = inline.always(readUtf8(end));
    if (code < 0) store<u8>(at++, ~code);
    else {
      if (width === 2 && code > 0xffff) {
        at = writeUnit(0xd800 | ((code - 0x10000) >> 10), 2, bigEndian, at);
        code = 0xdc00 | (code & 1023);
      }
      at = inline.always(writeUnit(code, width, bigEndian, at));
    }
  }
  return at;
}

function entryAt(table: usize, index: u32): u32 {
  return load<u16>(table + ((index & 0xffff) << 1));
}

/**
 * A code page of one or two bytes a character, with ASCII below 128. `table` (u16) has the character of each byte,
 * and of each pair read as big-endian; 0 for none, and FFFF for a pair that is to stay two stray bytes.
 */
export function decodeCodePage(start: usize, end: usize, last: bool, table: usize, out: usize): usize {
  const limit = limitOf(start, end, last);
  let from = start;
  let at = out;
  while (from < limit) {
    const byte = u32(load<u8>(from));
    if (byte < 0x80) {
      store<u8>(at++, byte);
      from++;
      continue;
    }
    const pair = from + 1 < end ? entryAt(table, (byte << 8) | load<u8>(from, 1)) : 0;
    const code = pair !== 0 ? pair : entryAt(table, byte);
    const length: usize = pair !== 0 ? 2 : 1;
    at = code === 0 || code === 0xffff ? writeStrays(from, length, at) : writeUtf8(code, at);
    from += length;
  }
  stop = from;
  return at;
}

/** `table` (u16) has the byte or pair of each character. */
export function encodeCodePage(start: usize, end: usize, last: bool, table: usize, out: usize): usize {
  const limit = limitOf(start, end, last);
  let at = out;
  stop = start;
  while (stop < limit) {
    const code = inline.always(readUtf8(end));
    const bytes: u32 = code < 0 ? ~code : code < 0x80 ? code : entryAt(table, code);
    if (bytes > 255) store<u8>(at++, bytes >> 8);
    store<u8>(at++, bytes);
  }
  return at;
}
