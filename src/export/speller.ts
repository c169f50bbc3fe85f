import { MAX_SPELLING } from '../columns/form.js';
import type { Cells, Respelling } from '../columns/form-set.js';
import type { Address, Heap } from '../kernels/heap.js';
import { Scratch } from '../kernels/scratch.js';

/** Turns cells into spans of text, in memory that lasts until `reset`. */
export class Speller extends Scratch {
  readonly heap: Heap;

  constructor(heap: Heap) {
    super(heap);
    this.heap = heap;
  }

  /** Where there are no cells, the spans are empty, and `missing` says whether they count as cells. */
  spell(
    cells: Cells | undefined,
    rows: number,
    respelling: Respelling,
    missing: 'absent' | 'empty' = 'absent',
  ): Address {
    const { kernels } = this.heap;
    const spans = this.allocate(8 * rows);
    if (cells === undefined) {
      kernels.fillSpans(spans, rows, missing === 'absent' ? 0 : spans, 0);
      return spans;
    }
    const { forms, selectors, numbers, texts } = cells;
    const table = forms.table(respelling);
    const textBytes = texts === 0 ? 0 : 2 * kernels.totalLength(texts, rows) + rows * (forms.widestPadding + 2);
    const out = this.allocate(textBytes + (numbers === 0 ? 0 : rows * MAX_SPELLING));
    this.shrink(out, kernels.spellCells(table, forms.forms.length, selectors, numbers, texts, rows, out, spans));
    return spans;
  }

  /** Lists the columns for a kernel that joins them, and returns that list and their bytes. */
  gather(columns: readonly Address[], rows: number): { list: Address; bytes: number } {
    const list = this.allocate(4 * columns.length);
    this.heap.u32.set(columns, list / 4);
    return { list, bytes: columns.reduce((sum, spans) => sum + this.heap.kernels.totalLength(spans, rows), 0) };
  }
}
