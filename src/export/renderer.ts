import type { CellSource } from '../columns/form-set.js';
import type { Address } from '../kernels/heap.js';

/** Writes rows in one text format. */
export interface Renderer {
  /** What comes before the rows. */
  head: Uint8Array;
  /** The result may be a view of the heap, valid until the next call on it. */
  render(source: CellSource, rows: number): Uint8Array;
  /** The same, as a span for each row, which lasts until the speller is reset. */
  renderLines(source: CellSource, rows: number): Address;
}
