// Predicts one of up to sixteen symbols as a weighted sum of inputs, each sixteen logarithms in 2048ths of a bit.
// A context's input is how often it has seen each symbol; a hint's is a fixed shape around a predicted symbol.
// The weights learn by gradient descent. Mixing four bits at once takes a fraction of the time of mixing each.
//
// The state:  | weight sets | slots |
// A set:      | for each input: a weight for each trust: i32[31], for each number of inputs present: i32[13] | uses: i32 |
// A slot:     | log counts: u16[16] | check: u16 | trust: u8 | latest symbol: u8 |
import { chances, codeByScores, SYMBOLS, scores, sumOfLanes } from './softmax';

const SETS = 6;
const MAX_INPUTS = 12;
const TRUSTS = 31;
const BY_CROWD = 4 * TRUSTS;
const INPUT_BYTES = BY_CROWD + 4 * (MAX_INPUTS + 1);
const USES = MAX_INPUTS * INPUT_BYTES;
const SET_BYTES = USES + 4;

/** In 4096ths. */
const STARTING_WEIGHT = 1000;
/** A symbol this likely, in 32768ths, has nothing to teach the weights. */
const SURE_CHANCE = 32704;

/** An unseen symbol counts 2048, and each sighting adds this. */
const SIGHTING = 32768;
const SLOT_BYTES = 36;
const CHECK = 32;
const TRUST = 34;
const LATEST = 35;

/** The inputs to the next symbol:  | logarithms: address | weight by trust: address | weights by crowd: address | */
const INPUT_RECORD = 12;
const inputs = memory.data(MAX_INPUTS * INPUT_RECORD, 4);
/** The slots that will count the next symbol. */
const counting = memory.data(MAX_INPUTS * 4, 4);

/** Shapes centred on lane 31, so that a load at an offset centres them on any symbol. */
const SHAPE_LANES = 63;
const SHAPE_CENTRE = 31;
const spike = memory.data(2 * SHAPE_LANES, 2);
const hill = memory.data(2 * SHAPE_LANES, 2);

let sets: usize = 0;
let slots: usize = 0;
let slotCount: u32 = 0;
let fade: i16 = 0;
let settledRate = 0;

let set: usize = 0;
let nextWeights: usize = 0;
let inputsEnd: usize = 0;
let countingEnd: usize = 0;

export function mixerStateBytes(capacity: i32): usize {
  return SETS * SET_BYTES + SLOT_BYTES * (capacity + 1);
}

/** log2(count / 2048) in 2048ths, linear between powers of two. */
function logarithm(count: i32): i32 {
  const whole = 20 - clz(count);
  return ((whole - 1) << 11) + (count >> whole);
}

function exponential(log: i32): i32 {
  return (2048 + (log & 2047)) << (log >> 11);
}

/** Each symbol that a context sees lowers its log counts by `fading`, so higher values favour recent history. */
export function startMixer(state: usize, capacity: i32, fading: i32, rate: i32): void {
  memory.fill(state, 0, mixerStateBytes(capacity));
  sets = state;
  slots = state + SETS * SET_BYTES;
  slotCount = capacity;
  fade = i16(fading);
  settledRate = rate;
  store<i16>(spike + 2 * SHAPE_CENTRE, 4096);
  for (let lane = 0; lane < SHAPE_LANES; lane++) {
    store<i16>(hill + 2 * lane, 10240 - logarithm(2048 * (1 + abs(lane - SHAPE_CENTRE))));
  }
}

/** Starts a symbol. Under one set of weights, inputs must always come in the same order. */
export function beginSymbol(weightSet: i32): void {
  set = sets + weightSet * SET_BYTES;
  nextWeights = set;
  inputsEnd = inputs;
  countingEnd = counting;
}

function addInput(logarithms: usize, trust: i32): void {
  const input = inputsEnd;
  store<usize>(input, logarithms);
  store<usize>(input, nextWeights + 4 * trust, 4);
  store<usize>(input, nextWeights + BY_CROWD, 8);
  inputsEnd = input + INPUT_RECORD;
}

/** Returns whether the context was seen before. `place` tells apart the symbols that one context is asked about. */
export function addContext(context: i32, place: i32): bool {
  const salted = u32(context + i32(nextWeights - set) * 0x3c6ef35f);
  const hash = u32((u64(salted) * 0x9e3779b97f4a7c15 + u64(u32(place)) * 0xd6e8feb86659fd93) >> 32);
  const check = hash & 0xffff;
  let slot = slots + usize((u64(hash) * slotCount) >> 32) * SLOT_BYTES;
  let seen = u32(load<u16>(slot, CHECK)) === check;
  if (!seen && load<u8>(slot, TRUST) !== 0) {
    // The next slot is a second home, so that a passing context evicts the less used of two.
    seen = u32(load<u16>(slot + SLOT_BYTES, CHECK)) === check;
    if (seen || load<u8>(slot + SLOT_BYTES, TRUST) < load<u8>(slot, TRUST)) slot += SLOT_BYTES;
  }
  if (seen) {
    inline.always(addInput(slot, load<u8>(slot, TRUST)));
  } else {
    v128.store(slot, i16x8.splat(0));
    v128.store(slot, i16x8.splat(0), 16);
    store<u32>(slot, check, CHECK);
  }
  store<usize>(countingEnd, slot);
  countingEnd += 4;
  nextWeights += INPUT_BYTES;
  return seen;
}

/** Passes over a context that is not worth a slot yet, and returns false as `addContext` would. */
export function skipContext(): bool {
  nextWeights += INPUT_BYTES;
  return false;
}

/** Hints at exactly `symbol`, if that is one. Each `trust` below 31 has its own weight. */
export function addExactHint(symbol: i32, trust: i32): void {
  if (u32(symbol) < u32(SYMBOLS)) inline.always(addInput(spike + 2 * (SHAPE_CENTRE - symbol), trust));
  nextWeights += INPUT_BYTES;
}

/** Hints at the symbols near `symbol`, which is from -16 to 31. */
export function addNearHint(symbol: i32, trust: i32): void {
  inline.always(addInput(hill + 2 * (SHAPE_CENTRE - symbol), trust));
  nextWeights += INPUT_BYTES;
}

function train(lowTarget: v128, highTarget: v128, crowd: usize): void {
  const lowError = i16x8.sub(i16x8.shr_u(lowTarget, 1), v128.load(chances));
  const highError = i16x8.sub(i16x8.shr_u(highTarget, 1), v128.load(chances, 16));
  const uses = load<i32>(set, USES);
  store<i32>(set, uses + 1, USES);
  const rate = settledRate + 16000 / (uses + 100);
  for (let input = inputs, end = inputsEnd; input < end; input += INPUT_RECORD) {
    const logarithms = load<usize>(input);
    const slopes = i32x4.add(
      i32x4.dot_i16x8_s(v128.load(logarithms), lowError),
      i32x4.dot_i16x8_s(v128.load(logarithms, 16), highError),
    );
    const change = ((inline.always(sumOfLanes(slopes)) >> 14) * rate) >> 5;
    const byTrust = load<usize>(input, 4);
    const byCrowd = load<usize>(input, 8) + crowd;
    store<i32>(byTrust, load<i32>(byTrust) + change);
    store<i32>(byCrowd, load<i32>(byCrowd) + change);
  }
}

/** Trust is four times the symbols seen, up to 6, plus the latest symbol's repeats, up to 3. */
function count(symbol: i32, lowTarget: v128, highTarget: v128): void {
  const fading = i16x8.splat(fade);
  for (let next = counting, end = countingEnd; next < end; next += 4) {
    const slot = load<usize>(next);
    const raised = i16x8.splat(i16(logarithm(exponential(load<u16>(slot + 2 * symbol)) + SIGHTING)));
    v128.store(slot, i16x8.sub_sat_u(i16x8.max_u(v128.load(slot), v128.and(raised, lowTarget)), fading));
    v128.store(slot, i16x8.sub_sat_u(i16x8.max_u(v128.load(slot, 16), v128.and(raised, highTarget)), fading), 16);
    const trust = i32(load<u8>(slot, TRUST));
    const repeats = min((trust & 3) + 1, 3) & -i32(i32(load<u8>(slot, LATEST)) === symbol + 1);
    store<u16>(slot, min((trust & 28) + 4, 24) + repeats + ((symbol + 1) << 8), TRUST);
  }
}

/** Codes one of the first `size` symbols from the inputs added since `beginSymbol`, and learns from it. */
export function codeSymbol(symbol: i32, size: i32): i32 {
  const crowd = ((inputsEnd - inputs) / INPUT_RECORD) << 2;
  let lowScores = i16x8.splat(0);
  let highScores = lowScores;
  for (let input = inputs, end = inputsEnd; input < end; input += INPUT_RECORD) {
    const logarithms = load<usize>(input);
    const learned = load<i32>(load<usize>(input, 4)) + load<i32>(load<usize>(input, 8) + crowd);
    const weight = i16x8.splat(i16(STARTING_WEIGHT + (learned >> 8)));
    lowScores = i16x8.add_sat_s(lowScores, i16x8.q15mulr_sat_s(v128.load(logarithms), weight));
    highScores = i16x8.add_sat_s(highScores, i16x8.q15mulr_sat_s(v128.load(logarithms, 16), weight));
  }
  v128.store(scores, lowScores);
  v128.store(scores, highScores, 16);
  const coded = codeByScores(symbol, size);
  const target = spike + 2 * (SHAPE_CENTRE - coded);
  const lowTarget = i16x8.gt_s(v128.load(target), i16x8.splat(0));
  const highTarget = i16x8.gt_s(v128.load(target, 16), i16x8.splat(0));
  if (i32(load<u16>(chances + 2 * coded)) < SURE_CHANCE) train(lowTarget, highTarget, crowd);
  count(coded, lowTarget, highTarget);
  return coded;
}
