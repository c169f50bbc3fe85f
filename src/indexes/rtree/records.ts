// Entries as records for the external sort, which kernels/assembly/order/records.ts draws.
//
//   key:   a part for each number that it sorts by: | its 64 bits, as 10 digits of 7 that are stored plus 1 | 00 |
//   line:  | length: u32 | for each column: | kinds, plus 16 if high differs from low: u8 | low: f64 | high: f64, if so | |
import { Arena } from '../../kernels/arena.js';
import { ENTRY_BYTES, type RowList, type RowView, sliceView, viewOfRecords } from '../../order/row-list.js';
import { type Sorted, sortViews } from '../../order/sorter.js';
import type { Workspace } from '../../order/workspace.js';
import { ALL_KINDS, type Entry, type Span } from './box.js';

export type Batches = Iterable<readonly Entry[]> | AsyncIterable<readonly Entry[]>;
export type SortKey = readonly ((entry: Entry) => number)[];

const RECORD_HEAD = 16;
const PART_BYTES = 11;
const SPAN_BYTES = 17;
const HAS_HIGH = 16;
const BATCH_ENTRIES = 512;

function writePart(view: DataView, at: number, value: number): void {
  view.setFloat64(at, value + 0);
  const flip = view.getInt32(at) >> 31;
  const upper = view.getInt32(at) ^ (flip | (1 << 31));
  const lower = view.getInt32(at + 4) ^ flip;
  for (let digit = 0, shift = 28; digit < 5; digit++, shift -= 7) {
    view.setUint8(at + digit, ((upper >>> shift) & 127) + 1);
    view.setUint8(at + digit + 5, ((lower >>> shift) & 127) + 1);
  }
  view.setUint8(at + PART_BYTES - 1, 0);
}

function writeRecords(arena: Arena, entries: readonly Entry[], key: SortKey): RowView {
  const keyBytes = PART_BYTES * key.length;
  const start = arena.allocate(entries.length * (RECORD_HEAD + keyBytes + 4 + SPAN_BYTES * entries[0].box.length));
  const view = new DataView(arena.heap.u8.buffer);
  let at = start;
  for (const entry of entries) {
    const record = at;
    at += RECORD_HEAD;
    for (const numberOf of key) {
      writePart(view, at, numberOf(entry));
      at += PART_BYTES;
    }
    view.setUint32(at, entry.length, true);
    at += 4;
    for (const { kinds, low, high } of entry.box) {
      view.setUint8(at, low === high ? kinds : kinds | HAS_HIGH);
      view.setFloat64(at + 1, low, true);
      view.setFloat64(at + 9, high, true);
      at += low === high ? SPAN_BYTES - 8 : SPAN_BYTES;
    }
    view.setUint32(record, at - record, true);
    view.setUint32(record + 4, keyBytes, true);
    view.setFloat64(record + 8, entry.pointer, true);
  }
  return viewOfRecords(arena, start, at);
}

function readRecords({ heap }: Workspace, { entries, count }: RowView): Entry[] {
  const view = new DataView(heap.u8.buffer);
  const found: Entry[] = [];
  for (let row = 0; row < count; row++) {
    const record = view.getUint32(entries + ENTRY_BYTES * row + 8, true);
    const line = record + RECORD_HEAD + view.getUint32(record + 4, true);
    const box: Span[] = [];
    for (let at = line + 4, end = record + view.getUint32(record, true); at < end; ) {
      const tag = view.getUint8(at);
      const low = view.getFloat64(at + 1, true);
      at += tag & HAS_HIGH ? SPAN_BYTES : SPAN_BYTES - 8;
      box.push({ kinds: tag & ALL_KINDS, low, high: view.getFloat64(at - 8, true) });
    }
    found.push({ box, pointer: view.getFloat64(record + 8, true), length: view.getUint32(line, true) });
  }
  return found;
}

/** Entries with equal keys keep their order. */
export function sortEntries(workspace: Workspace, batches: Batches, key: SortKey): Promise<Sorted> {
  const arena = new Arena(workspace.heap);
  async function* views(): AsyncGenerator<RowView> {
    for await (const entries of batches) {
      if (entries.length > 0) yield writeRecords(arena, entries, key);
      arena.release();
    }
  }
  return sortViews(workspace, views(), { part: 0, descending: false });
}

export function* batchesOf(workspace: Workspace, rows: RowList): Generator<Entry[]> {
  for (const view of rows.views()) {
    for (let from = 0; from < view.count; from += BATCH_ENTRIES)
      yield readRecords(workspace, sliceView(view, from, Math.min(from + BATCH_ENTRIES, view.count)));
  }
}
