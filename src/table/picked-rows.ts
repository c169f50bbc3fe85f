import type { CellSource, Cells } from '../columns/form-set.js';
import type { Address, Heap } from '../kernels/heap.js';
import type { Scratch } from '../kernels/scratch.js';

/** Some of the rows in view, with their cells drawn together. They last until the next rows are picked. */
export class PickedRows implements CellSource {
  private readonly heap: Heap;
  private readonly scratch: Scratch;
  private readonly source: CellSource;
  private readonly slots: Address;
  private readonly count: number;

  /** `slots` count from the first row in view. */
  constructor(heap: Heap, scratch: Scratch, source: CellSource, slots: Int32Array) {
    scratch.reset();
    this.heap = heap;
    this.scratch = scratch;
    this.source = source;
    this.count = slots.length;
    this.slots = scratch.allocate(slots.byteLength);
    heap.i32.set(slots, this.slots / 4);
  }

  cells(column: number): Cells | undefined {
    const cells = this.source.cells(column);
    return cells && this.pickCells(cells);
  }

  lineEnds(): Cells {
    return this.pickCells(this.source.lineEnds());
  }

  /** Draws together the items of a vector that has eight bytes for each row in view. */
  pick(vector: Address): Address {
    if (vector === 0) return 0;
    const picked = this.scratch.allocate(8 * this.count);
    this.heap.kernels.reorderSpans(vector, this.slots, this.count, picked);
    return picked;
  }

  private pickCells({ forms, selectors, numbers, texts }: Cells): Cells {
    return { forms, selectors: this.pick(selectors), numbers: this.pick(numbers), texts: this.pick(texts) };
  }
}
