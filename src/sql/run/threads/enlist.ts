import type { CursorHandle } from '../../../table/cursor.js';
import { originOf } from '../../plan/attributes.js';
import { type Packed, pack } from '../../vectors/packed.js';
import type { RowStore } from '../../vectors/row-store.js';
import { KIND } from '../../vectors/vector.js';
import type { Context } from '../context.js';
import { Helper } from './helper.js';
import type { Job } from './task.js';

/** Undefined if a table that the job reads is in this thread's memory. */
function handlesOf(
  { session: { database } }: Context,
  { order, morsels, stages }: Job,
): Map<string, CursorHandle> | undefined {
  const fetched = stages
    .flatMap((stage) => (stage.built ? stage.plan.built.columns : []))
    .filter(({ kind }) => kind === KIND.place);
  const tables = new Set(fetched.flatMap(({ reference }) => originOf(reference)?.table ?? []));
  const parts = [...tables].flatMap((table) => database.parts[table].map((_, part) => [table, part]));
  if (!database.isLarge(order.scan.table))
    parts.push(...database.parts[order.scan.table].map((_, part) => [order.scan.table, part]));
  else for (const part of new Set(morsels.map((morsel) => morsel.part))) parts.push([order.scan.table, part]);
  const handles = new Map<string, CursorHandle>();
  for (const [table, part] of parts) {
    const handle = database.cursor(table, part).share();
    if (handle === undefined) return undefined;
    handles.set(`${table} ${part}`, handle);
  }
  return handles;
}

/** Starts as many helpers as the threads and the memory allow. Each gets its own copy of the built rows. */
export function enlist(context: Context, job: Job, counters: Int32Array, wake: () => void): Helper[] {
  const { limits, dictionary, database } = context.session;
  const builtBytes = job.stages.reduce((sum, { built }) => sum + (built ? 2 * built.bytes + 40 * built.rows : 0), 0);
  const room = limits.offloadRows ? Infinity : Math.floor(context.share / (builtBytes + 1));
  const count = Math.min(limits.threads - 1, job.morsels.length, room);
  const handles = count > 0 ? handlesOf(context, job) : undefined;
  if (handles === undefined) return [];
  const memory = context.memory();
  const packed = (store: RowStore): Packed[] =>
    Array.from(store.batches(), (batch) => {
      memory.reset();
      return pack(memory, batch);
    });
  const stages = job.stages.map((stage) => (stage.built ? { plan: stage.plan, built: packed(stage.built) } : stage));
  const hasCodes = job.stages.some(({ built }) => built?.vectors.some(({ kind }) => kind === KIND.code));
  context.reserve(count * builtBytes);
  const shared = {
    ...job,
    stages,
    counters,
    handles,
    parts: database.parts,
    memory: context.reserve(context.share) / count,
  };
  const entries = hasCodes ? packed(dictionary) : [];
  return Array.from({ length: count }, (_, helper) => new Helper(context, { ...shared, entries, helper }, wake));
}
