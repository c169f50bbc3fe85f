// Sorts a table's keys, on disk if need be.
import { Arena } from '../kernels/arena.js';
import { ENTRY_BYTES, partsOf, type RowView, viewOfRecords } from '../order/row-list.js';
import { sortViews } from '../order/sorter.js';
import type { Workspace } from '../order/workspace.js';
import type { PartVector } from './key-part.js';
import type { KeyedRows } from './kind.js';

/** Rows with their whole keys, each the parts end to end. It owns its arrays. */
export interface Entries {
  keys: PartVector;
  ids: Float64Array;
}

/** As kernels/assembly/order/records.ts draws a record. Its key ends with the id, which settles ties. */
const RECORD_HEAD = 16;
const ID_BYTES = 8;
const BATCH_BYTES = 256 * 1024;

function writeRecords(arena: Arena, { ids, columns }: KeyedRows): RowView {
  const keyBytes = columns.reduce((sum, { offsets }) => sum + offsets[ids.length] - offsets[0], 0);
  const start = arena.allocate(keyBytes + (RECORD_HEAD + ID_BYTES) * ids.length);
  const { u8 } = arena.heap;
  const view = new DataView(u8.buffer);
  let at = start;
  for (let row = 0; row < ids.length; row++) {
    const record = at;
    at += RECORD_HEAD;
    for (const { bytes, offsets } of columns)
      for (let from = offsets[row]; from < offsets[row + 1]; from++) u8[at++] = bytes[from];
    view.setUint32(at, ids[row] / 2 ** 32);
    view.setUint32(at + 4, ids[row]);
    at += ID_BYTES;
    view.setUint32(record, at - record, true);
    view.setUint32(record + 4, at - record - RECORD_HEAD, true);
    view.setFloat64(record + 8, ids[row], true);
  }
  return viewOfRecords(arena, start, at);
}

function readRecords({ heap }: Workspace, { entries, count, bytes: total }: RowView & { bytes: number }): Entries {
  const { u8, u32 } = heap;
  const view = new DataView(u8.buffer);
  const bytes = Buffer.allocUnsafe(total - (RECORD_HEAD + ID_BYTES) * count);
  const [offsets, ids] = [new Uint32Array(count + 1), new Float64Array(count)];
  for (let row = 0, at = 0; row < count; row++) {
    const record = u32[(entries + ENTRY_BYTES * row) / 4 + 2];
    const end = record + view.getUint32(record, true) - ID_BYTES;
    for (let from = record + RECORD_HEAD; from < end; from++) bytes[at++] = u8[from];
    offsets[row + 1] = at;
    ids[row] = view.getFloat64(record + 8, true);
  }
  return { keys: { bytes, offsets }, ids };
}

/** Ascending by key, and then by id. */
export async function* sortedEntries(workspace: Workspace, rows: Iterable<KeyedRows>): AsyncGenerator<Entries> {
  const arena = new Arena(workspace.heap);
  function* views(): Generator<RowView> {
    for (const batch of rows) {
      yield writeRecords(arena, batch);
      arena.release();
    }
  }
  const sorted = await sortViews(workspace, views(), { part: 0, descending: false });
  try {
    for (const view of sorted.rows.views()) {
      for (const part of partsOf(workspace.heap, view, BATCH_BYTES)) yield readRecords(workspace, part);
      await workspace.pause();
    }
  } finally {
    sorted.release();
  }
}
