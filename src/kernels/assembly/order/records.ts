// Rows being sorted, in memory and in spill files:
//
//   record:  | size: u32 | key length: u32 | row number: f64 | key | line |
//   entry:   | eight bytes of key: u64 | the record's address: u32 | where the compared key starts: u32 |
import { copyBytes, i32At, i64At, setI32, spanLength, spanStart } from '../access';
import { sharedPrefix } from '../strings/compare';
import { NULL_TAG } from './keys';

const HEAD: usize = 16;
export const ENTRY: usize = 16;

export function sizeOf(record: usize): usize {
  return load<u32>(record);
}

export function keyEnd(record: usize): usize {
  return record + HEAD + load<u32>(record, 4);
}

export function recordAt(entries: usize, index: i32): usize {
  return load<u32>(entries + usize(index) * ENTRY, 8);
}

export function partStart(record: usize, part: i32): usize {
  let at = record + HEAD;
  for (let left = part; left > 0; at++) left -= i32(load<u8>(at) === 0);
  return at;
}

/** Below, at or above 0. No key is the start of another, so the shorter length is enough. */
export function compareKeys(left: usize, leftEnd: usize, right: usize, rightEnd: usize): i32 {
  const limit = min(leftEnd - left, rightEnd - right);
  const shared = sharedPrefix(left, right, limit);
  return shared === limit ? 0 : i32(load<u8>(left + shared)) - i32(load<u8>(right + shared));
}

/**
 * `parts` lists the spans of each key column; with none, the key is the row number. `numbers` (i64) is 0 for
 * rows that count on from `firstRow`.
 */
export function writeRecords(
  parts: usize,
  partCount: i32,
  lines: usize,
  numbers: usize,
  firstRow: f64,
  rows: i32,
  out: usize,
): usize {
  let at = out;
  for (let row = 0; row < rows; row++) {
    const record = at;
    const number = numbers === 0 ? i64(firstRow) + i64(row) : i64At(numbers, row);
    store<u64>(record + HEAD, bswap<u64>(number));
    at += partCount === 0 ? HEAD + 8 : HEAD;
    for (let part = 0; part < partCount; part++) {
      const spans = usize(i32At(parts, part));
      at = copyBytes(at, spanStart(spans, row), spanLength(spans, row));
    }
    store<u32>(record, at - record - HEAD, 4);
    at = copyBytes(at, spanStart(lines, row), spanLength(lines, row));
    store<u32>(record, at - record);
    store<f64>(record, f64(number), 8);
  }
  return at;
}

/** Writes an entry for each record, unless `entries` is 0, and returns their number. */
export function indexRecords(start: usize, end: usize, entries: usize): i32 {
  let count = 0;
  for (let at = start; at < end; at += sizeOf(at)) {
    if (entries !== 0) store<u32>(entries + usize(count) * ENTRY, at, 8);
    count++;
  }
  return count;
}

/** How many of the first entries it takes to reach `limit` bytes; their bytes go to `total` (u32). */
export function measureRecords(entries: usize, count: i32, limit: usize, total: usize): i32 {
  let bytes: usize = 0;
  let taken = 0;
  while (taken < count && bytes < limit) bytes += sizeOf(recordAt(entries, taken++));
  store<u32>(total, bytes);
  return taken;
}

export function copyRecords(entries: usize, count: i32, out: usize): void {
  for (let i = 0, at = out; i < count; i++) at = copyBytes(at, recordAt(entries, i), sizeOf(recordAt(entries, i)));
}

/** Writes the lines end to end, their lengths (u32) and their row numbers (i64). Returns the end of the lines. */
export function unpackRecords(entries: usize, count: i32, out: usize, lengths: usize, numbers: usize): usize {
  let at = out;
  for (let i = 0; i < count; i++) {
    const record = recordAt(entries, i);
    const length = record + sizeOf(record) - keyEnd(record);
    at = copyBytes(at, keyEnd(record), length);
    store<u32>(lengths + (usize(i) << 2), length);
    store<i64>(numbers + (usize(i) << 3), i64(load<f64>(record, 8)));
  }
  return at;
}

/** Writes 1 for each entry whose key, from `part` on, differs from that of the entry before, and else 0. */
export function markKeyChanges(entries: usize, count: i32, part: i32, flags: usize): void {
  for (let i = 1; i < count; i++) {
    const left = recordAt(entries, i - 1);
    const right = recordAt(entries, i);
    store<u8>(
      flags + usize(i),
      compareKeys(partStart(left, part), keyEnd(left), partStart(right, part), keyEnd(right)) !== 0,
    );
  }
}

/** The address of the least or greatest value of one part, or 0 if all are null. */
export function findExtremePart(entries: usize, count: i32, part: i32, greatest: bool): usize {
  let best: usize = 0;
  let bestEnd: usize = 0;
  for (let i = 0; i < count; i++) {
    const record = recordAt(entries, i);
    const start = partStart(record, part);
    if (load<u8>(start) === NULL_TAG) continue;
    const order = best === 0 ? 0 : compareKeys(start, keyEnd(record), best, bestEnd);
    if (best !== 0 && (greatest ? order <= 0 : order >= 0)) continue;
    best = start;
    bestEnd = keyEnd(record);
  }
  return best;
}

/** Lists, as i32, the rows whose numbers (i64) are from `start` to below `end`, and returns how many they are. */
export function findNumbered(numbers: usize, rows: i32, start: f64, end: f64, slots: usize): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    setI32(slots, count, row);
    count += i32(u64(i64At(numbers, row) - i64(start)) < u64(end - start));
  }
  return count;
}
