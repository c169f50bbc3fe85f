// Chooses how to store one integer vector, without looking at any other.
import type { StreamRole } from '../stream.js';
import type { IntegerVector } from '../vector.js';
import { type Attempt, cheapest, type IntegerPlan, type Planning } from '../writing.js';
import { BIN_MODES } from './bin-table.js';
import { planBinned } from './binned.js';
import { planConstant } from './constant.js';
import { findFloatPlaces, planDecimalFloat } from './decimal-float.js';
import { type Planners, planFrequencyDictionary, planSortedDictionary } from './dictionary.js';
import { findDivisor, planDivided, SPLIT_BITS } from './divided.js';
import { planEntropy } from './entropy.js';
import { planFrame } from './frame.js';
import { planPatched, planSparse } from './patched.js';
import { planRuns } from './runs.js';
import { planTrend } from './trend.js';

/** Below this many bits, nothing that a further encoding could save pays for describing it. */
const NEGLIGIBLE_BITS = 256;

function least(first: IntegerPlan, others: (IntegerPlan | undefined)[]): IntegerPlan {
  return others.reduce<IntegerPlan>((best, plan) => (plan && plan.bits < best.bits ? plan : best), first);
}

/** Picks among the encodings that fill pages. */
export function planLeaf(planning: Planning, vector: IntegerVector): IntegerPlan {
  if (vector.isConstant) return planConstant(vector);
  const framed = planFrame(planning, vector);
  if (framed.bits < NEGLIGIBLE_BITS && vector.count < NEGLIGIBLE_BITS) return framed;
  const untrended = least(framed, [
    planSparse(planning, vector),
    planPatched(planning, vector),
    planRuns(planning, vector),
    ...BIN_MODES.map((mode) => planBinned(planning, vector, mode)),
  ]);
  const leaf = least(untrended, [planTrend(planning, vector, untrended.bits)]);
  return planning.level === 'best' ? planEntropy(planning, leaf) : leaf;
}

/** Frames alone, except that exceptions and scattered values must not cost bits in every other row. */
function planFast(planning: Planning, vector: IntegerVector, role: StreamRole): IntegerPlan {
  if (vector.isConstant) return planConstant(vector);
  const framed = planFrame(planning, vector);
  if (role === 'selector') return least(framed, [planSparse(planning, vector)]);
  return vector.rows.present < vector.count / 8 ? least(framed, [planRuns(planning, vector)]) : framed;
}

interface Options {
  role: StreamRole;
  dictionary: boolean;
  /** How many more times the values may be divided. */
  divisions: number;
}

function planWith(planning: Planning, vector: IntegerVector, options: Options): IntegerPlan {
  const leaf = planLeaf(planning, vector);
  if (leaf.bits < NEGLIGIBLE_BITS) return leaf;
  const nested = (changes: Partial<Options>) => (inner: Planning, part: IntegerVector) =>
    planWith(inner, part, { ...options, ...changes });
  const attempts: Attempt<Planning, IntegerPlan>[] = [];
  if (options.role === 'float') {
    const parts = nested({ role: 'quantity', dictionary: false });
    attempts.push((inner) => planDecimalFloat(inner, vector, findFloatPlaces(vector), parts));
    attempts.push((inner, bitsToBeat) =>
      bitsToBeat > 48 * vector.rows.present
        ? planDivided(inner, vector, SPLIT_BITS, nested({ role: 'code' }))
        : undefined,
    );
  }
  const divisor = options.role === 'quantity' && options.divisions > 0 ? findDivisor(vector) : undefined;
  if (divisor !== undefined) {
    attempts.push((inner) =>
      planDivided(inner, vector, divisor, nested({ divisions: options.divisions - 1, dictionary: false })),
    );
  }
  if (options.dictionary) {
    const planners: Planners = { leaf: planLeaf, table: nested({ dictionary: false }) };
    attempts.push((inner, bitsToBeat) => planSortedDictionary(inner, vector, planners, bitsToBeat));
    attempts.push((inner, bitsToBeat) => planFrequencyDictionary(inner, vector, planners, bitsToBeat));
  }
  return cheapest(planning, leaf, attempts);
}

export function planIntegers(planning: Planning, vector: IntegerVector, role: StreamRole): IntegerPlan {
  if (planning.level === 'fast') return planFast(planning, vector, role);
  return planWith(planning, vector, { role, dictionary: true, divisions: 2 });
}
