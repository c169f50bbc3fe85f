// Chooses how a leaf is compressed: the smallest of the techniques, for keys and for RID lists apart.
import type { IdFrame, ListCoding } from '../lists/coding.js';
import { DeltaCoding } from '../lists/deltas.js';
import { eliasFanoCoding } from '../lists/elias-fano.js';
import { findPatterns } from '../lists/patterns.js';
import { plainCoding } from '../lists/plain.js';
import { uintBytes, wholeBytes } from '../tree/sizes.js';
import type { Postings } from './postings.js';
import { chooseGroups, type Group, keptGroups } from './prefixes.js';

export interface LeafLayout {
  frame: IdFrame;
  coding: ListCoding;
  /** None, or they cover all keys. */
  groups: Group[];
  /** The width of the numbers in the two directories. */
  slotBytes: number;
}

export interface LeafContent {
  postings: Postings;
  layout: LeafLayout;
}

/** The slot directory has an entry for one key in so many. */
export const KEYS_PER_SLOT = 16;
export const BASE_BYTES = 6;
/** The height, the coding's tag, the two widths and the base. */
const FIXED_HEAD = 4 + BASE_BYTES;
/** Without compression an id takes this, the smallest RID of the paper, unless it needs more. */
export const PLAIN_ID_BYTES = 4;
const SAMPLED_GAPS = 128;

function frameOf({ ids, ends }: Postings, compressed: boolean): IdFrame {
  let [least, most] = [ids[0], 0];
  for (const end of ends) {
    most = Math.max(most, ids[end - 1]);
    if (end < ids.length) least = Math.min(least, ids[end]);
  }
  if (compressed) return { base: least, width: wholeBytes(most - least) };
  return { base: 0, width: Math.max(wholeBytes(most), PLAIN_ID_BYTES) };
}

function sampleGaps({ ids, ends }: Postings): Float64Array {
  const gaps: number[] = [];
  // An odd stride does not fall in step with gaps that alternate.
  const stride = Math.floor((ids.length - ends.length) / SAMPLED_GAPS) | 1;
  for (let at = 1, list = 0; at < ids.length; at += stride) {
    while (ends[list] < at) list++;
    if (ends[list] !== at) gaps.push(ids[at] - ids[at - 1] - 1);
  }
  return Float64Array.from(gaps);
}

/** What a list of several ids takes beyond its first, if they are coded in `size` bytes. */
export function restBytes(count: number, size: number, sizeIsImplied: boolean): number {
  return uintBytes(count) + (sizeIsImplied ? 0 : uintBytes(size)) + size;
}

function listBytes({ ids, ends }: Postings, coding: ListCoding): number {
  let [bytes, start] = [coding.parameters.length, 0];
  for (const end of ends) {
    if (end - start > 1) bytes += restBytes(end - start, coding.size(ids, start, end), coding.idBytes !== undefined);
    start = end;
  }
  return bytes;
}

/** Groups that cover the keys, even if the leaf stores none. */
export function coveringGroups(groups: readonly Group[], keyCount: number): readonly Group[] {
  return groups.length > 0 ? groups : [{ start: 0, end: keyCount, length: 0 }];
}

function keyBytes(keys: readonly string[], groups: readonly Group[], slotBytes: number): number {
  const slots = 2 * groups.length + Math.ceil(keys.length / KEYS_PER_SLOT);
  let bytes = uintBytes(keys.length) + uintBytes(groups.length) + slots * slotBytes;
  for (const { start, end, length } of coveringGroups(groups, keys.length)) {
    bytes += length;
    for (let key = start; key < end; key++)
      bytes += uintBytes(2 * (keys[key].length - length)) + keys[key].length - length;
  }
  return bytes;
}

function smallest<Choice>(choices: readonly Choice[], bytesOf: (choice: Choice) => number): [Choice, number] {
  const sizes = choices.map(bytesOf);
  const least = Math.min(...sizes);
  return [choices[sizes.indexOf(least)], least];
}

/** If the leaf has only lost entries since `before`, its choices of then compete too, and so it cannot grow. */
export function chooseLayout(
  postings: Postings,
  compressed: boolean,
  before?: LeafContent,
): { layout: LeafLayout; bytes: number } {
  const { keys } = postings;
  const frame = frameOf(postings, compressed);
  const codings = [plainCoding(frame)];
  const groupings: Group[][] = [[]];
  if (compressed) {
    const kept = before?.layout.coding instanceof DeltaCoding ? before.layout.coding.patterns : undefined;
    codings.push(new DeltaCoding(frame), eliasFanoCoding);
    for (const patterns of [findPatterns(sampleGaps(postings)), kept])
      if (patterns) codings.push(new DeltaCoding(frame, patterns));
    groupings.push(chooseGroups(keys));
    if (before) groupings.push(keptGroups(before.layout.groups, before.postings.keys, keys));
  }
  const [coding, lists] = smallest(codings, (choice) => listBytes(postings, choice));
  const withSlots = (slotBytes: number): { layout: LeafLayout; bytes: number } => {
    const [groups, bytes] = smallest(groupings, (choice) => keyBytes(keys, choice, slotBytes));
    return {
      layout: { frame, coding, groups, slotBytes },
      bytes: FIXED_HEAD + bytes + keys.length * frame.width + lists,
    };
  };
  const narrow = withSlots(2);
  return narrow.bytes < 2 ** 16 ? narrow : withSlots(4);
}
