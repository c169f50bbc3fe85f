// Each value is a bin, coded with a tabled asymmetric numeral system, and an offset in that bin.
// Every block starts afresh, so a value costs at most one block to read.
//
//   | frame of block lengths, in bits | DELTA only: frame of each block's first value | the blocks' bits |
//   block:  | state | offset | step | offset | step | ... | offset |
import { i32At, i64At, setI32, setI64 } from '../access';
import { lowBits } from './bits';
import { BLOCK_ROWS, BLOCK_SHIFT, blockCount } from './block';
import { bucketOf, DELTA, REPEAT } from './buckets';
import { writeFrame } from './frame';

/** The host fills this in, as `encodings/integers/bin-table.ts` lays it out. */
@unmanaged
export class BinModel {
  mode!: i32;
  stateBits!: i32;
  symbols!: i32;
  lows!: usize;
  widths!: usize;
  weights!: usize;
  /** A u32 for each state, for decoding or for encoding. */
  states!: usize;
  /**
   * For encoding only, as are the fields below. Two i32 for each symbol: added to a state, the first gives the
   * step's width above bit 16; added to the state less its step, the second gives the place of the next.
   */
  rules!: usize;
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
    if (forEncoding) {
      const weight = i32At(model.weights, symbol);
      const widest = model.stateBits - (31 - clz(weight));
      setI32(model.rules, 2 * symbol, (widest << 16) - (weight << widest));
      setI32(model.rules, 2 * symbol + 1, placed - weight);
    }
    setI32(SEEN, symbol, 0);
    for (let left = i32At(model.weights, symbol); left > 0; left--) {
      store<u8>(SYMBOL_OF_STATE + usize((placed++ * stride) & (size - 1)), symbol);
    }
  }
  for (let state = 0; state < size; state++) {
    const symbol = i32(load<u8>(SYMBOL_OF_STATE + usize(state)));
    const rank = i32At(SEEN, symbol);
    setI32(SEEN, symbol, rank + 1);
    const reduced = i32At(model.weights, symbol) + rank;
    if (forEncoding) {
      setI32(model.states, i32At(model.rules, 2 * symbol + 1) + reduced, size + state);
      continue;
    }
    const stepBits = model.stateBits - (31 - clz(reduced));
    const next = (reduced << stepBits) - size;
    setI32(model.states, state, i32At(model.widths, symbol) | (stepBits << 7) | (symbol << 11) | (next << 19));
  }
}

const DENSE = memory.data(BLOCK_ROWS * 8 + 8);
const DIFFERENCES = memory.data(BLOCK_ROWS * 8);
const SYMBOLS = memory.data(BLOCK_ROWS);
/** For each value of a block, its step and, above bit 16, the step's width. */
const STEPS = memory.data(BLOCK_ROWS * 4);

/** Fills SYMBOLS for the values from `first` on. */
function findSymbols(model: BinModel, values: usize, first: i32, count: i32): void {
  const centre = model.centre;
  const precision = model.precision;
  const bins = model.binOfBucket;
  for (let i = first; i < count; i++) {
    store<u8>(SYMBOLS + usize(i), load<u8>(bins + usize(inline.always(bucketOf(i64At(values, i), centre, precision)))));
  }
  if (model.mode !== REPEAT) return;
  const repeat = model.symbols - 1;
  for (let i = 1; i < count; i++) {
    store<u8>(
      SYMBOLS + usize(i),
      select<i32>(repeat, load<u8>(SYMBOLS + usize(i)), i64At(values, i) === i64At(values, i - 1)),
    );
  }
}

/** Fills STEPS, last to first, and returns the state that decodes them. */
function findSteps(model: BinModel, first: i32, count: i32): i32 {
  const rules = model.rules;
  const states = model.states;
  // The last symbol needs no step: any state of its own will do.
  const last = i32(load<u8>(SYMBOLS + usize(count - 1)));
  let state = i32At(states, i32At(rules, 2 * last + 1) + i32At(model.weights, last));
  setI32(STEPS, count - 1, 0);
  for (let i = count - 2; i >= first; i--) {
    const rule = rules + (usize(load<u8>(SYMBOLS + usize(i))) << 3);
    const width = (state + load<i32>(rule)) >> 16;
    setI32(STEPS, i, (state & ((1 << width) - 1)) | (width << 16));
    state = i32At(states, (state >> width) + load<i32>(rule, 4));
  }
  return state - (1 << model.stateBits);
}

/** Appends a block at bit `start` of `out`, and returns the new position. */
function writeBlock(model: BinModel, values: usize, first: i32, count: i32, out: usize, start: u32): u32 {
  findSymbols(model, values, first, count);
  const lows = model.lows;
  const widths = model.widths;
  let at = out + usize(start >> 3);
  let used = u64(start & 7);
  let word = (u64(load<u8>(at)) & lowBits(i32(used))) | (u64(findSteps(model, first, count)) << used);
  used += u64(model.stateBits);
  for (let i = first; i < count; i++) {
    const symbol = i32(load<u8>(SYMBOLS + usize(i)));
    let offset = u64(i64At(values, i) - i64At(lows, symbol));
    let width = u64(i32At(widths, symbol));
    if (width > 32) {
      store<u64>(at, word | (offset << used));
      word = (word | ((offset & 0xffffffff) << used)) >> 32;
      at += 4;
      offset >>= 32;
      width -= 32;
    }
    const step = u64(i32At(STEPS, i));
    word |= ((offset & ((u64(1) << width) - 1)) | ((step & 0xffff) << width)) << used;
    used += width + (step >> 16);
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
    if (mask !== 0) {
      let present = 0;
      for (let i = 0; i < count; i++) {
        setI64(DENSE, present, i64At(dense, i));
        present += load<u8>(mask + usize(row + i));
      }
      dense = DENSE;
      count = present;
    }
    setI64(anchors, block, i64At(dense, 0));
    if (first) for (let i = 1; i < count; i++) setI64(DIFFERENCES, i, i64At(dense, i) - i64At(dense, i - 1));
    const start = position;
    if (count > first) position = writeBlock(model, first ? DIFFERENCES : dense, first, count, bits, start);
    setI64(scratch, block, position - start);
  }
  let at = writeFrame(scratch, blocks, out);
  if (first) at = writeFrame(anchors, blocks, at);
  memory.copy(at, bits, usize((position + 7) >> 3));
  return at + usize((position + 7) >> 3);
}
