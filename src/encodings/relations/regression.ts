/** A fit of a target to some of the inputs, by their places. */
export interface Fit {
  inputs: number[];
  factors: number[];
}

function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}

function subtractMultiple(target: Float64Array, other: Float64Array, factor: number): void {
  for (let i = 0; i < target.length; i++) target[i] -= factor * other[i];
}

/**
 * Weighted least squares with an intercept, adding the input that explains most of what is left at each step.
 * Returns the fit after every step.
 */
export function fitStepwise(
  target: Float64Array,
  inputs: readonly Float64Array[],
  weights: Float64Array,
  maxSteps: number,
): Fit[] {
  const weightNorm = dot(weights, weights);
  const prepare = (values: Float64Array): Float64Array => {
    const weighted = new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) weighted[i] = values[i] * weights[i];
    subtractMultiple(weighted, weights, dot(weighted, weights) / weightNorm);
    return weighted;
  };
  const residual = prepare(target);
  const total = dot(residual, residual);
  // Each candidate is kept orthogonal to the chosen ones; `mix` says how it is made of the original inputs.
  let candidates = inputs.map((input, index) => {
    const values = prepare(input);
    return {
      index,
      values,
      floor: dot(values, values) * 1e-18,
      mix: new Float64Array(inputs.length).fill(1, index, index + 1),
    };
  });
  const factors = new Float64Array(inputs.length);
  const chosen: number[] = [];
  const fits: Fit[] = [];
  for (let left = total; chosen.length < maxSteps && left > total * 1e-20; left = dot(residual, residual)) {
    let best: (typeof candidates)[number] | undefined;
    let bestShare = 0.1 * left;
    for (const candidate of candidates) {
      const norm = dot(candidate.values, candidate.values);
      const explained = norm > candidate.floor ? dot(candidate.values, residual) ** 2 / norm : 0;
      if (explained > bestShare) [best, bestShare] = [candidate, explained];
    }
    if (best === undefined) break;
    const norm = dot(best.values, best.values);
    const factor = dot(best.values, residual) / norm;
    subtractMultiple(residual, best.values, factor);
    subtractMultiple(factors, best.mix, -factor);
    candidates = candidates.filter((candidate) => candidate !== best);
    for (const candidate of candidates) {
      const overlap = dot(candidate.values, best.values) / norm;
      subtractMultiple(candidate.values, best.values, overlap);
      subtractMultiple(candidate.mix, best.mix, overlap);
    }
    chosen.push(best.index);
    fits.push({ inputs: [...chosen], factors: chosen.map((index) => factors[index]) });
  }
  return fits;
}
