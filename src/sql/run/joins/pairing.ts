import type { Address } from '../../../kernels/heap.js';
import { VERDICT } from '../../../query/vector/verdict.js';
import { idOf, idsIn } from '../../plan/attributes.js';
import { type PlanOf, placeOf, type Slot } from '../../plan/nodes.js';
import { BATCH_ROWS, type Batch, type Memory, type Vector } from '../../vectors/vector.js';
import type { Context } from '../context.js';
import { Evaluator } from '../evaluator.js';

/** The built rows that each probing row may match: see kernels/assembly/sql/pairs.ts. */
export interface Chains {
  heads: Address;
  next: Address;
  /** No chain has more than one row. */
  unique?: boolean;
}

/** Where a column is: among the probing side's vectors, or else among the built side's. */
type Source = { isBuilt: boolean; place: number };

/** Turns chains of matches into a join's rows. Every method of joining ends here. */
export class Pairing {
  private readonly plan: PlanOf<'join'>;
  private readonly memory: Memory;
  private readonly outputs: Source[];
  private readonly tested: Source[];
  private readonly evaluator: Evaluator | undefined;

  constructor(context: Context, plan: PlanOf<'join'>) {
    const { input, built, residual, columns } = plan;
    const sourceOf = ({ reference }: Slot): Source => {
      const place = placeOf(input.columns, reference);
      return place >= 0 ? { isBuilt: false, place } : { isBuilt: true, place: placeOf(built.columns, reference) };
    };
    const needed = idsIn(residual ? [residual] : []);
    const tested = [...input.columns, ...built.columns].filter(({ reference }) => needed.has(idOf(reference)));
    this.plan = plan;
    this.memory = context.memory();
    this.outputs = columns.map(sourceOf);
    this.tested = tested.map(sourceOf);
    this.evaluator = residual && new Evaluator(context, tested);
  }

  /**
   * It uses up the heads. `unmatched` has a verdict for each probing row, or is 0: a row that finds a match gets a no.
   * A batch may be empty, so that a long search can be broken off.
   */
  *pairs(probing: Batch, built: Batch, { heads, next, unique }: Chains, unmatched: Address): Generator<Batch> {
    const { memory, evaluator } = this;
    const { kernels, heap } = memory;
    const { residual } = this.plan;
    for (let from = 0, listed = BATCH_ROWS; listed === BATCH_ROWS; ) {
      memory.reset();
      let [lefts, rights] = [memory.allocate(4 * BATCH_ROWS), memory.allocate(4 * BATCH_ROWS)];
      listed = kernels.listPairs(heads, from, probing.rows, next, built.rows, BATCH_ROWS, lefts, rights);
      if (listed === 0) return;
      from = heap.i32[lefts / 4 + listed - 1];
      let rows = listed;
      const gather = ({ isBuilt, place }: Source): Vector => {
        if (isBuilt) return memory.pick(built.vectors[place], rights, rows);
        return unique && rows === probing.rows
          ? probing.vectors[place]
          : memory.pick(probing.vectors[place], lefts, rows);
      };
      if (evaluator && residual) {
        const { slots, count } = evaluator.on({ rows, vectors: this.tested.map(gather) }).passing(residual);
        [lefts, rights] = [lefts, rights].map((indexes) => {
          const kept = memory.copy(slots, 4 * count);
          kernels.followIndexes(kept, count, indexes);
          return kept;
        });
        rows = count;
      }
      if (unmatched !== 0) kernels.markIndexes(lefts, rows, unmatched, VERDICT.no);
      yield { rows, vectors: this.outputs.map(gather) };
    }
  }

  /** The probing rows whose verdict is still yes, with nulls for the built side. */
  *alone(probing: Batch, unmatched: Address): Generator<Batch> {
    const { memory, outputs } = this;
    memory.reset();
    const { slots, count } = memory.passing(unmatched, probing.rows);
    if (count === 0) return;
    const vectors = outputs.map(({ isBuilt, place }, at) =>
      isBuilt
        ? memory.repeated(this.plan.columns[at].kind, null, count)
        : memory.pick(probing.vectors[place], slots, count),
    );
    yield { rows: count, vectors };
  }
}
