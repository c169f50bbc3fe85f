// Batches as records, which kernels/assembly/sql/records.ts draws.
import type { Address } from '../../kernels/heap.js';
import { ENTRY_BYTES, type RowView } from '../../order/row-list.js';
import type { Batch, Kind, Memory, Vector } from './vector.js';

export interface SortKey {
  vector: Vector;
  descending: boolean;
  nullsFirst: boolean;
}

export interface Records {
  start: Address;
  end: Address;
  rows: number;
}

const HEAD_BYTES = 16;

export function writeRecords(memory: Memory, { rows, vectors }: Batch, keys: readonly SortKey[] = []): Records {
  const { kernels } = memory;
  const [keySizes, cursors] = [memory.filled(4 * rows, 0), memory.filled(4 * rows, 0)];
  let bytes = HEAD_BYTES * rows;
  for (const { vector } of keys)
    bytes += kernels.measureCells(vector.values, vector.gaps, vector.kind, rows, true, keySizes);
  for (const { values, gaps, kind } of vectors) bytes += kernels.measureCells(values, gaps, kind, rows, false, cursors);
  const start = memory.allocate(bytes);
  kernels.startRecords(keySizes, cursors, rows, start);
  for (const { vector, descending, nullsFirst } of keys)
    kernels.writeKeyCells(vector.values, vector.gaps, vector.kind, rows, descending, nullsFirst, cursors);
  for (const { values, gaps, kind } of vectors) kernels.writeCells(values, gaps, kind, rows, cursors);
  return { start, end: start + bytes, rows };
}

export function viewOf(memory: Memory, { start, end, rows }: Records): RowView {
  const entries = memory.allocate(ENTRY_BYTES * rows);
  return { entries, count: memory.kernels.indexRecords(start, end, entries) };
}

/** The spans point into the records, as do those of their `keys`. */
export function readRecords(
  memory: Memory,
  { entries, count }: RowView,
  kinds: readonly Kind[],
): Batch & { keys: Address } {
  const [cursors, keys] = [memory.allocate(4 * count), memory.allocate(8 * count)];
  memory.kernels.openRecords(entries, count, cursors, keys);
  const vectors = kinds.map((kind) => memory.vector(kind, count));
  for (const { kind, values, gaps } of vectors) memory.kernels.readCells(cursors, kind, count, values, gaps);
  return { rows: count, vectors, keys };
}
