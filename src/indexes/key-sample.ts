// A sample of a table's distinct keys, in bounded memory. A key is in it by its hash, and so with all its rows. Keys with
// very many rows would make such a sample swing, so they are also caught by their rows, and stand only for themselves.
import { partAt } from './key-part.js';
import type { IndexedTable, KeyedRows } from './kind.js';

/** What is known of one key's RID list. */
export interface ListShape {
  rows: number;
  first: number;
  last: number;
  /** The rows that directly follow the one before, and those that repeat the gap before them. */
  adjacent: number;
  steady: number;
}

export interface SampledKey extends ListShape {
  /** Its first `KEPT_KEY_BYTES`, and its whole length. */
  key: string;
  bytes: number;
  /** How many of the table's keys it stands for. */
  weight: number;
}

interface Tracked extends SampledKey {
  rank: number;
  gap: number;
  /** Caught by a row, perhaps after its first. */
  held: boolean;
}

const KEPT_KEY_BYTES = 1024;
const MOST_KEYS = 16_384;
/** So many rows catch their keys. A key counts as heavy if it had this many chances. */
const CATCHING_ROWS = 4096;
const HEAVY_CHANCES = 12;
const RANKS = 2 ** 32;

export function keptKeyAt({ columns }: KeyedRows, row: number): string {
  const key = columns.length === 1 ? partAt(columns[0], row) : columns.map((parts) => partAt(parts, row)).join('');
  // A slice would keep all of a long key alive.
  return key.length > KEPT_KEY_BYTES ? Buffer.from(key, 'latin1').toString('latin1', 0, KEPT_KEY_BYTES) : key;
}

function mixed(hash: number): number {
  const stirred = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  const again = Math.imul(stirred ^ (stirred >>> 13), 0xc2b2ae35);
  return (again ^ (again >>> 16)) >>> 0;
}

function follow(list: Tracked, id: number): void {
  const gap = Math.abs(id - list.last);
  if (gap === 1) list.adjacent++;
  else if (gap === list.gap) list.steady++;
  list.rows++;
  list.gap = gap;
  list.last = id;
}

/** In the order of the keys. With few enough keys it has them all. */
export function sampleKeys(table: IndexedTable): SampledKey[] {
  const tracked = new Map<number, Tracked>();
  const stride = Math.ceil(table.rowCount / CATCHING_ROWS);
  let [ranks, nextCatch] = [RANKS, 0];
  for (const batch of table.batches()) {
    for (let row = 0; row < batch.ids.length; row++) {
      let [slot, rank, length] = [0x811c9dc5 | 0, 0, 0];
      for (const { bytes, offsets } of batch.columns) {
        for (let at = offsets[row]; at < offsets[row + 1]; at++, length++) {
          slot = Math.imul(slot ^ bytes[at], 0x01000193);
          rank = Math.imul(((rank << 5) | (rank >>> 27)) ^ bytes[at], 0x9e3779b1);
        }
      }
      [slot, rank] = [slot >> 2, mixed(rank)];
      const [id, catches] = [batch.ids[row], batch.place + row >= nextCatch];
      // An uneven step does not keep time with keys that take turns.
      if (catches) nextCatch += 1 + (mixed(nextCatch) % (2 * stride - 1));
      let known = tracked.get(slot);
      while (known && known.rank !== rank) known = tracked.get(++slot);
      if (known) {
        follow(known, id);
        known.held ||= catches;
      } else if (catches || rank < ranks) {
        const key = keptKeyAt(batch, row);
        tracked.set(slot, {
          key,
          bytes: length,
          weight: 1,
          rows: 1,
          first: id,
          last: id,
          adjacent: 0,
          steady: 0,
          rank,
          gap: 0,
          held: catches,
        });
      }
    }
    while (tracked.size > MOST_KEYS) {
      ranks /= 2;
      for (const [slot, { rank, held }] of tracked) if (rank >= ranks && !held) tracked.delete(slot);
    }
  }
  const isHeavy = ({ rows }: Tracked): boolean => rows >= HEAVY_CHANCES * stride;
  const sample = [...tracked.values()].filter((list) => list.rank < ranks || isHeavy(list));
  for (const list of sample) list.weight = isHeavy(list) ? 1 : RANKS / ranks;
  return sample.sort((left, right) => (left.key < right.key ? -1 : 1));
}
