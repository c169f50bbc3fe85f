import { MAX_INT64, MIN_INT64 } from '../../../query/keys.js';
import type { PlanOf } from '../../plan/nodes.js';
import { type Batch, KIND } from '../../vectors/vector.js';
import type { Evaluator } from '../evaluator.js';
import { keyKindsOf, SIDE } from './keys.js';

/** `size` integers from `least` on. */
export interface KeyRange {
  least: bigint;
  size: number;
}

/** Of one key of the built side. Undefined unless its values are integers or codes of 64 bits. */
export function rangeOfKeys(
  evaluator: Evaluator,
  plan: PlanOf<'join'>,
  key: number,
  batches: Iterable<Batch>,
): KeyRange | undefined {
  const kind = keyKindsOf(plan)[key];
  if (kind !== KIND.integer && kind !== KIND.code) return undefined;
  const { memory } = evaluator;
  let ends = BigInt64Array.of(MAX_INT64, MIN_INT64);
  for (const batch of batches) {
    const { values, gaps } = evaluator.on(batch).vector(plan.keys[key][SIDE.built], kind);
    const out = memory.copyIn(ends);
    if (memory.kernels.rangeOfCells(values, gaps, batch.rows, out)) return undefined;
    ends = memory.heap.i64.slice(out / 8, out / 8 + 2);
  }
  return { least: ends[0], size: Math.max(Number(ends[1] - ends[0] + 1n), 0) };
}
