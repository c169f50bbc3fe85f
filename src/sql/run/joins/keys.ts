import { isCoded, type PlanOf } from '../../plan/nodes.js';
import { type Batch, KIND, type Kind, kindOf } from '../../vectors/vector.js';
import type { Evaluator } from '../evaluator.js';

export const SIDE = { probing: 0, built: 1 } as const;

/** Where both sides have codes, the join compares those. */
export function keyKindsOf({ keys, input, built }: PlanOf<'join'>): Kind[] {
  return keys.map(([probing, kept]) =>
    isCoded(input.columns, probing) && isCoded(built.columns, kept) ? KIND.code : kindOf(probing),
  );
}

/** The keys of one side's rows. They last until the evaluator's next batch. */
export function keysIn(evaluator: Evaluator, plan: PlanOf<'join'>, side: 0 | 1, batch: Batch): Batch {
  const kinds = keyKindsOf(plan);
  evaluator.on(batch);
  return { rows: batch.rows, vectors: plan.keys.map((pair, at) => evaluator.vector(pair[side], kinds[at])) };
}
