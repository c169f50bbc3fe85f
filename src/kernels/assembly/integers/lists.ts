// The lists of a lookup, built from the distinct pairs of a key's place and, in the low bits, a value's.
import { i32At, i64At, setI32, setI64 } from '../access';
import { roughLog2 } from './buckets';

export function pairPlaces(keys: usize, values: usize, count: i32, valueBits: i32, out: usize): void {
  for (let i = 0; i < count; i++) setI64(out, i, (i64(i32At(keys, i)) << i64(valueBits)) | i64(i32At(values, i)));
}

/**
 * Counts the rows of each pair in `counts` (i32), which is zeroed and has `span` entries. Moves the counts of the
 * pairs that occur to its start, and returns their number.
 */
export function countPairs(keys: usize, values: usize, count: i32, valueBits: i32, counts: usize, span: i32): i32 {
  for (let i = 0; i < count; i++) {
    const pair = (i32At(keys, i) << valueBits) | i32At(values, i);
    setI32(counts, pair, i32At(counts, pair) + 1);
  }
  let found = 0;
  for (let pair = 0; pair < span; pair++) {
    const rows = i32At(counts, pair);
    setI32(counts, found, rows);
    found += i32(rows !== 0);
  }
  return found;
}

/** Lower for more frequent. Near counts tie, so that their values stay ascending and store as small steps. */
function rarity(count: i32, fineness: f32): i64 {
  return 4095 - i64(nearest(roughLog2(f32(count + 1)) * fineness));
}

/** Keys that sort a dictionary's entries by frequency. */
export function frequencyKeys(counts: usize, size: i32, out: usize): void {
  for (let i = 0; i < size; i++) setI64(out, i, rarity(i32At(counts, i), 2));
}

/** Keys that sort pairs by their key, then by frequency, then by value. */
export function listKeys(pairs: usize, counts: usize, size: i32, valueBits: i32, out: usize): void {
  for (let i = 0; i < size; i++) {
    const pair = i64At(pairs, i);
    const count = i32At(counts, i);
    const value = pair & ((i64(1) << i64(valueBits)) - 1);
    setI64(out, i, ((pair >> i64(valueBits)) << 40) | (rarity(count, count < 8 ? 2 : 32) << 24) | value);
  }
}

/** The tables that `fillLists` reads and writes, as `encodings/relations/lookup.ts` lays them out. */
@unmanaged
class Lists {
  distinctKeys!: usize;
  distinctValues!: usize;
  keys!: usize;
  lengths!: usize;
  values!: usize;
  rankOfPair!: usize;
}

/** Returns the number of keys. */
export function fillLists(sortKeys: usize, order: usize, size: i32, address: usize): i32 {
  const lists = changetype<Lists>(address);
  let keys = 0;
  for (let entry = 0, rank = 0, previous = -1; entry < size; entry++) {
    const pair = i32At(order, entry);
    const key = i32(i64At(sortKeys, pair) >> 40);
    if (key !== previous) {
      setI64(lists.keys, keys++, i64At(lists.distinctKeys, key));
      rank = 0;
    }
    setI64(lists.values, entry, i64At(lists.distinctValues, i32(i64At(sortKeys, pair) & 0xffffff)));
    setI32(lists.rankOfPair, pair, rank++);
    setI64(lists.lengths, keys - 1, rank);
    previous = key;
  }
  return keys;
}
