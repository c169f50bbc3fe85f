import { Arena } from '../../kernels/arena.js';
import type { Address, Heap } from '../../kernels/heap.js';
import { BATCH_ROWS, type Batch, type Kind, sliceBatch, type Vector } from './vector.js';

const CHUNK_BYTES = { least: 4096, most: 1 << 20 };
export const CELL_BYTES = 9;

/** Rows that are kept, column by column. Adding some may move the vectors, but never the bytes of their spans. */
export class RowStore implements Batch {
  rows = 0;
  readonly vectors: Vector[];
  protected readonly heap: Heap;
  private capacity = 0;
  private readonly chunks: Arena;
  private free = { start: 0, end: 0 };

  constructor(heap: Heap, kinds: readonly Kind[]) {
    this.heap = heap;
    this.chunks = new Arena(heap);
    this.vectors = kinds.map((kind) => ({ kind, values: 0, gaps: 0 }));
  }

  get bytes(): number {
    return this.chunks.bytes + CELL_BYTES * this.capacity * this.vectors.length;
  }

  /** Makes room for this many more rows. */
  reserve(rows: number): void {
    if (this.rows + rows <= this.capacity) return;
    const { heap } = this;
    const capacity = Math.max(2 * this.capacity, this.rows + rows + 7) & ~7;
    for (const vector of this.vectors) {
      const values = heap.allocate(CELL_BYTES * capacity);
      heap.u8.copyWithin(values, vector.values, vector.values + 8 * this.rows);
      heap.u8.copyWithin(values + 8 * capacity, vector.gaps, vector.gaps + this.rows);
      if (vector.values !== 0) heap.release(vector.values);
      [vector.values, vector.gaps] = [values, values + 8 * capacity];
    }
    this.capacity = capacity;
  }

  append({ rows, vectors }: Batch): void {
    this.reserve(rows);
    const { u8 } = this.heap;
    for (const [at, { values, gaps }] of this.vectors.entries()) {
      u8.copyWithin(values + 8 * this.rows, vectors[at].values, vectors[at].values + 8 * rows);
      u8.copyWithin(gaps + this.rows, vectors[at].gaps, vectors[at].gaps + rows);
    }
    this.adopt(rows);
  }

  /** Takes in rows that were written after the last, and copies the bytes that they point at. */
  adopt(rows: number): void {
    const { kernels } = this.heap;
    for (const { values, gaps, kind } of rows > 0 ? sliceBatch(this, this.rows, this.rows + rows).vectors : []) {
      const bytes = kernels.measureSpanBytes(values, gaps, kind, rows);
      if (bytes === 0) continue;
      kernels.ownSpanBytes(values, gaps, kind, rows, this.room(bytes));
      this.use(bytes);
    }
    this.rows += rows;
  }

  /** Where this many bytes may be written. `use` keeps them. */
  room(bytes: number): Address {
    if (bytes > this.free.end - this.free.start) {
      const size = Math.max(bytes, Math.min(CHUNK_BYTES.most, CHUNK_BYTES.least + this.chunks.bytes));
      const start = this.chunks.allocate(size);
      this.free = { start, end: start + size };
    }
    return this.free.start;
  }

  use(bytes: number): void {
    this.free.start += bytes;
  }

  *batches(first = 0): Generator<Batch> {
    for (let from = first; from < this.rows; from += BATCH_ROWS)
      yield sliceBatch(this, from, Math.min(from + BATCH_ROWS, this.rows));
  }

  /** It is then empty, and may be filled again. */
  release(): void {
    for (const vector of this.vectors) {
      if (vector.values !== 0) this.heap.release(vector.values);
      vector.values = 0;
    }
    this.chunks.release();
    [this.rows, this.capacity, this.free] = [0, 0, { start: 0, end: 0 }];
  }
}
