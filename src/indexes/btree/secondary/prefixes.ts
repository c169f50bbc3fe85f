// Chooses the prefix layer of a leaf: runs of keys, each with a prefix that is stored once. A prefix may end anywhere,
// inside a column's part too. The best choice takes a dynamic program; two local heuristics come close.
import { firstReaching, sharedLength } from '../tree/ordered.js';

/** The keys from `start` up to `end` share their first `length` bytes. */
export interface Group {
  start: number;
  end: number;
  length: number;
}

/** A prefix's entry in the leaf's directory. */
export const PREFIX_OVERHEAD = 4;
/** How many groups a merge looks back over, which keeps the work linear. */
const LONGEST_SEGMENT = 24;

/** What a group adds to the bytes of its whole keys. */
const costOf = (keys: number, length: number): number => PREFIX_OVERHEAD - (keys - 1) * length;
export const costOfGroup = ({ start, end, length }: Group): number => costOf(end - start, length);

/** For each key, the bytes that it shares with the one before; and a 0 after the last. */
export function sharedLengths(keys: readonly string[]): number[] {
  return [...keys.map((key, at) => (at === 0 ? 0 : sharedLength(keys[at - 1], key))), 0];
}

/** Eagerly: a key goes with the neighbour that it shares more with. */
export function eagerGroups(shared: readonly number[]): Group[] {
  const groups: Group[] = [];
  for (let start = 0, end = 1; end < shared.length; start = end++) {
    const length = shared[end];
    while (end < shared.length - 1 && shared[end] === length && shared[end + 1] <= length) end++;
    groups.push({ start, end, length });
  }
  return groups;
}

/** Of the segments that end the groups, and lie in the closed range of the next key, merges the one that saves most. */
function mergeBestSegment(groups: Group[], shared: readonly number[]): boolean {
  const last = groups[groups.length - 1];
  let [length, apart, bestSaving, bestFirst, bestLength] = [last.length, costOfGroup(last), 0, -1, 0];
  for (let first = groups.length - 2; first >= Math.max(groups.length - LONGEST_SEGMENT, 0); first--) {
    length = Math.min(length, groups[first].length, shared[groups[first].end]);
    if (length < shared[last.end]) break;
    apart += costOfGroup(groups[first]);
    const saving = apart - costOf(last.end - groups[first].start, length);
    if (saving > bestSaving) [bestSaving, bestFirst, bestLength] = [saving, first, length];
  }
  if (bestFirst < 0) return false;
  groups.splice(bestFirst, Infinity, { start: groups[bestFirst].start, end: last.end, length: bestLength });
  return true;
}

/** Prefix merge: neighbouring groups take one shorter prefix, where their directory entries cost more than they save. */
export function mergePrefixes(groups: readonly Group[], shared: readonly number[]): Group[] {
  const merged: Group[] = [];
  for (const group of groups) {
    merged.push(group);
    while (mergeBestSegment(merged, shared));
  }
  return merged;
}

/** The cheapest one or two groups for these keys, each with its longest prefix. */
function bestCut(shared: readonly number[], start: number, end: number): Group[] {
  // A lone key gains nothing from a prefix, so any length that it has will do.
  const tails = [shared[end]];
  for (let at = end - 1, length = Infinity; at > start; at--) {
    length = Math.min(length, shared[at]);
    tails.push(length);
  }
  const whole = tails[end - start - 1];
  let [least, bestAt, bestHead] = [costOf(end - start, whole), end, whole];
  for (let cut = start + 1, head = shared[cut]; cut < end; head = Math.min(head, shared[cut++])) {
    const cost = costOf(cut - start, head) + costOf(end - cut, tails[end - cut - 1]);
    if (cost < least) [least, bestAt, bestHead] = [cost, cut, head];
  }
  const first = { start, end: bestAt, length: bestHead };
  return bestAt === end ? [first] : [first, { start: bestAt, end, length: tails[end - bestAt - 1] }];
}

/** Prefix expansion: keys at a group's edge get a longer prefix, which is a new one or their neighbours'. */
export function expandPrefixes(groups: readonly Group[], shared: readonly number[]): Group[] {
  const expanded: Group[] = [];
  for (const group of groups) {
    for (const part of bestCut(shared, group.start, group.end)) {
      const before = expanded.pop();
      expanded.push(...(before ? bestCut(shared, before.start, part.end) : [part]));
    }
  }
  return expanded;
}

export function chooseGroups(keys: readonly string[]): Group[] {
  const shared = sharedLengths(keys);
  return expandPrefixes(mergePrefixes(eagerGroups(shared), shared), shared);
}

/** The groups of `before` for `keys`, which are some of them. No key's suffix changes. */
export function keptGroups(groups: readonly Group[], before: readonly string[], keys: readonly string[]): Group[] {
  const moved = (at: number): number =>
    at === before.length ? keys.length : firstReaching(keys.length, (key) => keys[key] >= before[at]);
  return groups
    .map(({ start, end, length }) => ({ start: moved(start), end: moved(end), length }))
    .filter(({ start, end }) => start < end);
}
