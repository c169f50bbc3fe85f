// Turns a query into the stretches of whole keys that a B-tree can go to.
import { AFTER_PARTS, BEFORE_PARTS, inRanges, type Part, type PartRange } from '../key-part.js';
import type { KeyQuery } from '../kind.js';

/** The whole keys from `start` up to `end`. */
export interface KeyRange {
  start: Part;
  end: Part;
}

export interface KeyPlan {
  /** Ascending and disjoint. */
  ranges: KeyRange[];
  /** Tests a key in the ranges, if they do not settle the query. */
  accepts?: (key: readonly Part[]) => boolean;
}

/** Lists of values multiply. Past this, a further column is tested key by key. */
const MAX_RANGES = 4096;

/** The next value is too far an end for a point: a node's bound may lie between the two, and lead to a needless leaf. */
export const endOfPoint = (part: Part): Part => `${part.slice(0, -1)}\x01`;
const endOf = ({ start, end, point }: PartRange): Part => (point ? endOfPoint(start) : end);

/** The ranges follow the leading columns that equal a value or one of several, and one column after those. */
export function planKeys(query: KeyQuery): KeyPlan {
  let ranges: KeyRange[] = [{ start: BEFORE_PARTS, end: AFTER_PARTS }];
  let used = 0;
  for (const wanted of query) {
    if (!wanted || (used > 0 && wanted.length > 1 && ranges.length * wanted.length > MAX_RANGES)) break;
    const narrowed: KeyRange[] = [];
    for (const { start: prefix } of ranges)
      for (const range of wanted) narrowed.push({ start: prefix + range.start, end: prefix + endOf(range) });
    ranges = narrowed;
    used++;
    if (!wanted.every(({ point }) => point)) break;
  }
  if (query.every((wanted, column) => column < used || !wanted)) return { ranges };
  return { ranges, accepts: (key) => query.every((wanted, column) => !wanted || inRanges(wanted, key[column])) };
}

export function partsOfKey(key: Part): Part[] {
  return key
    .split('\0')
    .slice(0, -1)
    .map((part) => `${part}\0`);
}

export function inOrder<Item>(items: readonly Item[], reverse: boolean): readonly Item[] {
  return reverse ? [...items].reverse() : items;
}
