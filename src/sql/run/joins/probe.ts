import { Arena } from '../../../kernels/arena.js';
import type { Address } from '../../../kernels/heap.js';
import { VERDICT } from '../../../query/vector/verdict.js';
import type { PlanOf } from '../../plan/nodes.js';
import { KeyTable } from '../../vectors/key-table.js';
import type { RowStore } from '../../vectors/row-store.js';
import type { Batch, Memory } from '../../vectors/vector.js';
import type { Context } from '../context.js';
import { Evaluator } from '../evaluator.js';
import { type KeyRange, rangeOfKeys } from './key-range.js';
import { keyKindsOf, keysIn, SIDE } from './keys.js';
import { type Chains, Pairing } from './pairing.js';

/** Integer keys index an array, if it takes no more than this many items for each row. */
const MAX_SPREAD = 8;

/** What a built row takes beyond its cells. */
export const overheadOf = ({ keys }: Pick<PlanOf<'join'>, 'keys'>): number =>
  keys.length === 0 ? 0 : 28 + 12 * keys.length;

/** Joins batches with rows in memory: through a table of their keys, or with no keys by nested loops. */
export class Probe {
  private readonly plan: PlanOf<'join'>;
  private readonly probingKeys: Evaluator;
  private readonly builtKeys: Evaluator;
  private readonly pairing: Pairing;
  private readonly table: KeyTable;
  private readonly arena: Arena;
  private built: Batch = { rows: 0, vectors: [] };
  private dense: KeyRange | undefined;
  private firsts: Address = 0;
  private next: Address = 0;
  private unique = false;

  constructor(context: Context, plan: PlanOf<'join'>) {
    this.plan = plan;
    this.probingKeys = new Evaluator(context, plan.input.columns);
    this.builtKeys = new Evaluator(context, plan.built.columns);
    this.pairing = new Pairing(context, plan);
    this.table = new KeyTable(context.heap, keyKindsOf(plan));
    this.arena = new Arena(context.heap);
  }

  /** In the place of the rows before. */
  load(built: RowStore): this {
    const { plan, arena, table, builtKeys } = this;
    const { kernels, heap } = arena;
    arena.release();
    table.release();
    this.built = built;
    if (plan.keys.length === 0) return this;
    const range = plan.keys.length === 1 ? rangeOfKeys(builtKeys, plan, 0, built.batches()) : undefined;
    this.dense = range && range.size <= MAX_SPREAD * built.rows + 1024 ? range : undefined;
    if (this.dense === undefined) table.expect(built.rows);
    this.next = arena.allocate(4 * built.rows);
    let at = this.next;
    for (const batch of built.batches()) {
      const keys = keysIn(builtKeys, plan, SIDE.built, batch);
      const ids = this.numbered(builtKeys.memory, keys, true);
      for (const { gaps } of keys.vectors) kernels.dropNullKeys(gaps, batch.rows, ids);
      heap.u8.copyWithin(at, ids, ids + 4 * batch.rows);
      at += 4 * batch.rows;
    }
    const size = this.dense?.size ?? table.rows;
    this.firsts = arena.allocate(4 * size);
    kernels.fillBytes(this.firsts, 4 * size, 0xff);
    this.unique = Boolean(kernels.chainRows(this.next, built.rows, this.firsts));
    return this;
  }

  /** With all the built rows loaded. */
  *join(batch: Batch): Generator<Batch> {
    const chains = this.chains(batch);
    const unmatched = this.plan.outer ? this.probingKeys.memory.filled(batch.rows, VERDICT.yes) : 0;
    for (const pairs of this.pairing.pairs(batch, this.built, chains, unmatched)) yield pairs;
    if (unmatched !== 0) yield* this.pairing.alone(batch, unmatched);
  }

  /** For an outer join with one piece of the built rows. `unmatched` is carried from piece to piece. */
  *joinPiece(batch: Batch, unmatched: Uint8Array, isLast: boolean): Generator<Batch> {
    const chains = this.chains(batch);
    const { memory } = this.probingKeys;
    const verdicts = memory.copyIn(unmatched);
    yield* this.pairing.pairs(batch, this.built, chains, verdicts);
    if (isLast) yield* this.pairing.alone(batch, verdicts);
    else unmatched.set(memory.heap.view(verdicts, batch.rows));
  }

  private numbered(memory: Memory, keys: Batch, adding: boolean): Address {
    const { dense, table } = this;
    if (dense) return memory.indexes(keys.vectors[0], keys.rows, dense.size, dense.least);
    return adding ? table.add(memory, keys) : table.find(memory, keys);
  }

  private chains(batch: Batch): Chains {
    const { memory } = this.probingKeys;
    const keys = keysIn(this.probingKeys, this.plan, SIDE.probing, batch);
    if (keys.vectors.length === 0)
      return { heads: memory.filled(4 * batch.rows, this.built.rows > 0 ? 0 : 0xff), next: 0 };
    const heads = this.numbered(memory, keys, false);
    memory.kernels.followIndexes(heads, batch.rows, this.firsts);
    return { heads, next: this.next, unique: this.unique };
  }
}
