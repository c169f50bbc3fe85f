// Decodes what binned.ts writes.
import { i64At, setI64 } from '../access';
import { BinModel, MAX_NARROW_WIDTH } from './binned';
import { LANES, readLanes } from './binned-lanes';
import { bitsAt } from './bits';
import { BLOCK_ROWS, BLOCK_SHIFT, blockCount } from './block';
import { DELTA, REPEAT } from './buckets';
import { frameEnd, frameSum, frameValue } from './frame';

/** Where a decoder stands: its bit position as a u32, its state as a u32, and the last value as an i64. */
const HERE = memory.data(16, 16);
const STARTS = memory.data(LANES * 8);
/** The rows from one bookmark to the next, as in encodings/reading.ts. */
export const BOOKMARK_SHIFT = 5;

function startBlock(model: BinModel, bits: usize, start: u32, anchor: i64): void {
  const stateBits = model.stateBits;
  store<u32>(HERE, start + u32(stateBits));
  store<u32>(HERE, u32(inline.always(bitsAt(bits, start, stateBits))), 4);
  store<i64>(HERE, anchor, 8);
}

/** Decodes a block's values from `first` up to `end`. */
function readSteps(model: BinModel, mode: i32, bits: usize, first: i32, end: i32, out: usize): void {
  const states = model.states;
  const lows = model.lows;
  const repeatSymbol = u32(model.symbols - 1);
  let position = load<u32>(HERE);
  let state = load<u32>(HERE, 4);
  let previous = load<i64>(HERE, 8);
  for (let i = first; i < end; i++) {
    const entry = load<u32>(states + (usize(state) << 2));
    const width = entry & 127;
    const stepBits = (entry >> 7) & 15;
    const word = load<u64>(bits + usize(position >> 3)) >> u64(position & 7);
    let offset = word & ((u64(1) << u64(width)) - 1);
    let step = u32(word >> u64(width));
    if (width > MAX_NARROW_WIDTH) {
      offset = bitsAt(bits, position, width);
      step = u32(bitsAt(bits, position + width, 16));
    }
    state = (entry >> 19) + (step & ((1 << stepBits) - 1));
    position += width + stepBits;
    const symbol = (entry >> 11) & 255;
    const value = i64At(lows, symbol) + i64(offset);
    if (mode === DELTA) previous += value;
    else previous = mode === REPEAT ? value ^ ((value ^ previous) & -i64(symbol === repeatSymbol)) : value;
    setI64(out, i, previous);
  }
  store<u32>(HERE, position);
  store<u32>(HERE, state, 4);
  store<i64>(HERE, previous, 8);
}

/** Turns a block's differences into values. */
function addUp(out: usize, anchor: i64): void {
  let value: i64 = 0;
  setI64(out, 0, anchor);
  for (let at = out; at < out + BLOCK_ROWS * 8; at += 32) {
    value += load<i64>(at);
    store<i64>(at, value);
    value += load<i64>(at, 8);
    store<i64>(at, value, 8);
    value += load<i64>(at, 16);
    store<i64>(at, value, 16);
    value += load<i64>(at, 24);
    store<i64>(at, value, 24);
  }
}

/** `from` is the first row of a block; `mask` and `out` start there too. `laneTable` may be 0. */
export function readBinned(
  address: usize,
  laneTable: usize,
  section: usize,
  rows: i32,
  from: i32,
  to: i32,
  mask: usize,
  out: usize,
): void {
  const model = changetype<BinModel>(address);
  const anchors = frameEnd(section, blockCount(rows));
  const bits = model.mode === DELTA ? frameEnd(anchors, blockCount(rows)) : anchors;
  let position = u32(frameSum(section, from >> BLOCK_SHIFT));
  let row = from;
  for (; laneTable !== 0 && mask === 0 && row + LANES * BLOCK_ROWS <= to; row += LANES * BLOCK_ROWS) {
    const block = row >> BLOCK_SHIFT;
    const target = out + (usize(row - from) << 3);
    for (let lane = 0; lane < LANES; lane++) {
      setI64(STARTS, lane, (i64(bits) << 3) + i64(position));
      position += u32(frameValue(section, block + lane));
    }
    readLanes(model, laneTable, STARTS, target);
    for (let lane = 0; lane < LANES && model.mode === DELTA; lane++)
      addUp(target + usize(lane * BLOCK_ROWS * 8), frameValue(anchors, block + lane));
  }
  for (; row < to; row += BLOCK_ROWS) {
    const block = row >> BLOCK_SHIFT;
    const count = min(BLOCK_ROWS, to - row);
    const target = out + (usize(row - from) << 3);
    const flags = mask + usize(row - from);
    let present = count;
    if (mask !== 0) {
      present = 0;
      for (let i = 0; i < count; i++) present += load<u8>(flags + usize(i));
    }
    startBlock(model, bits, position, model.mode === DELTA ? frameValue(anchors, block) : 0);
    setI64(target, 0, load<i64>(HERE, 8));
    if (model.mode === DELTA) inline.always(readSteps(model, DELTA, bits, 1, present, target));
    else if (model.mode === REPEAT) inline.always(readSteps(model, REPEAT, bits, 0, present, target));
    else inline.always(readSteps(model, 0, bits, 0, present, target));
    for (let i = count - 1; present <= i && present > 0; i--) {
      setI64(target, i, i64At(target, present - 1));
      present -= load<u8>(flags + usize(i));
    }
    if (row + BLOCK_ROWS < to) position += u32(frameValue(section, block));
  }
}

/** Sets HERE to the start of a block, with its position counted from the section's start, and so never 0. */
function seekBlock(model: BinModel, section: usize, rows: i32, block: i32): void {
  const anchors = frameEnd(section, blockCount(rows));
  const bits = model.mode === DELTA ? frameEnd(anchors, blockCount(rows)) : anchors;
  const start = u32(frameSum(section, block)) + (u32(bits - section) << 3);
  startBlock(model, section, start, model.mode === DELTA ? frameValue(anchors, block) : 0);
}

/**
 * Reads values of one block, as if it had no holes, going on from the nearest bookmark. `out` starts with the block.
 * The bookmarks lie `stride` bytes apart, and are zero until this has passed them. With none, their address is 0.
 */
export function resumeBinned(
  address: usize,
  section: usize,
  rows: i32,
  from: i32,
  to: i32,
  bookmarks: usize,
  stride: i32,
  out: usize,
): void {
  const model = changetype<BinModel>(address);
  const mode = model.mode;
  const start = from & -BLOCK_ROWS;
  const firstMark = start >> BOOKMARK_SHIFT;
  let mark = bookmarks === 0 ? firstMark : from >> BOOKMARK_SHIFT;
  while (mark > firstMark && load<u32>(bookmarks + usize(mark * stride)) === 0) mark--;
  const nearest = bookmarks + usize(mark * stride);
  if (bookmarks !== 0 && load<u32>(nearest) !== 0) v128.store(HERE, v128.load(nearest));
  else {
    seekBlock(model, section, rows, start >> BLOCK_SHIFT);
    if (bookmarks !== 0) v128.store(nearest, v128.load(HERE));
  }
  let row = mark << BOOKMARK_SHIFT;
  if (row === start && mode === DELTA) setI64(out, row++ - start, load<i64>(HERE, 8));
  while (row < to) {
    const end = min(to, ++mark << BOOKMARK_SHIFT);
    inline.always(readSteps(model, mode, section, row - start, end - start, out));
    if (end < to && bookmarks !== 0) v128.store(bookmarks + usize(mark * stride), v128.load(HERE));
    row = end;
  }
}
