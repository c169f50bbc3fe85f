// Each value is a bin, coded with a tabled asymmetric numeral system, and an offset in that bin.
// Every block starts afresh, so a value costs at most one block to read.
//
//   | frame of block lengths, in bits | DELTA only: frame of each block's first value | the blocks' bits |
//   block:  | state | offset | step | offset | step | ... | offset |
import { i32At, i64At, setI32, setI64 } from '../access';
import { lowBits } from './bits';
import { BLOCK_ROWS, BLOCK_SHIFT, blockCount } from './block';
import { bucketOf, DELTA, REPEAT, WINDOW, windowStart } from './buckets';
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
  /** For encoding only, as are the fields below. A `Rule` for each symbol, and then the bins of WINDOW values. */
  rules!: usize;
  binOfBucket!: usize;
  precision!: i32;
  centre!: i64;
}

/** What encoding needs of a symbol. */
@unmanaged
class Rule {
  low!: i64;
  /** Added to a state, it gives the step's width above bit 16. */
  stepBias!: i32;
  /** Added to four times a state less its step, it gives the address of the next. */
  next!: usize;
  width!: u32;
  /** The least state whose step is all zeros and as wide as any. */
  firstState!: i32;
}

const RULE_SHIFT = 5;
const RULES_BYTES = 256 << RULE_SHIFT;

function ruleOf(rules: usize, symbol: i32): Rule {
  return changetype<Rule>(rules + (usize(symbol) << RULE_SHIFT));
}

/** The room that a model needs at `rules`. */
export function binRuleBytes(): i32 {
  return RULES_BYTES + WINDOW;
}

/** Values near the centre find their bin in a table. Bins ascend, and each value that occurs lies in one. */
function fillWindow(model: BinModel): void {
  const first = windowStart(model.centre);
  const bins = model.symbols - i32(model.mode === REPEAT);
  for (let bin = 0, from: u64 = 0; bin < bins; bin++) {
    const next = i64At(model.lows, bin + 1);
    const to = bin + 1 === bins ? u64(WINDOW) : next <= first ? 0 : min(u64(next - first), u64(WINDOW));
    memory.fill(model.rules + RULES_BYTES + usize(from), u8(bin), usize(to - from));
    from = to;
  }
}

const SYMBOL_OF_STATE = memory.data(1 << 12);
const SEEN = memory.data(256 * 4);

export function buildBinStates(address: usize, forEncoding: bool): void {
  const model = changetype<BinModel>(address);
  if (forEncoding) fillWindow(model);
  const size = 1 << model.stateBits;
  const stride = ((size >> 1) + (size >> 3) + 3) | 1;
  for (let symbol = 0, placed = 0; symbol < model.symbols; symbol++) {
    if (forEncoding) {
      const weight = i32At(model.weights, symbol);
      const widest = model.stateBits - (31 - clz(weight));
      const rule = ruleOf(model.rules, symbol);
      rule.low = i64At(model.lows, symbol);
      rule.stepBias = (widest << 16) - (weight << widest);
      rule.next = model.states + usize(4 * (placed - weight));
      rule.width = i32At(model.widths, symbol);
      rule.firstState = weight << widest;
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
      setI32(ruleOf(model.rules, symbol).next, reduced, size + state);
      continue;
    }
    const stepBits = model.stateBits - (31 - clz(reduced));
    const next = (reduced << stepBits) - size;
    setI32(model.states, state, i32At(model.widths, symbol) | (stepBits << 7) | (symbol << 11) | (next << 19));
  }
}

const DENSE = memory.data(BLOCK_ROWS * 8 + 8);
const DIFFERENCES = memory.data(BLOCK_ROWS * 8);
/** A block is coded last to first, so its bits are gathered backwards from here. */
const BACKWARDS = memory.data(BLOCK_ROWS * 10 + 32) + BLOCK_ROWS * 10 + 16;
/** An offset of this many bits lies in one word with its step. */
export const MAX_NARROW_WIDTH: u32 = 44;

/** For each value of a block, its offset in its bin (u64) and its rule. */
const PLACES = memory.data(BLOCK_ROWS * 16, 16);

function placeValues(model: BinModel, values: usize, count: i32): void {
  const rules = model.rules;
  const centre = model.centre;
  const precision = model.precision;
  const first = inline.always(windowStart(centre));
  for (let i = 0, place = PLACES; i < count; i++, place += 16) {
    const value = i64At(values, i);
    const near = u64(value - first);
    const rule = ruleOf(
      rules,
      near < u64(WINDOW)
        ? load<u8>(rules + usize(near), RULES_BYTES)
        : load<u8>(model.binOfBucket + usize(inline.always(bucketOf(value, centre, precision)))),
    );
    store<i64>(place, value - rule.low);
    store<usize>(place, changetype<usize>(rule), 8);
  }
  if (model.mode !== REPEAT) return;
  const repeat = changetype<usize>(ruleOf(rules, model.symbols - 1));
  for (let i = 1, place = PLACES + 16; i < count; i++, place += 16) {
    const same = i64At(values, i) === i64At(values, i - 1);
    store<i64>(place, select<i64>(0, load<i64>(place), same));
    store<usize>(place, select<usize>(repeat, load<usize>(place, 8), same), 8);
  }
}

/** Codes at least one of the PLACES, and returns the number of bits that end at BACKWARDS. */
function codeBlock(model: BinModel, count: i32): u32 {
  let place = PLACES + (usize(count) << 4);
  const last = changetype<Rule>(load<usize>(place - 8));
  let state = last.firstState;
  // The last value needs no step, so the bits of its step are left off the end.
  let used = u32(-((state + last.stepBias) >> 16));
  let word: u64 = 0;
  let out = BACKWARDS;
  do {
    place -= 16;
    const rule = changetype<Rule>(load<usize>(place, 8));
    const stepBits = u32(state + rule.stepBias) >> 16;
    const kept = state >> stepBits;
    word = (word << u64(stepBits)) | u64(u32(state - (kept << stepBits)));
    state = i32At(rule.next, kept);
    used += stepBits;
    if (rule.width > MAX_NARROW_WIDTH) {
      word = (word << u64(rule.width - 32)) | u64(load<u32>(place, 4));
      used += rule.width - 32;
      store<u64>(out - 8, word << u64(-used));
      out -= usize(used >> 3);
      word = (word << 32) | u64(load<u32>(place));
      used = (used & 7) + 32;
    } else {
      word = (word << u64(rule.width)) | load<u64>(place);
      used += rule.width;
    }
    store<u64>(out - 8, word << u64(-used));
    out -= usize(used >> 3);
    used &= 7;
  } while (place > PLACES);
  used += u32(model.stateBits);
  store<u64>(out - 8, ((word << u64(model.stateBits)) | u64(state - (1 << model.stateBits))) << u64(-used));
  return (u32(BACKWARDS - out) << 3) + u32(used);
}

/** Appends a block at bit `start` of `out`, and returns the new position. */
function writeBlock(model: BinModel, values: usize, count: i32, out: usize, start: u32): u32 {
  placeValues(model, values, count);
  const bits = codeBlock(model, count);
  store<u64>(BACKWARDS, 0);
  const source = BACKWARDS - usize((bits + 7) >> 3);
  const shift = u64(-bits & 7);
  const used = u64(start & 7);
  let at = out + usize(start >> 3);
  let carry = u64(load<u8>(at)) & lowBits(i32(used));
  for (let from = source; from < BACKWARDS; from += 7, at += 7) {
    const word = carry | (((load<u64>(from) >> shift) & lowBits(56)) << used);
    store<u64>(at, word);
    carry = word >> 56;
  }
  return start + bits;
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
    if (count > first) position = writeBlock(model, first ? DIFFERENCES + 8 : dense, count - first, bits, start);
    setI64(scratch, block, position - start);
  }
  let at = writeFrame(scratch, blocks, out);
  if (first) at = writeFrame(anchors, blocks, at);
  memory.copy(at, bits, usize((position + 7) >> 3));
  return at + usize((position + 7) >> 3);
}
