import { Arena } from '../kernels/arena.js';
import type { Heap } from '../kernels/heap.js';
import { CUT } from '../page/packer.js';
import type { Strip } from './partition.js';
import { keyOf, partsOf, type RowView } from './row-list.js';

/** Rows in their new order. Moved lines may no longer show where they end, so each has its length. */
export interface SortedRows {
  bytes: Uint8Array;
  lengths: Uint32Array;
  numbers: BigInt64Array;
  /** For each row, whether a page may, or must, begin with it. */
  cuts: Uint8Array;
}

/** Small enough that a chunk can end close to its size, whatever the memory for sorting. */
const STEP_BYTES = 64 * 1024;

export function unpackRows(
  heap: Heap,
  { entries, count, bytes }: RowView & { bytes: number },
): Omit<SortedRows, 'cuts'> {
  return new Arena(heap).scoped((scratch) => {
    const [out, lengths, numbers] = [scratch.allocate(bytes), scratch.allocate(4 * count), scratch.allocate(8 * count)];
    const end = heap.kernels.unpackRecords(entries, count, out, lengths, numbers);
    return {
      bytes: heap.copyOut(out, end - out),
      lengths: heap.u32.slice(lengths / 4, lengths / 4 + count),
      numbers: heap.i64.slice(numbers / 8, numbers / 8 + count),
    };
  });
}

function joined<Items extends Uint8Array | Uint32Array | BigInt64Array>(
  Type: new (buffer: ArrayBuffer) => Items,
  parts: readonly Items[],
): Items {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), at);
    at += part.byteLength;
  }
  return new Type(bytes.buffer);
}

function concat(parts: readonly SortedRows[]): SortedRows {
  return {
    bytes: joined<Uint8Array>(
      Uint8Array,
      parts.map((part) => part.bytes),
    ),
    lengths: joined<Uint32Array>(
      Uint32Array,
      parts.map((part) => part.lengths),
    ),
    numbers: joined<BigInt64Array>(
      BigInt64Array,
      parts.map((part) => part.numbers),
    ),
    cuts: joined<Uint8Array>(
      Uint8Array,
      parts.map((part) => part.cuts),
    ),
  };
}

function slice(rows: SortedRows, from: number, to: number, start: number, end: number): SortedRows {
  return {
    bytes: rows.bytes.subarray(start, end),
    lengths: rows.lengths.subarray(from, to),
    numbers: rows.numbers.subarray(from, to),
    cuts: rows.cuts.subarray(from, to),
  };
}

function* stepsOf(heap: Heap, { rows, startsPage, cutPart }: Strip): Generator<SortedRows> {
  let previous: string | undefined;
  for (const view of rows.views()) {
    for (const part of partsOf(heap, view, STEP_BYTES)) {
      const cuts = new Uint8Array(part.count).fill(CUT.may);
      if (cutPart !== undefined) {
        const flags = heap.allocate(part.count);
        heap.kernels.markKeyChanges(part.entries, part.count, cutPart, flags);
        cuts.set(heap.view(flags, part.count));
        heap.release(flags);
        cuts[0] = previous === keyOf(heap, part, 0, cutPart) ? CUT.avoid : CUT.may;
      }
      if (previous === undefined && startsPage) cuts[0] = CUT.must;
      previous = cutPart === undefined ? '' : keyOf(heap, part, part.count - 1, cutPart);
      yield { ...unpackRows(heap, part), cuts };
    }
  }
}

/** Groups the strips' rows into chunks of about `size` bytes. The cuts depend on the rows alone. */
export async function* sortedChunks(
  heap: Heap,
  strips: AsyncIterable<Strip>,
  size: number,
): AsyncGenerator<SortedRows & { last: boolean }> {
  let held: SortedRows[] = [];
  let heldBytes = 0;
  for await (const strip of strips) {
    for (const step of stepsOf(heap, strip)) {
      if (heldBytes + step.bytes.length < size) {
        held.push(step);
        heldBytes += step.bytes.length;
        continue;
      }
      let [from, start] = [0, 0];
      for (let row = 0, at = 0; row < step.lengths.length; heldBytes += step.lengths[row], at += step.lengths[row++]) {
        if (heldBytes < size || (step.cuts[row] === CUT.avoid && heldBytes < 1.25 * size)) continue;
        yield { ...concat([...held, slice(step, from, row, start, at)]), last: false };
        [held, heldBytes, from, start] = [[], 0, row, at];
      }
      held.push(slice(step, from, step.lengths.length, start, step.bytes.length));
    }
  }
  if (held.length > 0) yield { ...concat(held), last: true };
}
