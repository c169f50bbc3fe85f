import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import type { CodecColumn } from './codec.js';
import { estimateContextGain } from './context-gain.js';

/** How the mixing codec looks at one column. Every plan is lossless; a poor one costs only bytes and time. */
export interface Plan {
  bits: number;
  /** Subtracted from every value. */
  centre: bigint;
}

/** The low three bits say under which key values are recalled. */
const KEY_KIND = 7;
const KEY_KINDS = 5;
/** The guess is the recalled value, not the previous one. */
const GUESS_RECALLED = 8;
const SUBTRACT_GUESS = 16;
/** Each value starts with the question whether it is the guess. */
const ASK_GUESS = 32;
/** Low bits are modelled, not passed as noise. */
const MODEL_ALL_BITS = 64;
/** Earlier rows are not used as contexts, which saves time. */
const IGNORE_HISTORY = 128;

const PREVIOUS = -1;
/** By the number of related columns. */
const KINDS_TO_TRY = [
  [0, 1],
  [1, 2],
  [1, 2, 3, 4],
];
const SURVEY_ROWS = 8192;
const MEDIAN_ROWS = 31;

interface Guesser {
  kind: number;
  /** The share of exact guesses. */
  hitRate: number;
  /** The mean magnitude of the errors. */
  errorBits: number;
  errors: Address;
}

interface Centre {
  centre: bigint;
  /** The mean magnitude of the distances from it. */
  spread: number;
}

interface Survey {
  /** Working memory for the survey kernels. */
  state: Address;
  previous: Guesser;
  /** The kinds of recall that are right most often, and off by least. */
  surest: Guesser;
  nearest: Guesser;
  direct: Centre;
}

export function isKnownPlan({ bits }: Plan): boolean {
  return (bits & KEY_KIND) < KEY_KINDS;
}

/** At most `rows` rows from the middle of a column that has no mask. */
export function middleRows(column: CodecColumn, rows: number): CodecColumn {
  const count = Math.min(rows, column.count);
  const skipped = 8 * ((column.count - count) >> 1);
  return { values: column.values + skipped, count, mask: 0, contexts: column.contexts.map((at) => at + skipped) };
}

function surveyGuesser(arena: Arena, { values, count, contexts }: CodecColumn, kind: number, state: Address): Guesser {
  const errors = arena.allocate(count * 8 + 8);
  const totals = errors + count * 8;
  arena.kernels.surveyGuesses(values, count, contexts[0] ?? 0, contexts[1] ?? 0, kind, state, errors, totals);
  const { i32 } = arena.heap;
  return { kind, hitRate: i32[totals / 4] / count, errorBits: i32[totals / 4 + 1] / count, errors };
}

/** Zero keeps small numbers and magnitudes apart, so the median replaces it only when clearly nearer the values. */
function chooseCentre(arena: Arena, values: Address, count: number): Centre {
  const sample = new BigInt64Array(MEDIAN_ROWS);
  for (let i = 0; i < MEDIAN_ROWS; i++) sample[i] = arena.heap.i64[values / 8 + Math.floor((i * count) / MEDIAN_ROWS)];
  const median = sample.sort()[MEDIAN_ROWS >> 1];
  const [fromZero, fromMedian] = [0n, median].map((centre) => ({
    centre,
    spread: arena.kernels.surveySpread(values, count, centre) / count,
  }));
  return fromMedian.spread + Math.min(3, fromZero.spread / 2) < fromZero.spread ? fromMedian : fromZero;
}

function lowBitsFlag(arena: Arena, numbers: Address, count: number, centre: bigint, state: Address): number {
  return arena.kernels.surveyLowBitRepeats(numbers, count, centre, 3, state) > 0.02 * count ? MODEL_ALL_BITS : 0;
}

/** Whether a row says nothing of the next: by its value, by its nearness or by repeating. */
function hasIndependentRows(arena: Arena, { values, count }: CodecColumn, survey: Survey): boolean {
  const { previous, surest, direct } = survey;
  if (previous.hitRate > Math.min(0.9, surest.hitRate + 0.1) || previous.errorBits < direct.spread - 0.3) return false;
  return estimateContextGain(arena, values + 8, 0, values, count - 1) < 0.01;
}

function planForValues(arena: Arena, sample: CodecColumn, survey: Survey): Plan {
  const { previous, surest, nearest, direct, state } = survey;
  const guesser = surest.hitRate > previous.hitRate + 0.02 ? surest : previous;
  let bits = guesser === surest ? surest.kind | GUESS_RECALLED : (surest.hitRate > 0.05 ? surest : nearest).kind;
  // A value of a few bits is one symbol anyway, so asking first pays only when it nearly always ends there.
  if (guesser.hitRate > (direct.spread > 3 ? 0.5 : 0.9)) bits |= ASK_GUESS;
  if (hasIndependentRows(arena, sample, survey)) bits |= IGNORE_HISTORY;
  return { bits: bits | lowBitsFlag(arena, sample.values, sample.count, direct.centre, state), centre: direct.centre };
}

function planForDifferences(arena: Arena, { count }: CodecColumn, survey: Survey): Plan | undefined {
  const { previous, nearest, direct, state } = survey;
  const guesser = nearest.errorBits + 0.5 < previous.errorBits ? nearest : previous;
  const { centre, spread } = chooseCentre(arena, guesser.errors, count);
  if (spread >= direct.spread) return undefined;
  let bits = nearest.kind | SUBTRACT_GUESS | lowBitsFlag(arena, guesser.errors, count, centre, state);
  if (guesser !== previous) bits |= GUESS_RECALLED;
  if (guesser.hitRate > 0.5 || spread < 1) bits |= ASK_GUESS;
  return { bits, centre };
}

/** One plan, or two where only a trial can tell whether differences are better than values. */
export function proposePlans(arena: Arena, column: CodecColumn): Plan[] {
  const sample = middleRows(column, SURVEY_ROWS);
  const state = arena.allocate(arena.kernels.surveyStateBytes(sample.count));
  const recallers = KINDS_TO_TRY[column.contexts.length].map((kind) => surveyGuesser(arena, sample, kind, state));
  const survey = {
    state,
    previous: surveyGuesser(arena, sample, PREVIOUS, state),
    surest: recallers.reduce((a, b) => (b.hitRate > a.hitRate ? b : a)),
    nearest: recallers.reduce((a, b) => (b.errorBits < a.errorBits ? b : a)),
    direct: chooseCentre(arena, sample.values, sample.count),
  };
  const plans = [planForValues(arena, sample, survey), planForDifferences(arena, sample, survey)];
  return plans.filter((plan) => plan !== undefined);
}
