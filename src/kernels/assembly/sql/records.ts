// Rows as the records of `order/records.ts`, for sorting. Their line is cells:
//
//   cell:  | gap: u8 | a null: nothing; a span: length: u32, bytes; else value: i64 |
//   key:   | a null: 0 or 255; text: 2, escaped bytes, 0; a wide number: its bytes; else 2, big-endian value |
//
// They are written and read a column at a time, with a cursor (u32) in each record.
import { i32At, i64At, setI32, setI64, setSpan, spanLength, spanStart } from '../access';
import { compareKeys, ENTRY, keyEnd, recordAt } from '../order/records';
import { NARROW_CLASS } from './aggregates';
import { gapAt, NULL, orderedKey, setGap, spanGap, TEXT } from './cells';

const HEAD = 16;
/** In a key, the bytes 0 and 1 are written as this and then 1 more than themselves. */
const ESCAPE: u8 = 1;

/** Writes nothing past the end, where another record's cells may already be. */
function copyExactly(out: usize, from: usize, length: usize): usize {
  let done: usize = 0;
  for (; done + 8 <= length; done += 8) store<u64>(out + done, load<u64>(from + done));
  if (length >= 8) store<u64>(out + length - 8, load<u64>(from + length - 8));
  else for (; done < length; done++) store<u8>(out + done, load<u8>(from + done));
  return out + length;
}

function countEscapes(start: usize, length: usize): usize {
  let count = 0;
  for (let done: usize = 0; done < length; done += 16) {
    const found = i8x16.bitmask(i8x16.le_u(v128.load(start + done), i8x16.splat(ESCAPE)));
    count += popcnt(length - done < 16 ? found & ((1 << i32(length - done)) - 1) : found);
  }
  return usize(count);
}

/** Adds each cell's bytes to `sizes` (u32), and returns their total. */
export function measureCells(values: usize, gaps: usize, kind: i32, rows: i32, asKey: bool, sizes: usize): f64 {
  let total: u64 = 0;
  for (let row = 0; row < rows; row++) {
    let size: usize = gapAt(gaps, row) === NULL ? 1 : 9;
    if (gapAt(gaps, row) === spanGap(kind)) {
      size = spanLength(values, row);
      if (!asKey) size += 5;
      else if (kind === TEXT) size += 2 + countEscapes(spanStart(values, row), size);
    }
    setI32(sizes, row, i32At(sizes, row) + i32(size));
    total += u64(size);
  }
  return f64(total);
}

/** Writes the heads, and turns `sizes` into cursors. */
export function startRecords(keySizes: usize, sizes: usize, rows: i32, out: usize): void {
  for (let row = 0, at = out; row < rows; row++) {
    const size = HEAD + i32At(keySizes, row) + i32At(sizes, row);
    store<i32>(at, size);
    store<i32>(at, i32At(keySizes, row), 4);
    setI32(sizes, row, i32(at) + HEAD);
    at += usize(size);
  }
}

function writeKeyText(out: usize, start: usize, length: usize): usize {
  let at = out;
  if (countEscapes(start, length) === 0) at = copyExactly(at, start, length);
  else {
    for (let from = start; from < start + length; from++) {
      const byte = load<u8>(from);
      if (byte <= ESCAPE) store<u8>(at++, ESCAPE);
      store<u8>(at++, byte + u8(byte <= ESCAPE));
    }
  }
  store<u8>(at, 0);
  return at + 1;
}

export function writeKeyCells(
  values: usize,
  gaps: usize,
  kind: i32,
  rows: i32,
  descending: bool,
  nullsFirst: bool,
  cursors: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const start = usize(i32At(cursors, row));
    const gap = gapAt(gaps, row);
    let end = start + 1;
    store<u8>(start, gap !== NULL ? NARROW_CLASS : nullsFirst ? 0 : 255);
    if (gap === spanGap(kind)) {
      if (kind === TEXT) end = writeKeyText(end, spanStart(values, row), spanLength(values, row));
      else end = copyExactly(start, spanStart(values, row), spanLength(values, row));
    } else if (gap !== NULL) {
      store<u64>(end, bswap<u64>(orderedKey(kind, i64At(values, row)) ^ i64.MIN_VALUE));
      end += 8;
    }
    if (descending && gap !== NULL) for (let at = start; at < end; at++) store<u8>(at, ~load<u8>(at));
    setI32(cursors, row, i32(end));
  }
}

export function writeCells(values: usize, gaps: usize, kind: i32, rows: i32, cursors: usize): void {
  for (let row = 0; row < rows; row++) {
    let at = usize(i32At(cursors, row));
    const gap = gapAt(gaps, row);
    store<u8>(at++, gap);
    if (gap === spanGap(kind)) {
      store<u32>(at, spanLength(values, row));
      at = inline.always(copyExactly(at + 4, spanStart(values, row), spanLength(values, row)));
    } else if (gap !== NULL) {
      store<i64>(at, i64At(values, row));
      at += 8;
    }
    setI32(cursors, row, i32(at));
  }
}

/** Sets a cursor at the start of each line, and gives the span of each key. */
export function openRecords(entries: usize, rows: i32, cursors: usize, keys: usize): void {
  for (let row = 0; row < rows; row++) {
    const record = recordAt(entries, row);
    setI32(cursors, row, i32(keyEnd(record)));
    setSpan(keys, row, record + HEAD, load<u32>(record, 4));
  }
}

/** Spans point into the records. */
export function readCells(cursors: usize, kind: i32, rows: i32, values: usize, gaps: usize): void {
  for (let row = 0; row < rows; row++) {
    let at = usize(i32At(cursors, row));
    const gap = load<u8>(at++);
    setGap(gaps, row, gap);
    if (gap === spanGap(kind)) {
      setSpan(values, row, at + 4, load<u32>(at));
      at += 4 + load<u32>(at);
    } else {
      setI64(values, row, gap === NULL ? 0 : load<i64>(at));
      if (gap !== NULL) at += 8;
    }
    setI32(cursors, row, i32(at));
  }
}

/** Keeps the entries whose keys sort before that of the record `bound`, and counts them. */
export function keepEntriesBefore(entries: usize, count: i32, bound: usize): i32 {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const record = recordAt(entries, i);
    if (compareKeys(record + HEAD, keyEnd(record), bound + HEAD, keyEnd(bound)) < 0)
      store<u32>(entries + usize(kept++) * ENTRY, record, 8);
  }
  return kept;
}
