// A batch as bytes that can leave the heap, for a spill file or another thread:
//
//   | each vector's values | each vector's gaps | the bytes of the spans |
import type { Address, Heap } from '../../kernels/heap.js';
import { CELL_BYTES } from './row-store.js';
import type { Batch, Kind, Memory, Vector } from './vector.js';

export interface Layout {
  rows: number;
  /** Where the bytes were written, which their spans count from. */
  start: Address;
  length: number;
}

export interface Packed extends Layout {
  bytes: Uint8Array;
}

function vectorsAt(start: Address, rows: number, kinds: readonly Kind[]): Vector[] {
  return kinds.map((kind, at) => ({
    kind,
    values: start + 8 * rows * at,
    gaps: start + rows * (8 * kinds.length + at),
  }));
}

export function layOut(memory: Memory, { rows, vectors }: Batch): Layout {
  const { kernels } = memory;
  const sizes = vectors.map(({ values, gaps, kind }) => kernels.measureSpanBytes(values, gaps, kind, rows));
  const cellBytes = CELL_BYTES * rows * vectors.length;
  const length = sizes.reduce((sum, size) => sum + size, cellBytes);
  const start = memory.allocate(length);
  const copies = vectorsAt(
    start,
    rows,
    vectors.map(({ kind }) => kind),
  );
  for (const [at, { values, gaps }] of copies.entries())
    kernels.gatherCells(vectors[at].values, vectors[at].gaps, 0, rows, values, gaps);
  let free = start + cellBytes;
  for (const [at, { kind, values, gaps }] of copies.entries()) {
    if (sizes[at] > 0) kernels.ownSpanBytes(values, gaps, kind, rows, free);
    free += sizes[at];
  }
  return { rows, start, length };
}

/** The batch whose bytes now lie at `address`. */
export function batchAt({ kernels }: Heap, address: Address, { rows, start }: Layout, kinds: readonly Kind[]): Batch {
  const vectors = vectorsAt(address, rows, kinds);
  for (const { kind, values, gaps } of vectors) kernels.moveSpans(values, gaps, kind, rows, address - start);
  return { rows, vectors };
}

export function pack(memory: Memory, batch: Batch): Packed {
  const layout = layOut(memory, batch);
  return { ...layout, bytes: memory.heap.copyOut(layout.start, layout.length) };
}

export function unpack(memory: Memory, packed: Packed, kinds: readonly Kind[]): Batch {
  return batchAt(memory.heap, memory.copyIn(packed.bytes), packed, kinds);
}
