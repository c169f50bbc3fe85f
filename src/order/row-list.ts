// Lists of records, as kernels/assembly/order/records.ts draws them.
import type { Arena } from '../kernels/arena.js';
import type { Address, Heap } from '../kernels/heap.js';

export const ENTRY_BYTES = 16;

/** Consecutive rows in memory. */
export interface RowView {
  entries: Address;
  count: number;
}

export interface RowList {
  readonly count: number;
  /** Set when all the rows are in memory. */
  readonly whole?: RowView;
  /** Each view lasts until the next is asked for, or another row of the same file. */
  views(): Iterable<RowView>;
  slice(from: number, to: number): RowList;
}

export function memoryRows(view: RowView): RowList {
  return {
    count: view.count,
    whole: view,
    views: () => [view],
    slice: (from, to) => memoryRows(sliceView(view, from, to)),
  };
}

export function sliceView({ entries }: RowView, from: number, to: number): RowView {
  return { entries: entries + ENTRY_BYTES * from, count: to - from };
}

export function viewOfRecords(arena: Arena, start: Address, end: Address): RowView {
  const entries = arena.allocate(ENTRY_BYTES * arena.kernels.indexRecords(start, end, 0));
  return { entries, count: arena.kernels.indexRecords(start, end, entries) };
}

/** Cuts a view into parts that each just reach `limit` bytes of records. */
export function* partsOf(heap: Heap, view: RowView, limit: number): Generator<RowView & { bytes: number }> {
  for (let from = 0; from < view.count; ) {
    const total = heap.allocate(4);
    const count = heap.kernels.measureRecords(view.entries + ENTRY_BYTES * from, view.count - from, limit, total);
    const bytes = heap.u32[total / 4];
    heap.release(total);
    yield { ...sliceView(view, from, from + count), bytes };
    from += count;
  }
}

/** The lines end to end, with their lengths (u32) and their rows' numbers (i64). */
export function unpackRows(
  arena: Arena,
  { entries, count, bytes }: RowView & { bytes: number },
): Record<'start' | 'end' | 'lengths' | 'numbers', Address> {
  const [start, lengths, numbers] = [arena.allocate(bytes), arena.allocate(4 * count), arena.allocate(8 * count)];
  return { start, end: arena.kernels.unpackRecords(entries, count, start, lengths, numbers), lengths, numbers };
}

/** The parts of a row's key from `first` up to `end` or to the last, with a character for each byte. */
export function keyOf(heap: Heap, { entries }: RowView, index: number, first: number, end?: number): string {
  const { kernels } = heap;
  const record = heap.u32[(entries + ENTRY_BYTES * index) / 4 + 2];
  return heap.u8.toString(
    'latin1',
    kernels.partStart(record, first),
    end === undefined ? kernels.keyEnd(record) : kernels.partStart(record, end),
  );
}
