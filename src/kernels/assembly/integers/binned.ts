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
/** A block's bits, in pieces of at most 56. Each has its width in the top byte. They are found last to first. */
const PIECES = memory.data((2 * BLOCK_ROWS + 1) * 8);
const PIECES_END = PIECES + (2 * BLOCK_ROWS + 1) * 8;
/** An offset of this many bits lies in one piece with its step. */
export const MAX_NARROW_WIDTH: u32 = 44;

function symbolAt(model: BinModel, repeats: bool, values: usize, index: i32): i32 {
  const value = i64At(values, index);
  const centre = model.centre;
  const precision = model.precision;
  const bin = i32(load<u8>(model.binOfBucket + usize(inline.always(bucketOf(value, centre, precision)))));
  if (!repeats || index === 0) return bin;
  return bin ^ ((bin ^ (model.symbols - 1)) & -i32(value === i64At(values, index - 1)));
}

/** Fills the end of PIECES for the values from `first` on, and returns where they start. */
function findPieces(model: BinModel, repeats: bool, values: usize, first: i32, count: i32): usize {
  let piece = PIECES_END;
  let state = 0;
  for (let i = count - 1; i >= first; i--) {
    const symbol = inline.always(symbolAt(model, repeats, values, i));
    const rule = model.rules + (usize(symbol) << 3);
    // The last symbol needs no step: any state of its own will do.
    const stepBits = state === 0 ? 0 : (state + load<i32>(rule)) >> 16;
    const kept = state === 0 ? i32At(model.weights, symbol) : state >> stepBits;
    const step = u64(state & ((1 << stepBits) - 1));
    state = i32At(model.states, kept + load<i32>(rule, 4));
    let width = u64(i32At(model.widths, symbol));
    let offset = u64(i64At(values, i) - i64At(model.lows, symbol));
    if (repeats) offset &= -u64(width !== 0);
    piece -= 8;
    if (width > MAX_NARROW_WIDTH) {
      store<u64>(piece - 8, (offset & 0xffffffff) | (u64(32) << 56));
      width -= 32;
      offset >>= 32;
      store<u64>(piece, offset | (step << width) | ((width + u64(stepBits)) << 56));
      piece -= 8;
    } else store<u64>(piece, offset | (step << width) | ((width + u64(stepBits)) << 56));
  }
  store<u64>(piece - 8, u64(state - (1 << model.stateBits)) | (u64(model.stateBits) << 56));
  return piece - 8;
}

/** Appends a block at bit `start` of `out`, and returns the new position. */
function writeBlock(model: BinModel, values: usize, first: i32, count: i32, out: usize, start: u32): u32 {
  let piece =
    model.mode === REPEAT
      ? inline.always(findPieces(model, true, values, first, count))
      : inline.always(findPieces(model, false, values, first, count));
  let at = out + usize(start >> 3);
  let used = u64(start & 7);
  let word = u64(load<u8>(at)) & lowBits(i32(used));
  for (; piece < PIECES_END; piece += 8) {
    word |= ((load<u64>(piece) << 8) >> 8) << used;
    used += u64(load<u8>(piece, 7));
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
