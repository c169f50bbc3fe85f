// Reads single values of a page in one call, by walking the trees of encodings that `encodings/probe.ts` lays out.
import { i32At, i64At, setI64 } from '../access';
import { addMultiple, addProduct } from './arithmetic';
import { BOOKMARK_SHIFT, readBinned, resumeBinned } from './binned-reading';
import { BLOCK_ROWS } from './block';
import { lookUpRanks } from './distinct';
import { joinFloats } from './floats';
import { frameValue, readFrame } from './frame';
import { readPatched, readRuns } from './marks';
import { readTrend } from './trend';
import { fillIntegers } from './vectors';

// The kinds up to BINNED have no inputs but their own section.
const CONSTANT = 0;
const FRAME = 1;
const PATCHED = 2;
const RUNS = 3;
const TREND = 4;
const BINNED = 5;
const STREAM = 6;
const GATHER = 7;
const LOOK_UP = 8;
const UNDIVIDE = 9;
const ADD_MULTIPLE = 10;
const ADD_PRODUCT = 11;
const ADD_QUOTIENT = 12;
const JOIN_FLOAT = 13;

@unmanaged
class Probe {
  kind!: i32;
  section!: i32;
  first!: Probe;
  second!: Probe;
  third!: Probe;
  table!: usize;
  size!: i32;
  keys!: usize;
  keyCount!: i32;
  starts!: usize;
  direct!: usize;
  span!: i32;
  /** Null where every row has a value. Its `table` has a 1 for each value of its `first` that means present. */
  presence!: Probe | null;
  factor!: f64;
  /** A stream's value, and the read that it is from. */
  value!: i64;
  stamp!: u64;
}

const BOOKMARK_BYTES = 16;
/** Forms, numbers and codes. */
const MAX_CELL_STREAMS = 3;
const BLOCK = memory.data(BLOCK_ROWS * 8 + 16, 16);
const OPERANDS = memory.data(24);

let sections: usize = 0;
let rows = 0;
let slot = 0;
let bookmarks: usize = 0;
let stride = 0;
let stamp: u64 = 0;

function sectionOf(probe: Probe): usize {
  return usize(i32At(sections, probe.section));
}

/** Decodes to BLOCK. Bins start only where a block does. */
function readLeaf(leaf: Probe, from: i32, to: i32): void {
  const section = sectionOf(leaf);
  if (leaf.kind === CONSTANT) fillIntegers(BLOCK, to - from, load<i64>(leaf.table));
  else if (leaf.kind === FRAME) readFrame(section, from, to - from, BLOCK);
  else if (leaf.kind === PATCHED) readPatched(section, rows, from, to, leaf.table, BLOCK);
  else if (leaf.kind === RUNS) readRuns(section, rows, from, to, BLOCK);
  else if (leaf.kind === TREND) readTrend(section, rows, from, to, BLOCK);
  else readBinned(leaf.table, 0, section, rows, from, to, 0, BLOCK);
}

function isPresent(presence: Probe, selector: u64): bool {
  if (selector >= u64(presence.size)) unreachable();
  return load<u8>(presence.table + usize(selector)) !== 0;
}

/** Bins skip the absent rows, so a row's place depends on those before it in the block. */
function placeAmongPresent(presence: Probe, start: i32): i32 {
  readLeaf(presence.first.first, start, slot + 1);
  let place = start;
  for (let i = 0; i < slot - start; i++) place += i32(inline.always(isPresent(presence, i64At(BLOCK, i))));
  return place;
}

function binnedValue(probe: Probe): i64 {
  const start = slot & -BLOCK_ROWS;
  const presence = probe.presence;
  const place = presence ? placeAmongPresent(presence, start) : slot;
  const own: usize = bookmarks === 0 ? 0 : bookmarks + usize(BOOKMARK_BYTES * probe.section);
  resumeBinned(probe.table, sectionOf(probe), rows, place, place + 1, own, stride, BLOCK);
  return i64At(BLOCK, place - start);
}

function streamValue(stream: Probe): i64 {
  if (stream.stamp !== stamp) {
    const presence = stream.presence;
    stream.value = presence && !isPresent(presence, probeValue(presence.first)) ? 0 : probeValue(stream.first);
    stream.stamp = stamp;
  }
  return stream.value;
}

/** Through the kernels for vectors, so that both give the same. */
function combine(probe: Probe, first: i64, second: i64, third: i64): i64 {
  setI64(OPERANDS, 0, first);
  setI64(OPERANDS, 1, second);
  setI64(OPERANDS, 2, third);
  if (probe.kind === LOOK_UP)
    lookUpRanks(
      OPERANDS,
      OPERANDS + 8,
      1,
      probe.keys,
      probe.starts,
      probe.keyCount,
      probe.direct,
      probe.span,
      probe.table,
      probe.size,
    );
  else if (probe.kind === ADD_MULTIPLE) addMultiple(OPERANDS, OPERANDS + 8, 1, probe.factor, 1, OPERANDS);
  else if (probe.kind === JOIN_FLOAT) joinFloats(OPERANDS, OPERANDS + 8, OPERANDS + 16, 1, probe.factor);
  else if (probe.kind === ADD_PRODUCT || probe.kind === ADD_QUOTIENT)
    addProduct(OPERANDS, OPERANDS + 8, OPERANDS + 16, 1, probe.factor, probe.kind === ADD_QUOTIENT, 1, OPERANDS);
  return i64At(OPERANDS, 0);
}

function probeValue(probe: Probe): i64 {
  const kind = probe.kind;
  if (kind === STREAM) return inline.always(streamValue(probe));
  if (kind === BINNED) return binnedValue(probe);
  if (kind === FRAME) return frameValue(sectionOf(probe), slot);
  if (kind === CONSTANT) return load<i64>(probe.table);
  if (kind < BINNED) {
    readLeaf(probe, slot, slot + 1);
    return i64At(BLOCK, 0);
  }
  const first = probeValue(probe.first);
  if (kind === GATHER) return i64At(probe.table, i32(min(u64(first), u64(probe.size - 1))));
  const second = probeValue(probe.second);
  if (kind === LOOK_UP || kind === ADD_MULTIPLE) return combine(probe, first, second, 0);
  const third = probeValue(probe.third);
  return kind === UNDIVIDE ? first * max(third, 1) + second : combine(probe, first, second, third);
}

/** Asks for all of a row's cache lines at once. Decoding would wait for them one by one. */
function touchSections(): void {
  const marks = bookmarks + usize((slot >> BOOKMARK_SHIFT) * stride);
  let sum: u32 = 0;
  for (let section = 0; section * BOOKMARK_BYTES < stride; section++) {
    const position = load<u32>(marks + usize(section * BOOKMARK_BYTES));
    sum += load<u8>(usize(i32At(sections, section)) + usize(position >> 3));
  }
  store<u32>(OPERANDS, sum);
}

/** Sets the `value` of each of the `count` streams that `list` has the addresses of. `pageBookmarks` may be 0. */
export function probeStreams(
  list: usize,
  count: i32,
  pageSections: usize,
  pageRows: i32,
  pageSlot: i32,
  pageBookmarks: usize,
  bookmarkStride: i32,
): void {
  sections = pageSections;
  rows = pageRows;
  slot = pageSlot;
  bookmarks = pageBookmarks;
  stride = bookmarkStride;
  stamp++;
  if (count > MAX_CELL_STREAMS && bookmarks !== 0) touchSections();
  for (let i = 0; i < count; i++) streamValue(changetype<Probe>(usize(i32At(list, i))));
}
