// Each value is a bin, coded with a tabled asymmetric numeral system, and an offset in that bin.
// Every block starts afresh, so a value costs at most one block to read.
//
//   | frame of block lengths, in bits | DELTA only: frame of each block's first value | the blocks' bits |
//   block:  | state | offset | step | offset | step | ... | offset |
import { i32At, i64At, setI32, setI64 } from '../access';
import { bitsAt, lowBits } from './bits';
import { BLOCK_ROWS, BLOCK_SHIFT, blockCount } from './block';
import { bucketOf, DELTA, REPEAT } from './buckets';
import { frameEnd, frameSum, frameValue, writeFrame } from './frame';

/** The host fills this in, as `encodings/integers/bin-table.ts` lays it out. */
@unmanaged
class BinModel {
  mode!: i32;
  stateBits!: i32;
  symbols!: i32;
  lows!: usize;
  widths!: usize;
  weights!: usize;
  /** A u32 for each state, for decoding or for encoding. */
  states!: usize;
  /** For encoding only, as are the fields below. */
  firstStates!: usize;
  binOfBucket!: usize;
  precision!: i32;
  centre!: i64;
}

const SYMBOL_OF_STATE = memory.data(1 << 12);
const SEEN = memory.data(256 * 4);

export function buildBinStates(address: usize, forEncoding: bool): void {
  const model = changetype<BinModel>(address);
  const size = 1 << model.stateBits;
  const stride = ((size >> 1) + (size >> 3) + 3) | 1;
  for (let symbol = 0, placed = 0; symbol < model.symbols; symbol++) {
    if (forEncoding) setI32(model.firstStates, symbol, placed);
    setI32(SEEN, symbol, 0);
    for (let left = i32At(model.weights, symbol); left > 0; left--) {
      store<u8>(SYMBOL_OF_STATE + usize((placed++ * stride) & (size - 1)), symbol);
    }
  }
  for (let state = 0; state < size; state++) {
    const symbol = i32(load<u8>(SYMBOL_OF_STATE + usize(state)));
    const rank = i32At(SEEN, symbol);
    setI32(SEEN, symbol, rank + 1);
    if (forEncoding) {
      setI32(model.states, i32At(model.firstStates, symbol) + rank, size + state);
      continue;
    }
    const reduced = i32At(model.weights, symbol) + rank;
    const stepBits = model.stateBits - (31 - clz(reduced));
    const next = (reduced << stepBits) - size;
    setI32(model.states, state, i32At(model.widths, symbol) | (stepBits << 7) | (symbol << 11) | (next << 19));
  }
}

const DENSE = memory.data(BLOCK_ROWS * 8 + 8);
/** What each value of a block writes: its offset (u64), its step (u32), and their widths (u16 each). */
const CODES = memory.data(BLOCK_ROWS * 16);

/** Codes the values from `first` on, last to first, into CODES, and returns the state that decodes them. */
function codeBlock(model: BinModel, values: usize, first: i32, count: i32): i32 {
  const mode = model.mode;
  const centre = model.centre;
  const precision = model.precision;
  let state = 0;
  for (let i = count - 1; i >= first; i--) {
    const previous = i64At(values, max(i - 1, 0));
    const value = i64At(values, i) - (mode === DELTA ? previous : 0);
    const repeats = i32(mode === REPEAT) & i32(i > 0) & i32(value === previous);
    const bin = i32(load<u8>(model.binOfBucket + usize(inline.always(bucketOf(value, centre, precision)))));
    const symbol = select(model.symbols - 1, bin, repeats);
    const weight = i32At(model.weights, symbol);
    if (i === count - 1) state = weight;
    const most = clz(weight) - clz(state);
    const stepBits = most - i32(state >> most < weight);
    const code = CODES + (usize(i) << 4);
    store<u64>(code, select<u64>(0, value - i64At(model.lows, symbol), repeats));
    store<u32>(code, state & ((1 << stepBits) - 1), 8);
    store<u32>(code, i32At(model.widths, symbol) | (stepBits << 16), 12);
    state = i32At(model.states, i32At(model.firstStates, symbol) + (state >> stepBits) - weight);
  }
  return state - (1 << model.stateBits);
}

/** Appends CODES at bit `start` of `out`, and returns the new position. */
function writeBlock(state: i32, stateBits: i32, first: i32, count: i32, out: usize, start: u32): u32 {
  let at = out + usize(start >> 3);
  let used = u64(start & 7);
  let word = (u64(load<u8>(at)) & lowBits(i32(used))) | (u64(state) << used);
  used += u64(stateBits);
  for (let i = first; i < count; i++) {
    const code = CODES + (usize(i) << 4);
    let offset = load<u64>(code);
    let width = u64(load<u16>(code, 12));
    if (width > 32) {
      store<u64>(at, word | (offset << used));
      word = (word | ((offset & 0xffffffff) << used)) >> 32;
      at += 4;
      offset >>= 32;
      width -= 32;
    }
    word |= (offset | (u64(load<u32>(code, 8)) << width)) << used;
    used += width + u64(load<u16>(code, 14));
    store<u64>(at, word);
    at += usize(used >> 3);
    word >>= used & 56;
    used &= 7;
  }
  return (u32(at - out) << 3) + u32(used);
}

/** `scratch` needs 12 bytes a row and 32 more. */
export function writeBinned(address: usize, values: usize, mask: usize, rows: i32, scratch: usize, out: usize): usize {
  const model = changetype<BinModel>(address);
  const blocks = blockCount(rows);
  const anchors = scratch + (usize(blocks) << 3);
  const bits = anchors + (usize(blocks) << 3);
  const first = i32(model.mode === DELTA);
  let position: u32 = 0;
  for (let block = 0; block < blocks; block++) {
    const row = block << BLOCK_SHIFT;
    let dense = values + (usize(row) << 3);
    let count = min(BLOCK_ROWS, rows - row);
    setI64(DENSE, 0, i64At(dense, 0));
    if (mask !== 0) {
      let present = 0;
      for (let i = 0; i < count; i++) {
        setI64(DENSE, present, i64At(dense, i));
        present += load<u8>(mask + usize(row + i));
      }
      dense = DENSE;
      count = present;
    }
    const start = position;
    if (count > first) {
      position = writeBlock(codeBlock(model, dense, first, count), model.stateBits, first, count, bits, start);
    }
    setI64(scratch, block, position - start);
    setI64(anchors, block, i64At(dense, 0));
  }
  let at = writeFrame(scratch, blocks, out);
  if (first) at = writeFrame(anchors, blocks, at);
  memory.copy(at, bits, usize((position + 7) >> 3));
  return at + usize((position + 7) >> 3);
}

function readBlock(model: BinModel, mode: i32, bits: usize, start: u32, anchor: i64, count: i32, out: usize): void {
  const states = model.states;
  const lows = model.lows;
  const repeatSymbol = u32(model.symbols - 1);
  const stateBits = model.stateBits;
  let state = u32(inline.always(bitsAt(bits, start, stateBits)));
  let position = start + u32(stateBits);
  let previous = anchor;
  if (mode === DELTA) setI64(out, 0, anchor);
  for (let i = i32(mode === DELTA); i < count; i++) {
    const entry = load<u32>(states + (usize(state) << 2));
    const width = entry & 127;
    const stepBits = (entry >> 7) & 15;
    const word = load<u64>(bits + usize(position >> 3)) >> u64(position & 7);
    let offset = word & ((u64(1) << u64(width)) - 1);
    let step = u32(word >> u64(width));
    if (width > 44) {
      offset = bitsAt(bits, position, width);
      step = u32(bitsAt(bits, position + width, 16));
    }
    state = (entry >> 19) + (step & ((1 << stepBits) - 1));
    position += width + stepBits;
    const symbol = (entry >> 11) & 255;
    const value = i64At(lows, symbol) + i64(offset);
    if (mode === DELTA) previous += value;
    else previous = mode === REPEAT ? select(previous, value, symbol === repeatSymbol) : value;
    setI64(out, i, previous);
  }
}

/** `from` is the first row of a block; `mask` and `out` start there too. */
export function readBinned(
  address: usize,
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
  for (let row = from; row < to; row += BLOCK_ROWS) {
    const block = row >> BLOCK_SHIFT;
    const count = min(BLOCK_ROWS, to - row);
    const target = out + (usize(row - from) << 3);
    const flags = mask + usize(row - from);
    let present = count;
    if (mask !== 0) {
      present = 0;
      for (let i = 0; i < count; i++) present += load<u8>(flags + usize(i));
    }
    if (model.mode === DELTA) {
      inline.always(readBlock(model, DELTA, bits, position, frameValue(anchors, block), present, target));
    } else if (model.mode === REPEAT) inline.always(readBlock(model, REPEAT, bits, position, 0, present, target));
    else inline.always(readBlock(model, 0, bits, position, 0, present, target));
    for (let i = count - 1; present <= i && present > 0; i--) {
      setI64(target, i, i64At(target, present - 1));
      present -= load<u8>(flags + usize(i));
    }
    if (row + BLOCK_ROWS < to) position += u32(frameValue(section, block));
  }
}
