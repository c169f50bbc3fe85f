// A stable sort of entries by their keys, eight bytes at a time.
import { i32At, setI32 } from '../access';
import { compareKeys, ENTRY, keyEnd, partStart, recordAt } from './records';

const FEW = 48;
/** Keys that agree for longer than this are compared whole, so that the recursion stays shallow. */
const MAX_DEPTH: usize = 256;
const STARTS = memory.data(256 * 4);

export function wordAt(key: usize, end: usize): u64 {
  if (key >= end) return 0;
  const word = bswap(load<u64>(key));
  return end - key >= 8 ? word : word & ~(u64.MAX_VALUE >> u64((end - key) << 3));
}

function insertWords(entries: usize, count: i32): void {
  for (let next = entries + ENTRY; next < entries + usize(count) * ENTRY; next += ENTRY) {
    const entry = v128.load(next);
    const word = load<u64>(next);
    let at = next;
    for (; at > entries && load<u64>(at - ENTRY) > word; at -= ENTRY) v128.store(at, v128.load(at - ENTRY));
    v128.store(at, entry);
  }
}

function distribute(source: usize, bytes: usize, digit: usize, target: usize): void {
  memory.fill(STARTS, 0, 256 * 4);
  for (let at = source; at < source + bytes; at += ENTRY) {
    setI32(STARTS, load<u8>(at + digit), i32At(STARTS, load<u8>(at + digit)) + i32(ENTRY));
  }
  for (let value = 0, start = i32(target); value < 256; value++) {
    const size = i32At(STARTS, value);
    setI32(STARTS, value, start);
    start += size;
  }
  for (let at = source; at < source + bytes; at += ENTRY) {
    const place = i32At(STARTS, load<u8>(at + digit));
    setI32(STARTS, load<u8>(at + digit), place + i32(ENTRY));
    v128.store(usize(place), v128.load(at));
  }
}

function sortWords(entries: usize, count: i32, spare: usize, varying: u64): void {
  const bytes = usize(count) * ENTRY;
  let source = entries;
  for (let digit: usize = 0; digit < 8; digit++) {
    if (((varying >> u64(digit << 3)) & 255) === 0) continue;
    const target = source === entries ? spare : entries;
    distribute(source, bytes, digit, target);
    source = target;
  }
  if (source !== entries) memory.copy(entries, source, bytes);
}

export function compareEntries(left: usize, right: usize): i32 {
  return compareKeys(
    load<u32>(left, 12),
    keyEnd(load<u32>(left, 8)),
    load<u32>(right, 12),
    keyEnd(load<u32>(right, 8)),
  );
}

function mergeSort(entries: usize, count: i32, spare: usize, sign: i32): void {
  if (count < 2) return;
  const middle = entries + usize(count >> 1) * ENTRY;
  const end = entries + usize(count) * ENTRY;
  mergeSort(entries, count >> 1, spare, sign);
  mergeSort(middle, count - (count >> 1), spare, sign);
  memory.copy(spare, entries, middle - entries);
  for (let left = spare, right = middle, at = entries; left < spare + middle - entries; at += ENTRY) {
    const takeRight = right < end && sign * compareEntries(right, left) < 0;
    v128.store(at, v128.load(takeRight ? right : left));
    if (takeRight) right += ENTRY;
    else left += ENTRY;
  }
}

function sortFrom(entries: usize, count: i32, spare: usize, depth: usize, flip: u64): void {
  const end = entries + usize(count) * ENTRY;
  let varying: u64 = 0;
  let goesOn = false;
  for (let at = entries; at < end; at += ENTRY) {
    const key = usize(load<u32>(at, 12)) + depth;
    const stop = keyEnd(load<u32>(at, 8));
    store<u64>(at, wordAt(key, stop) ^ flip);
    varying |= load<u64>(at) ^ load<u64>(entries);
    if (key + 8 < stop) goesOn = true;
  }
  if (count <= FEW) insertWords(entries, count);
  else sortWords(entries, count, spare, varying);
  for (let first = entries; goesOn && first < end; ) {
    let last = first + ENTRY;
    while (last < end && load<u64>(last) === load<u64>(first)) last += ENTRY;
    const ties = i32((last - first) / ENTRY);
    if (ties > 1 && depth < MAX_DEPTH) sortFrom(first, ties, spare, depth + 8, flip);
    else mergeSort(first, ties, spare, flip === 0 ? 1 : -1);
    first = last;
  }
}

/** Sorts by the key from `part` on. `spare` is as large as the entries. */
export function sortEntries(entries: usize, count: i32, spare: usize, part: i32, descending: bool): void {
  for (let i = 0; i < count; i++) store<u32>(entries + usize(i) * ENTRY, partStart(recordAt(entries, i), part), 12);
  sortFrom(entries, count, spare, 0, descending ? u64.MAX_VALUE : 0);
}
