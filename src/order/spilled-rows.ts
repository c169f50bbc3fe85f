import { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { lastAtMost } from '../store/tree.js';
import { partsOf, type RowList, type RowView, sliceView, viewOfRecords } from './row-list.js';
import type { SpillFile } from './spill-file.js';
import type { Workspace } from './workspace.js';

export interface SpilledBlock {
  offset: number;
  bytes: number;
  firstRow: number;
}

/** Records in blocks of a spill file, which several runs may share. It holds one block in memory. */
export class SpilledRun {
  readonly blocks: SpilledBlock[] = [];
  count = 0;
  private readonly workspace: Workspace;
  private readonly file: SpillFile;
  private readonly arena: Arena;
  private loaded: { block: number; view: RowView } | undefined;

  constructor(workspace: Workspace, file: SpillFile) {
    this.workspace = workspace;
    this.file = file;
    this.arena = new Arena(workspace.heap);
  }

  appendRecords(start: Address, end: Address): void {
    const { heap } = this.workspace;
    this.blocks.push({
      offset: this.file.append(heap.view(start, end - start)),
      bytes: end - start,
      firstRow: this.count,
    });
    this.count += heap.kernels.indexRecords(start, end, 0);
  }

  async append(view: RowView): Promise<void> {
    const { heap, blockBytes } = this.workspace;
    for (const { entries, count, bytes } of partsOf(heap, view, blockBytes)) {
      this.arena.scoped((scratch) => {
        const out = scratch.allocate(bytes);
        heap.kernels.copyRecords(entries, count, out);
        this.appendRecords(out, out + bytes);
      });
      await this.workspace.pause();
    }
  }

  /** Reads a block's records in place of the block before. */
  read(block: number): { start: Address; end: Address } {
    const { offset, bytes } = this.blocks[block];
    this.unload();
    const start = this.arena.allocate(bytes);
    this.file.read(offset, this.arena.heap.view(start, bytes));
    return { start, end: start + bytes };
  }

  unload(): void {
    this.loaded = undefined;
    this.arena.release();
  }

  rows(first = 0, end = this.count): RowList {
    return {
      count: end - first,
      views: () => this.views(first, end),
      slice: (from, to) => this.rows(first + from, first + to),
    };
  }

  private *views(first: number, end: number): Generator<RowView> {
    for (let row = first; row < end; ) {
      const block = lastAtMost(this.blocks.length, (index) => this.blocks[index].firstRow, row);
      if (this.loaded?.block !== block) {
        const { start, end: stop } = this.read(block);
        this.loaded = { block, view: viewOfRecords(this.arena, start, stop) };
      }
      const { firstRow } = this.blocks[block];
      const view = sliceView(this.loaded.view, row - firstRow, Math.min(this.loaded.view.count, end - firstRow));
      row += view.count;
      yield view;
    }
  }
}
