import type { Address } from '../../kernels/heap.js';
import { planIntegers, planLeaf } from '../integers/plan.js';
import type { Stream } from '../stream.js';
import { IntegerVector, sampleBlocks, sampleRows } from '../vector.js';
import type { IntegerPlan, IntegerSink, Planning } from '../writing.js';

/** A way to store a stream with the help of others. */
export interface Relation {
  readonly parents: readonly Stream[];
  /** Estimated from a sample or from counts; `plan` does the full work. */
  readonly bits: number;
  plan(planning: Planning): IntegerPlan | undefined;
}

/** A formula over other streams. What it misses by is stored in the stream's place. */
export interface Predictor {
  readonly parents: readonly Stream[];
  /** `out = values - prediction`, where `inputs` are the parents' values. */
  subtract(values: Address, inputs: Address[], count: number, out: Address): void;
  write(sink: IntegerSink): void;
}

/** Reading a field gets slower with every stream it needs, so each must earn this share of the bits. */
export const COST_PER_PARENT = 0.02;

export function residualRelation(planning: Planning, child: Stream, predictor: Predictor): Relation {
  const { parents } = predictor;
  const { count, present } = child.vector.rows;
  const overhead = parents.length * (COST_PER_PARENT * child.plan.bits + 24);
  const sampledBits = planning.arena.scoped((arena) => {
    const take = (stream: Stream): Address => sampleBlocks(arena, stream.values, count, 8);
    const rows = sampleRows(arena, child.vector.rows);
    const size = rows.count;
    if (rows.present === 0) return Infinity;
    const residuals = arena.allocate(8 * size);
    predictor.subtract(take(child), parents.map(take), size, residuals);
    return (planLeaf({ ...planning, arena }, new IntegerVector(arena, residuals, rows)).bits * present) / rows.present;
  });
  return {
    parents,
    bits: sampledBits + overhead,
    plan(inner) {
      const residuals = inner.arena.allocate(8 * count);
      predictor.subtract(
        child.values,
        parents.map((parent) => parent.values),
        count,
        residuals,
      );
      const plan = planIntegers(inner, new IntegerVector(inner.arena, residuals, child.vector.rows), 'quantity');
      return {
        bits: plan.bits + overhead,
        core: plan.core,
        write(sink) {
          predictor.write(sink);
          plan.write(sink);
        },
      };
    },
  };
}

export function describeResidual(formula: string, residual: string): string {
  return residual === '' ? formula : `${formula}, the rest in ${residual}`;
}
