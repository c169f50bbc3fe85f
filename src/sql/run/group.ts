import { kindsOf, type PlanOf } from '../plan/nodes.js';
import type { Batch, Memory } from '../vectors/vector.js';
import type { Context } from './context.js';
import { Groups } from './groups.js';
import { flow, type Pipeline } from './pipeline.js';
import { routesOf, Spool } from './spool.js';

const PARTITION_BITS = 4;
/** A table of keys needs the other bits of a hash. */
const MAX_USED_BITS = 16;
/** A table doubles as it grows, and its spilled groups wait in a buffer. */
const TABLE_SHARE = 0.6;

/** When the groups outgrow their memory, they go to partitions on disk, each of which is merged later on its own. */
class Overflow {
  private readonly context: Context;
  private readonly plan: PlanOf<'group'>;
  private readonly groups: Groups;
  private readonly budget: number;
  private readonly usedBits: number;
  private spilled: { context: Context; spool: Spool; memory: Memory } | undefined;

  constructor(context: Context, plan: PlanOf<'group'>, groups: Groups, budget: number, usedBits: number) {
    this.context = context;
    this.plan = plan;
    this.groups = groups;
    this.budget = budget;
    this.usedBits = usedBits;
  }

  check(): void {
    const { groups } = this;
    const canSplit = groups.count > 1 << PARTITION_BITS && this.usedBits < MAX_USED_BITS;
    // A table makes room for a whole batch at once, so a few groups in a small memory would never fit.
    if (canSplit && groups.bytes > TABLE_SHARE * this.budget && groups.count * 256 > this.budget) this.spill();
  }

  async *finish(): AsyncGenerator<Batch> {
    const { groups, spilled } = this;
    if (spilled === undefined) return yield* groups.drain();
    this.spill();
    spilled.spool.flush();
    for (const blocks of spilled.spool.partitions) {
      const inner = new Overflow(spilled.context, this.plan, groups, this.budget, this.usedBits + PARTITION_BITS);
      for (const batch of spilled.spool.read(blocks)) {
        groups.merge(batch);
        inner.check();
        await this.context.session.pause();
      }
      yield* inner.finish();
    }
    spilled.context.close();
  }

  private spill(): void {
    const { id, columns, keys } = this.plan;
    if (this.spilled === undefined) {
      const context = this.context.child();
      const shape = { owner: id, kinds: kindsOf(columns), budget: this.budget / 4, partitions: 1 << PARTITION_BITS };
      this.spilled = { context, spool: new Spool(context, shape), memory: context.memory() };
    }
    const { spool, memory } = this.spilled;
    for (const batch of this.groups.drain()) {
      memory.reset();
      const key = { rows: batch.rows, vectors: batch.vectors.slice(0, keys.length) };
      spool.add(batch, routesOf(memory, key, PARTITION_BITS, this.usedBits));
    }
  }
}

/** Other threads group their own rows first. */
export async function* group(context: Context, plan: PlanOf<'group'>, input: Pipeline): AsyncGenerator<Batch> {
  const groups = new Groups(context, plan);
  const overflow = new Overflow(context, plan, groups, context.reserve(context.share), 0);
  for await (const batch of flow(input, plan)) {
    if (batch.isGrouped) groups.merge(batch);
    else groups.add(batch);
    overflow.check();
  }
  yield* overflow.finish();
}
