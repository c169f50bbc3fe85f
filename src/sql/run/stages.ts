// The operators that take one batch at a time and hold nothing back, so that any thread can run them.
import { idOf } from '../plan/attributes.js';
import type { PlanOf } from '../plan/nodes.js';
import type { RowStore } from '../vectors/row-store.js';
import type { Batch } from '../vectors/vector.js';
import type { Context } from './context.js';
import { Evaluator } from './evaluator.js';
import { Probe } from './joins/probe.js';

export type StageOrder<Rows = RowStore> =
  { plan: PlanOf<'filter' | 'project'>; built?: undefined } | { plan: PlanOf<'join'>; built: Rows };

export type Stage = (batch: Batch) => Iterable<Batch>;

function filter(context: Context, { input, condition, columns }: PlanOf<'filter'>): Stage {
  const evaluator = new Evaluator(context, input.columns);
  return function* (batch) {
    const { slots, count } = evaluator.on(batch).passing(condition);
    const vectors = evaluator.pass(columns);
    if (count > 0)
      yield count === batch.rows ? { rows: count, vectors } : evaluator.memory.pickRows(vectors, slots, count);
  };
}

/** A column that comes in compressed and leaves plain is decompressed explicitly: for good. */
function project(context: Context, { input, computed, columns }: PlanOf<'project'>): Stage {
  const evaluator = new Evaluator(context, input.columns);
  const expressions = new Map(computed.map(({ reference, expression }) => [idOf(reference), expression]));
  return function* (batch) {
    evaluator.on(batch);
    const vectors = columns.map(({ reference, kind }) =>
      evaluator.vector(expressions.get(idOf(reference)) ?? reference, kind),
    );
    yield { rows: batch.rows, vectors };
  };
}

function stageOf(context: Context, order: StageOrder): Stage {
  if (order.built === undefined)
    return order.plan.kind === 'filter' ? filter(context, order.plan) : project(context, order.plan);
  const probe = context.session.meter.timed(order.plan.id, () => new Probe(context, order.plan).load(order.built));
  return (batch) => probe.join(batch);
}

/** One after another. Each has an operator's `id`, for counting. */
export function chained({ session: { meter } }: Context, stages: readonly { id: number; stage: Stage }[]): Stage {
  return function* through(batch, at = 0): Generator<Batch> {
    if (at === stages.length) yield batch;
    else for (const output of meter.each(stages[at].id, stages[at].stage(batch))) yield* through(output, at + 1);
  };
}

export function compileStages(context: Context, orders: readonly StageOrder[]): Stage {
  return chained(
    context,
    orders.map((order) => ({ id: order.plan.id, stage: stageOf(context, order) })),
  );
}
