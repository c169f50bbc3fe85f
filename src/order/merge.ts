import { Arena } from '../kernels/arena.js';
import type { SpilledRun } from './spilled-rows.js';
import type { Workspace } from './workspace.js';

/** What to sort by: the key from this part on. Equal keys keep their order. */
export interface Direction {
  part: number;
  descending: boolean;
}

/** As in kernels/assembly/order/merge.ts, in u32. */
const HEAD = { size: 8, next: 2, end: 4 };

export async function mergeRuns(
  workspace: Workspace,
  runs: readonly SpilledRun[],
  { part, descending }: Direction,
  merged: SpilledRun,
): Promise<void> {
  const { heap, blockBytes } = workspace;
  const arena = new Arena(heap);
  const largestBlock = runs.reduce(
    (most, run) => run.blocks.reduce((inner, block) => Math.max(inner, block.bytes), most),
    0,
  );
  const out = arena.allocate(blockBytes + largestBlock);
  const heads = arena.allocate(4 * HEAD.size * runs.length) / 4;
  const queue = arena.allocate(4 * runs.length);
  let open = runs.map((run) => ({ run, block: 0, next: 0, end: 0 }));
  let at = out;
  for (;;) {
    for (const head of open) {
      if (head.next < head.end) continue;
      if (head.block === head.run.blocks.length) head.run.unload();
      else ({ start: head.next, end: head.end } = head.run.read(head.block++));
    }
    open = open.filter((head) => head.next < head.end);
    if (at >= out + blockBytes || (open.length === 0 && at > out)) {
      merged.appendRecords(out, at);
      at = out;
      await workspace.pause();
    }
    if (open.length === 0) break;
    for (const [index, { next, end }] of open.entries()) {
      heap.u32[heads + HEAD.size * index + HEAD.next] = next;
      heap.u32[heads + HEAD.size * index + HEAD.end] = end;
    }
    at = heap.kernels.mergeRecords(4 * heads, open.length, queue, part, descending, at, out + blockBytes);
    for (const [index, head] of open.entries()) head.next = heap.u32[heads + HEAD.size * index + HEAD.next];
  }
  arena.release();
}
