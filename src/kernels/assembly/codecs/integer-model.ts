// Codes a column of integers through the mixer. Each value becomes a residual, predicted from earlier rows and from
// up to two related columns.
import { inBatches } from './batches';
import { at, clamp, coarse, hashPair, magnitude } from './magnitudes';
import { addContext, beginSymbol, codeSymbol, mixerStateBytes, startMixer } from './mixer';
import { codeBit, decoding } from './range-coder';
import { holdsKey, recallBytes, recallEntry, recallKey, remember } from './recall';
import {
  addRowContexts,
  clearResidualTallies,
  clearRowContexts,
  codeLayout,
  codeResidual,
  pushExactContext,
  pushRoughContext,
  setPredictions,
  tallyResidual,
} from './residual';

// The plan's bits; src/codecs/mixing-plan.ts explains them.
const KEY_KIND = 7;
const GUESS_RECALLED = 8;
const SUBTRACT_GUESS = 16;
const ASK_GUESS = 32;
const MODEL_ALL_BITS = 64;
const IGNORE_HISTORY = 128;

const QUIET_STREAK = 32;
const GUESS_SET = 0;
const MAX_SLOTS = 65536;
const FADING = 4;
const LEARNING_RATE = 12;

let values: usize = 0;
let first: usize = 0;
let second: usize = 0;
let firstOrigin: i64 = 0;
let secondOrigin: i64 = 0;
let plan = 0;
let centre: i64 = 0;
let recallTable: usize = 0;
let recallBits = 0;
let coarseDigits = 0;

// What the rows so far have shown.
let last: i64 = 0;
let secondLast: i64 = 0;
/** Moving averages, in 16ths of a bit, of the residual's magnitude and that of its change. */
let size = 0;
let volatility = 0;
/** One bit a row, the latest lowest. */
let guessHits = 0;
let rivalHits = 0;
let streak = 0;
let quietRows: u32 = 0;
let quietMisses: u32 = 0;

function recallTableBits(count: i32): i32 {
  return clamp(magnitude(count), 6, 16);
}

function slotCount(count: i32): i32 {
  return min(count, MAX_SLOTS / 8) * 8 + 64;
}

export function integerModelBytes(count: i32): usize {
  return recallBytes(recallTableBits(count)) + mixerStateBytes(slotCount(count));
}

/** The point of a column's range nearest to zero. */
export function originOf(column: usize, count: i32, step: i32): i64 {
  let least = i64.MAX_VALUE;
  let most = i64.MIN_VALUE;
  for (let row = 0; row < count; row += step) {
    least = min(least, at(column, row));
    most = max(most, at(column, row));
  }
  return clamp<i64>(0, least, most);
}

function before(column: usize, row: i32): i64 {
  return row > 0 ? at(column, row - 1) : 0;
}

function changed(column: usize, row: i32): i32 {
  return i32(column !== 0 && at(column, row) !== before(column, row));
}

/** A related value on the residual's terms: as a change if the residual is one. */
function relative(column: usize, origin: i64, row: i32): i64 {
  return at(column, row) - (plan & SUBTRACT_GUESS ? before(column, row) : origin);
}

function chooseContexts(row: i32): void {
  const usesHistory = (plan & IGNORE_HISTORY) === 0;
  clearRowContexts();
  pushExactContext(0);
  if (usesHistory) pushExactContext(hashPair(last, 0));
  if (first === 0) {
    if (usesHistory)
      pushExactContext(plan & SUBTRACT_GUESS ? hashPair(before(values, row), 0) : hashPair(last, secondLast));
    if (usesHistory) pushRoughContext(coarse(last, coarseDigits));
  } else {
    const near = relative(first, firstOrigin, row);
    pushExactContext(hashPair(at(first, row), 0));
    if (second !== 0) {
      pushExactContext(hashPair(at(second, row), 0));
      pushExactContext(hashPair(at(first, row), at(second, row)));
      pushRoughContext(hashPair(coarse(near, 0), coarse(relative(second, secondOrigin, row), 1)));
    }
    pushRoughContext(coarse(near, coarseDigits));
  }
  if (usesHistory) pushRoughContext(size >> 3);
}

function codeIsGuess(isGuess: bool, guess: i64, rival: i64, circumstances: i32): bool {
  const agreement = i32(guess === rival) + 2 * i32(guess === last);
  beginSymbol(GUESS_SET);
  addRowContexts(hashPair(guess, -1), true);
  addContext(guessHits & 255, 0);
  addContext(circumstances + 8 * agreement + 32 * (guessHits & 1) + 64 * (rivalHits & 1), 0);
  return codeSymbol(i32(isGuess), 2) !== 0;
}

/** Deep in a streak with nothing new to go on, a plain frequency does as well as the mixer in far less time. */
function codeQuietIsGuess(isGuess: bool): bool {
  const chance = max(u32((u64(2 * quietMisses + 1) << 15) / (quietRows + QUIET_STREAK)), 1);
  const missed = inline.always(codeBit(i32(!isGuess), chance));
  quietRows++;
  quietMisses += missed;
  return missed === 0;
}

function learn(residual: i64, guess: i64, rival: i64): void {
  size += (16 * magnitude(residual) - size) >> 2;
  volatility += (16 * magnitude(residual - last) - volatility) >> 2;
  secondLast = last;
  last = residual;
  guessHits = 2 * guessHits + i32(residual === guess);
  rivalHits = 2 * rivalHits + i32(residual === rival);
  streak = residual === guess ? streak + 1 : 0;
}

function codeRows(from: i32, to: i32): void {
  for (let row = from; row < to; row++) {
    const key = inline.always(recallKey(plan & KEY_KIND, values, first, second, row));
    const entry = recallEntry(recallTable, recallBits, key);
    const known = holdsKey(entry, key);
    const previous = before(values, row);
    const recalled = known ? load<i64>(entry) : previous;
    const guessed = plan & GUESS_RECALLED ? recalled : previous;
    const base = plan & SUBTRACT_GUESS ? centre + guessed : centre;
    const guess = plan & SUBTRACT_GUESS ? 0 : guessed - base;
    const rival = (plan & GUESS_RECALLED && plan & SUBTRACT_GUESS ? previous : recalled) - base;
    const changes = changed(first, row) + 2 * changed(second, row);

    let residual = at(values, row) - base;
    const quiet = streak >= QUIET_STREAK && changes === 0;
    if (quiet && inline.always(codeQuietIsGuess(residual === guess))) {
      residual = guess;
    } else {
      inline.always(chooseContexts(row));
      const asks = !quiet && (plan & ASK_GUESS) !== 0;
      const isGuess = asks && codeIsGuess(residual === guess, guess, rival, changes + 4 * i32(known));
      setPredictions(
        guess,
        quiet || asks ? 8 : guessHits & 7,
        rival,
        (rivalHits & 3) + 4 * i32(known),
        last,
        volatility >> 4,
      );
      residual = isGuess ? guess : codeResidual(residual);
    }
    if (decoding) store<i64>(values + (usize(row) << 3), base + residual);
    remember(entry, key, base + residual);
    inline.always(learn(residual, guess, rival));
  }
}

function tallyRows(from: i32, to: i32): void {
  for (let row = from; row < to; row++) {
    const value = at(values, row);
    let guessed = before(values, row);
    if (plan & GUESS_RECALLED) {
      const key = inline.always(recallKey(plan & KEY_KIND, values, first, second, row));
      const entry = recallEntry(recallTable, recallBits, key);
      if (holdsKey(entry, key)) guessed = load<i64>(entry);
      remember(entry, key, value);
    }
    const residual = value - centre - (plan & SUBTRACT_GUESS ? guessed : 0);
    const isGuess = plan & SUBTRACT_GUESS ? residual === 0 : value === guessed;
    if (!(plan & ASK_GUESS && isGuess)) tallyResidual(residual);
  }
}

/** Codes `count` values through the started range coder. A missing related column has the address 0. */
export function codeMixedIntegers(
  column: usize,
  count: i32,
  firstRelated: usize,
  secondRelated: usize,
  planBits: i32,
  planCentre: i64,
  state: usize,
): void {
  values = column;
  first = firstRelated;
  second = secondRelated;
  firstOrigin = first === 0 ? 0 : originOf(first, count, 1);
  secondOrigin = second === 0 ? 0 : originOf(second, count, 1);
  plan = planBits;
  centre = planCentre;
  recallTable = state;
  recallBits = recallTableBits(count);
  coarseDigits = count < 1024 ? 0 : 3;
  last = secondLast = 0;
  size = volatility = guessHits = rivalHits = streak = 0;
  quietRows = quietMisses = 0;

  if (!decoding) {
    clearResidualTallies();
    if (plan & GUESS_RECALLED) memory.fill(recallTable, 0, recallBytes(recallBits));
    inBatches(count, tallyRows);
  }
  codeLayout((plan & MODEL_ALL_BITS) !== 0);
  memory.fill(recallTable, 0, recallBytes(recallBits));
  startMixer(state + recallBytes(recallBits), slotCount(count), FADING, LEARNING_RATE);
  inBatches(count, codeRows);
}
