// What a table's keys are like, from two passes in bounded memory.
import { type SampledKey, sampleKeys } from './key-sample.js';
import { gatherWindows, type KeyWindow } from './key-windows.js';
import type { IndexedTable } from './kind.js';

export interface KeyStatistics {
  rows: number;
  /** A count up to some 16,000 keys, and within a few percent beyond. A null is a key. */
  distinct: number;
  /** The mean length of a distinct key, as an index stores it whole. */
  keyBytes: number;
  /** The share of the rows, taken in key order, that lie directly after the one before. It is 1 in a sorted table. */
  clusterRatio: number;
  sample: SampledKey[];
  windows: KeyWindow[];
}

export function weightedSum<Item extends { weight: number }>(
  items: readonly Item[],
  of: (item: Item) => number,
): number {
  return items.reduce((sum, item) => sum + item.weight * of(item), 0);
}

/** The share of keys whose rows begin where those of the key before end. */
function followingShare(windows: readonly KeyWindow[]): number {
  const follows = windows.flatMap((lists) => lists.slice(1).map(({ first }, at) => first === lists[at].last + 1));
  return follows.filter(Boolean).length / (follows.length || 1);
}

export function keyStatistics(table: IndexedTable): KeyStatistics {
  const sample = sampleKeys(table);
  const windows = gatherWindows(table, sample);
  const rows = table.rowCount;
  const [keys, sampledRows] = [weightedSum(sample, () => 1), weightedSum(sample, (list) => list.rows)];
  const repeats = sampledRows - keys;
  // Where most keys are unique, the number of repeats is far surer than the number of keys.
  const distinct = Math.min(Math.round(repeats < keys ? (rows * keys) / sampledRows : keys), rows);
  const adjacent = (rows - distinct) * (weightedSum(sample, (list) => list.adjacent) / (repeats || 1));
  return {
    rows,
    distinct,
    keyBytes: weightedSum(sample, ({ bytes }) => bytes - 1) / (keys || 1),
    clusterRatio: rows > 1 ? (adjacent + (distinct - 1) * followingShare(windows)) / (rows - 1) : 1,
    sample,
    windows,
  };
}
