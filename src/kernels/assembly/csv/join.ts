// Joins columns of spans into lines. `columns` lists the address of each column's spans.
import { copyBytes, i32At, setSpan, spanLength, spanStart } from '../access';
import { ZERO } from '../cells/digits';

export function totalLength(spans: usize, count: i32): f64 {
  let sums = i64x2.splat(0);
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const at = spans + (usize(i) << 3);
    sums = i64x2.add(sums, i64x2.add(i64x2.shr_u(v128.load(at), 32), i64x2.shr_u(v128.load(at, 16), 32)));
  }
  let total = i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1);
  for (; i < count; i++) total += i64(spanLength(spans, i));
  return f64(total);
}

/** The last column holds the line ends. A field with no cell takes no delimiter either. `lines` gets spans. */
export function joinDelimited(columns: usize, count: i32, rows: i32, delimiter: i32, out: usize, lines: usize): usize {
  let at = out;
  for (let row = 0; row < rows; row++) {
    const line = at;
    for (let column = 0; column < count - 1; column++) {
      const spans = usize(i32At(columns, column));
      const start = spanStart(spans, row);
      at = inline.always(copyBytes(at, start, spanLength(spans, row)));
      store<u8>(at, delimiter);
      at += usize(start !== 0);
    }
    const ends = usize(i32At(columns, count - 1));
    at = inline.always(copyBytes(at - usize(at > line), spanStart(ends, row), spanLength(ends, row)));
    setSpan(lines, row, line, at - line);
  }
  return at;
}

/** The spans of the first `count` lines, each of which ends in a line feed. */
export function findLines(start: usize, count: i32, lines: usize): void {
  for (let i = 0, at = start; i < count; i++) {
    const line = at;
    while (!v128.any_true(i8x16.eq(v128.load(at), i8x16.splat(10)))) at += 16;
    at += usize(ctz(i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(10))))) + 1;
    setSpan(lines, i, line, at - line);
  }
}

/** `keys` has the span to write before each column's value, and one more to end the line. */
export function joinJson(columns: usize, count: i32, rows: i32, keys: usize, out: usize): usize {
  let at = out;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < count; column++) {
      const spans = usize(i32At(columns, column));
      at = inline.always(copyBytes(at, spanStart(keys, column), spanLength(keys, column)));
      if (spanStart(spans, row) === 0) {
        store<u32>(at, 0x6c6c756e);
        at += 4;
      } else at = inline.always(copyBytes(at, spanStart(spans, row), spanLength(spans, row)));
    }
    at = copyBytes(at, spanStart(keys, count), spanLength(keys, count));
  }
  return at;
}

function writeJsonEscape(byte: i32, out: usize): usize {
  store<u8>(out, 92);
  const letter = byte === 10 ? 110 : byte === 13 ? 114 : byte === 9 ? 116 : byte === 34 || byte === 92 ? byte : 0;
  store<u8>(out, letter, 1);
  if (letter !== 0) return out + 2;
  store<u32>(out, 0x30303075 + ((byte >> 4) << 24), 1);
  store<u8>(out, (byte & 15) + ((byte & 15) < 10 ? ZERO : 87), 5);
  return out + 6;
}

/** Makes a JSON string of each cell, at `out`, which needs 6 bytes for each byte and 2 for each cell. */
export function quoteJson(spans: usize, rows: i32, out: usize): void {
  let at = out;
  for (let row = 0; row < rows; row++) {
    let from = spanStart(spans, row);
    if (from === 0) continue;
    const end = from + spanLength(spans, row);
    const start = at;
    store<u8>(at++, 34);
    while (from < end) {
      const bytes = v128.load(from);
      const controls = v128.or(i8x16.lt_u(bytes, i8x16.splat(32)), i8x16.eq(bytes, i8x16.splat(127)));
      const marks = v128.or(i8x16.eq(bytes, i8x16.splat(34)), i8x16.eq(bytes, i8x16.splat(92)));
      const plain = min(usize(ctz(i8x16.bitmask(v128.or(controls, marks)) | 0x10000)), end - from);
      v128.store(at, bytes);
      at += plain;
      from += plain;
      if (plain < 16 && from < end) at = writeJsonEscape(load<u8>(from++), at);
    }
    store<u8>(at++, 34);
    setSpan(spans, row, start, at - start);
  }
}
