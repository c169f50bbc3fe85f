// Stretches of keys that are neighbours in key order, which a sample of keys cannot show.
import { firstReaching } from './btree/tree/ordered.js';
import { keptKeyAt, type SampledKey } from './key-sample.js';
import type { IndexedTable } from './kind.js';

/** Consecutive keys, each with the ids of its first and last row. */
export type KeyWindow = { key: string; first: number; last: number }[];

const WINDOWS = 24;
/** About a leaf of unique keys. A window that turns out far longer is cut short. */
const WINDOW_KEYS = 512;
const MOST_WINDOW_KEYS = 4 * WINDOW_KEYS;

interface Gathering {
  start: string;
  end: string | undefined;
  sampled: KeyWindow;
  lists: Map<string, KeyWindow[number]>;
}

function placeWindows(sample: readonly SampledKey[]): Gathering[] {
  const windows: Gathering[] = [];
  for (let at = 0; at < sample.length; ) {
    const start = at;
    for (let keys = 0; at < sample.length && keys < WINDOW_KEYS; at++) keys += sample[at].weight;
    windows.push({
      start: sample[start].key,
      end: sample[at]?.key,
      sampled: sample.slice(start, at),
      lists: new Map(),
    });
  }
  const step = Math.ceil(windows.length / WINDOWS);
  return windows.filter((_, at) => at % step === step >> 1);
}

function shorten(window: Gathering): void {
  const dropped = [...window.lists.keys()].sort().slice(WINDOW_KEYS);
  for (const key of dropped) window.lists.delete(key);
  window.end = dropped[0];
}

/** Reads the table once more, unless the sample has every key. */
export function gatherWindows(table: IndexedTable, sample: readonly SampledKey[]): KeyWindow[] {
  const windows = placeWindows(sample);
  if (sample.every(({ weight }) => weight === 1)) return windows.map(({ sampled }) => sampled);
  for (const batch of table.batches()) {
    for (let row = 0; row < batch.ids.length; row++) {
      const key = keptKeyAt(batch, row);
      const after = firstReaching(windows.length, (at) => windows[at].start > key);
      const window = after > 0 ? windows[after - 1] : undefined;
      if (!window || (window.end !== undefined && key >= window.end)) continue;
      const [id, list] = [batch.ids[row], window.lists.get(key)];
      if (list) list.last = id;
      else if (window.lists.set(key, { key, first: id, last: id }).size > MOST_WINDOW_KEYS) shorten(window);
    }
  }
  return windows
    .map(({ lists }) => [...lists.values()].sort((left, right) => (left.key < right.key ? -1 : 1)))
    .filter(({ length }) => length > 0);
}
