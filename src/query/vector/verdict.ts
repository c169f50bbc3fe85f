// A verdict is a byte for each row: see kernels/assembly/query/verdicts.ts.
import type { Scalar } from '../expression.js';

export const VERDICT = { no: 0, unknown: 1, yes: 2, unsure: 3 };

/** A vector's gaps are a byte for each row. Those that are not 0 are also the verdict on any test of the row. */
export const GAP = { none: 0, null: VERDICT.unknown, unsure: VERDICT.unsure };

export function verdictOf(truth: Scalar | boolean | null): number {
  if (truth === null) return VERDICT.unknown;
  return truth ? VERDICT.yes : VERDICT.no;
}

/** For the kernel `translateVerdicts`: the truth that each of 0, 1 and 2 turns into. Unsure rows stay so. */
export function translation(truths: readonly (boolean | null)[]): number {
  return truths.reduce((table, truth, from) => table | (verdictOf(truth) << (8 * from)), VERDICT.unsure << 24);
}
