import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';

/**
 * Roughly how many bits a row the mixing codec saves on `values` when given `context`, judged from at most 1,536 rows.
 * Never negative. It is fit for ranking contexts, and runs low for those with thousands of distinct values.
 */
export function estimateContextGain(
  arena: Arena,
  values: Address,
  mask: Address,
  context: Address,
  count: number,
): number {
  return arena.kernels.sampleContextGain(values, mask, context, count);
}
