import type { Address } from '../../kernels/heap.js';
import { isCoded, kindsOf, type PlanOf } from '../plan/nodes.js';
import { CodeKeys } from '../vectors/code-keys.js';
import { KeyTable } from '../vectors/key-table.js';
import { BATCH_ROWS, type Batch, KIND, type Memory, sliceBatch, type Vector } from '../vectors/vector.js';
import { Accumulator, type GroupOrder } from './accumulator.js';
import type { Context } from './context.js';
import { Evaluator } from './evaluator.js';

const FEW_GROUPS = 64;
const GROUP_NUMBERS = Int32Array.from({ length: FEW_GROUPS }, (_, number) => number);

/** Groups in memory, and their aggregates so far. */
export class Groups {
  private readonly plan: PlanOf<'group'>;
  private readonly evaluator: Evaluator;
  private readonly memory: Memory;
  private readonly keys: KeyTable;
  private readonly byCodes: CodeKeys;
  private readonly accumulators: Accumulator[];

  constructor(context: Context, plan: PlanOf<'group'>) {
    this.plan = plan;
    this.evaluator = new Evaluator(context, plan.input.columns);
    this.memory = context.memory();
    this.keys = new KeyTable(context.heap, kindsOf(plan.columns.slice(0, plan.keys.length)));
    this.byCodes = new CodeKeys(context.heap, this.keys, context.session.dictionary);
    this.accumulators = plan.aggregates.map((aggregate) => new Accumulator(context.heap, aggregate));
  }

  /** With no keys there is one group, even of no rows. */
  get count(): number {
    return this.plan.keys.length === 0 ? 1 : this.keys.rows;
  }

  get bytes(): number {
    return this.accumulators.reduce((sum, { bytes }) => sum + bytes, this.keys.bytes);
  }

  /** Takes rows of the input. */
  add(batch: Batch): void {
    const { keys, aggregates, columns, input: source } = this.plan;
    const evaluator = this.evaluator.on(batch);
    this.accumulate(
      { rows: batch.rows, vectors: keys.map(({ expression }, at) => evaluator.vector(expression, columns[at].kind)) },
      aggregates.map(({ name, input }) => {
        // A code says whether it is null, so counting needs no text.
        return (
          input && evaluator.vector(input, name === 'count' && isCoded(source.columns, input) ? KIND.code : undefined)
        );
      }),
      false,
    );
  }

  /** Takes rows that `drain` gave, here or on another thread. */
  merge({ rows, vectors }: Batch): void {
    const { length } = this.plan.keys;
    this.accumulate({ rows, vectors: vectors.slice(0, length) }, vectors.slice(length), true);
  }

  /** Gives the keys and the aggregates, and then starts anew. */
  *drain(): Generator<Batch> {
    const { memory, keys, accumulators, count } = this;
    for (const accumulator of accumulators) accumulator.grow(count);
    for (let from = 0; from < count; from += BATCH_ROWS) {
      memory.reset();
      const { rows, vectors } = sliceBatch(keys, from, Math.min(from + BATCH_ROWS, count));
      yield {
        rows,
        vectors: [...vectors, ...accumulators.map((accumulator) => accumulator.results(memory, from, rows))],
      };
    }
    for (const store of [keys, ...accumulators]) store.release();
    this.byCodes.forget();
  }

  private orderOf(ids: Address, rows: number): GroupOrder {
    const { memory, count } = this;
    const [order, ends] = [memory.allocate(4 * rows), memory.allocate(4 * count)];
    memory.kernels.orderByGroup(ids, rows, count, order, ends);
    return { order, ends, numbers: memory.copyIn(GROUP_NUMBERS) };
  }

  private accumulate(keys: Batch, inputs: readonly (Vector | undefined)[], merging: boolean): void {
    const { memory } = this;
    memory.reset();
    const ids = keys.vectors.length === 0 ? memory.filled(4 * keys.rows, 0) : this.byCodes.add(memory, keys);
    const order =
      !merging && this.count <= FEW_GROUPS && this.accumulators.length > 1 ? this.orderOf(ids, keys.rows) : undefined;
    for (const [at, accumulator] of this.accumulators.entries()) {
      accumulator.grow(this.count);
      if (!order || !accumulator.addInOrder(memory, order, inputs[at], keys.rows))
        accumulator.add(ids, inputs[at], keys.rows, merging);
    }
  }
}
