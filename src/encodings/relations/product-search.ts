import { roundFactor } from './factor.js';

export interface FoundProduct {
  left: number;
  right: number;
  divides: boolean;
  factor: number;
}

const TEST_ROWS = 9;
/** How far the middle ratios may lie apart, as a share of their size. */
const TOLERANCE = 0.02;

/** The two inputs whose product or quotient keeps the steadiest ratio to the target. */
export function findProduct(target: Float64Array, inputs: readonly Float64Array[]): FoundProduct | undefined {
  const usable = [...target.keys()].filter((row) => target[row] !== 0);
  if (usable.length < TEST_ROWS) return undefined;
  // Rounding blurs small values the most, so the test takes rows from the larger half.
  usable.sort((a, b) => Math.abs(target[b]) - Math.abs(target[a]));
  const rows = Array.from(
    { length: TEST_ROWS },
    (_, i) => usable[Math.floor((i * Math.max(usable.length / 2, TEST_ROWS)) / TEST_ROWS)],
  );
  const ratios = new Float64Array(TEST_ROWS);
  let best: FoundProduct | undefined;
  let bestSpread = TOLERANCE;
  const test = (left: number, right: number, divides: boolean): void => {
    let steady = 0;
    for (let i = 0; i < TEST_ROWS; i++) {
      const [a, b] = [inputs[left][rows[i]], inputs[right][rows[i]]];
      ratios[i] = target[rows[i]] / (divides ? a / b : a * b);
      if (i > 0 && Math.abs(ratios[i] / ratios[i - 1] - 1) < 2 * TOLERANCE) steady++;
    }
    if (steady < TEST_ROWS / 3) return;
    ratios.sort();
    const median = ratios[TEST_ROWS >> 1];
    const spread = Math.abs((ratios[TEST_ROWS - 3] - ratios[2]) / median);
    if (!(spread < bestSpread)) return;
    let digits = 1;
    while (digits < 15 && Math.abs(roundFactor(median, digits) / median - 1) > spread + 1e-14) digits++;
    [best, bestSpread] = [{ left, right, divides, factor: roundFactor(median, digits) }, spread];
  };
  for (let left = 0; left < inputs.length; left++) {
    for (let right = 0; right < inputs.length; right++) {
      if (left < right) test(left, right, false);
      if (left !== right) test(left, right, true);
    }
  }
  return best;
}
