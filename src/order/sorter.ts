// Sorts in memory what fits, and otherwise writes sorted runs and merges them.
import { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { type Direction, mergeRuns } from './merge.js';
import { ENTRY_BYTES, memoryRows, partsOf, type RowList, type RowView } from './row-list.js';
import type { SpillFile } from './spill-file.js';
import { SpilledRun } from './spilled-rows.js';
import type { Workspace } from './workspace.js';

export interface Sorted {
  rows: RowList;
  release(): void;
}

/** Each holds a block in memory. */
const MAX_MERGED_RUNS = 96;

export function sortView(arena: Arena, { entries, count }: RowView, { part, descending }: Direction): void {
  if (count < 2) return;
  arena.scoped((scratch) =>
    arena.kernels.sortEntries(entries, count, scratch.allocate(ENTRY_BYTES * count), part, descending),
  );
}

/** Rows gathered for one run. */
class Pile {
  readonly arena: Arena;
  count = 0;
  private blocks: { start: Address; end: Address }[] = [];

  constructor(workspace: Workspace) {
    this.arena = new Arena(workspace.heap);
  }

  /** With the entries and their spare copy, which sorting will need. */
  get bytes(): number {
    return this.arena.bytes + 2 * ENTRY_BYTES * this.count;
  }

  add({ entries, count, bytes }: RowView & { bytes: number }): void {
    const start = this.arena.allocate(bytes);
    this.arena.kernels.copyRecords(entries, count, start);
    this.blocks.push({ start, end: start + bytes });
    this.count += count;
  }

  sort(direction: Direction): RowView {
    const view = { entries: this.arena.allocate(ENTRY_BYTES * this.count), count: 0 };
    for (const { start, end } of this.blocks)
      view.count += this.arena.kernels.indexRecords(start, end, view.entries + ENTRY_BYTES * view.count);
    sortView(this.arena, view, direction);
    return view;
  }

  clear(): void {
    this.arena.release();
    this.blocks = [];
    this.count = 0;
  }
}

async function mergeAll(
  workspace: Workspace,
  firstRuns: SpilledRun[],
  firstFile: SpillFile,
  direction: Direction,
): Promise<Sorted> {
  let [runs, file] = [firstRuns, firstFile];
  while (runs.length > 1) {
    const target = workspace.createFile();
    const fewer: SpilledRun[] = [];
    for (let first = 0; first < runs.length; first += MAX_MERGED_RUNS) {
      fewer.push(new SpilledRun(workspace, target));
      await mergeRuns(workspace, runs.slice(first, first + MAX_MERGED_RUNS), direction, fewer[fewer.length - 1]);
    }
    workspace.closeFile(file);
    [runs, file] = [fewer, target];
  }
  return {
    rows: runs[0].rows(),
    release() {
      runs[0].unload();
      workspace.closeFile(file);
    },
  };
}

export async function sortViews(
  workspace: Workspace,
  views: Iterable<RowView> | AsyncIterable<RowView>,
  direction: Direction,
): Promise<Sorted> {
  const pile = new Pile(workspace);
  const runs: SpilledRun[] = [];
  let file: SpillFile | undefined;
  const spill = async (): Promise<void> => {
    file ??= workspace.createFile();
    runs.push(new SpilledRun(workspace, file));
    await runs[runs.length - 1].append(pile.sort(direction));
    pile.clear();
  };
  for await (const view of views) {
    for (const part of partsOf(workspace.heap, view, workspace.blockBytes)) {
      if (pile.bytes >= workspace.budget) await spill();
      pile.add(part);
    }
    await workspace.pause();
  }
  if (file === undefined) return { rows: memoryRows(pile.sort(direction)), release: () => pile.clear() };
  await spill();
  return mergeAll(workspace, runs, file, direction);
}

/** Rows that are in memory are sorted where they are. */
export function sortRows(workspace: Workspace, rows: RowList, direction: Direction): Sorted | Promise<Sorted> {
  if (rows.whole === undefined) return sortViews(workspace, rows.views(), direction);
  sortView(new Arena(workspace.heap), rows.whole, direction);
  return { rows, release() {} };
}
