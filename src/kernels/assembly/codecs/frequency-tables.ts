import { decoding, peekShare, takeShares } from './range-coder';

const TABLE_BYTES = 257 * 4;

/** The last byte whose running total is at most `share`. */
function findByte(table: usize, share: u32): i32 {
  let byte = 0;
  for (let step = 128; step > 0; step >>= 1) {
    if (load<u32>(table + 4 * (byte + step)) <= share) byte += step;
  }
  return byte;
}

/** Codes bytes through the started range coder, using the tables in turn. Each is 257 running totals, u32, from 0. */
export function codeBytesByFrequency(bytes: usize, length: i32, tables: usize, tableCount: i32): void {
  for (let position = 0; position < length; position++) {
    const table = tables + (position % tableCount) * TABLE_BYTES;
    const total = load<u32>(table, 256 * 4);
    if (decoding) store<u8>(bytes + position, findByte(table, peekShare(total)));
    const entry = table + 4 * usize(load<u8>(bytes + position));
    takeShares(load<u32>(entry), load<u32>(entry, 4) - load<u32>(entry), total);
  }
}
