// Remembers the value that last came with a key. An entry:  | value: i64 | key: i32 | used: i32 |
import { at, hashPair } from './magnitudes';

export function recallBytes(bits: i32): usize {
  return 16 << bits;
}

/** The key of kind 0 to 4: the previous value, the previous two, the first related value, the second, or both. */
export function recallKey(kind: i32, values: usize, first: usize, second: usize, row: i32): i32 {
  if (kind < 2) return hashPair(row > 0 ? at(values, row - 1) : 0, kind === 1 && row > 1 ? at(values, row - 2) : 0);
  return hashPair(kind !== 3 && first !== 0 ? at(first, row) : 0, kind !== 2 && second !== 0 ? at(second, row) : 0);
}

export function recallEntry(table: usize, bits: i32, key: i32): usize {
  return table + (usize(u32(key) >> (32 - bits)) << 4);
}

export function holdsKey(entry: usize, key: i32): bool {
  return load<u64>(entry, 8) === (u64(u32(key)) | (u64(1) << 32));
}

export function remember(entry: usize, key: i32, value: i64): void {
  store<i64>(entry, value);
  store<u64>(entry, u64(u32(key)) | (u64(1) << 32), 8);
}
