// Reads the head of a page, as `page/packer.ts` draws it.
import { i32At, setI32 } from './access';
import { readVarint, varint } from './integers/frame';

/** Fills `table` with each section's address and the end. False unless the page is the expected one, and whole. */
export function locateSections(
  start: usize,
  length: usize,
  segment: u32,
  firstRow: u32,
  rows: u32,
  count: i32,
  table: usize,
): bool {
  let at = readVarint(start);
  if (varint !== u64(segment)) return false;
  at = readVarint(at);
  if (varint !== u64(firstRow)) return false;
  at = readVarint(at);
  if (varint !== u64(rows)) return false;
  let total: u64 = 0;
  for (let section = 0; section < count; section++) {
    setI32(table, section, i32(total));
    at = readVarint(at);
    if (at > start + length || varint > u64(length)) return false;
    total += varint;
  }
  setI32(table, count, i32(total));
  for (let section = 0; section <= count; section++) setI32(table, section, i32At(table, section) + i32(at));
  return u64(at) + total === u64(start + length);
}
