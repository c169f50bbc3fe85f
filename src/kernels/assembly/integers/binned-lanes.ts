// Decodes two blocks side by side. Each step waits for the one before it, so one block leaves the processor idle.
// It has a table of its own, with every field ready to load: twice the size of the one that single reads share.
import { i32At, i64At } from '../access';
import { BinModel, MAX_NARROW_WIDTH } from './binned';
import { bitsAt, lowBits } from './bits';
import { BLOCK_ROWS } from './block';
import { DELTA, REPEAT } from './buckets';

/** The table has a lowest value and a mask for each symbol, the most bits of a step, and one of these for each state. */
@unmanaged
class Step {
  width!: u8;
  /** Of the offset and the step. */
  bits!: u8;
  stepMask!: u16;
  /** The next state, less the step. */
  next!: u16;
  /** Where the symbol lies in the table. */
  symbol!: u16;
}

export const LANES = 2;
const SYMBOL_BYTES = 16;
const WIDEST: usize = 256 * SYMBOL_BYTES;
const STEPS: usize = WIDEST + 8;
/** A word that is loaded at any bit has twice this many. */
const HALF_WORD_BITS = 28;

/** The room for a model's table, or 0 if its blocks cannot be read side by side. */
export function laneTableBytes(address: usize): i32 {
  const model = changetype<BinModel>(address);
  for (let symbol = 0; symbol < model.symbols; symbol++)
    if (u32(i32At(model.widths, symbol)) > MAX_NARROW_WIDTH) return 0;
  return model.mode === REPEAT ? 0 : i32(STEPS) + (8 << model.stateBits);
}

function stepAt(table: usize, state: u32): Step {
  return changetype<Step>(table + STEPS + (usize(state) << 3));
}

export function buildLaneTable(address: usize, table: usize): void {
  const model = changetype<BinModel>(address);
  for (let symbol = 0; symbol < model.symbols; symbol++) {
    store<i64>(table + usize(symbol * SYMBOL_BYTES), i64At(model.lows, symbol));
    store<u64>(table + usize(symbol * SYMBOL_BYTES), lowBits(i32At(model.widths, symbol)), 8);
  }
  let widest = 0;
  for (let state = 0; state < 1 << model.stateBits; state++) {
    const entry = u32(i32At(model.states, state));
    const step = stepAt(table, state);
    step.width = u8(entry & 127);
    step.bits = u8((entry & 127) + ((entry >> 7) & 15));
    step.stepMask = u16(lowBits((entry >> 7) & 15));
    step.next = u16(entry >> 19);
    step.symbol = u16(((entry >> 11) & 255) * SYMBOL_BYTES);
    widest = max(widest, i32(step.bits));
  }
  store<i32>(table, widest, WIDEST);
}

/** Stores a value, and returns the next step. */
function takeStep(table: usize, step: Step, word: u64, out: usize): Step {
  const symbol = table + usize(step.symbol);
  store<i64>(out, load<i64>(symbol) + i64(word & load<u64>(symbol, 8)));
  return stepAt(table, u32(step.next) + (u32(word >> u64(step.width)) & u32(step.stepMask)));
}

function wordAt(position: u64): u64 {
  return load<u64>(usize(position >> 3)) >> (position & 7);
}

/** Reads `steps` values, 1 or 2, from each word of each block. */
function readWords(model: BinModel, steps: usize, table: usize, starts: usize, out: usize): void {
  const stateBits = model.stateBits;
  let first = stepAt(table, u32(bitsAt(0, i64At(starts, 0), stateBits)));
  let second = stepAt(table, u32(bitsAt(0, i64At(starts, 1), stateBits)));
  let firstBit = u64(i64At(starts, 0) + stateBits);
  let secondBit = u64(i64At(starts, 1) + stateBits);
  for (let at = out, end = out + BLOCK_ROWS * 8; at < end; at += 8 * steps) {
    let firstWord = inline.always(wordAt(firstBit));
    if (steps === 2) {
      const bits = u64(first.bits);
      first = inline.always(takeStep(table, first, firstWord, at));
      firstWord >>= bits;
      firstBit += bits;
    }
    firstBit += u64(first.bits);
    first = inline.always(takeStep(table, first, firstWord, at + 8 * (steps - 1)));
    let secondWord = inline.always(wordAt(secondBit));
    if (steps === 2) {
      const bits = u64(second.bits);
      second = inline.always(takeStep(table, second, secondWord, at + BLOCK_ROWS * 8));
      secondWord >>= bits;
      secondBit += bits;
    }
    secondBit += u64(second.bits);
    second = inline.always(takeStep(table, second, secondWord, at + BLOCK_ROWS * 8 + 8 * (steps - 1)));
  }
}

/**
 * `starts` has each block's first bit as a u64, counted from address 0. In DELTA mode a block has one value fewer, and
 * gives its differences from its second place on, and then spoils the place after it.
 */
export function readLanes(model: BinModel, table: usize, starts: usize, out: usize): void {
  const target = out + (model.mode === DELTA ? 8 : 0);
  if (load<i32>(table, WIDEST) <= HALF_WORD_BITS) inline.always(readWords(model, 2, table, starts, target));
  else inline.always(readWords(model, 1, table, starts, target));
}
