import type { SpareBuffers } from '../../bytes/spare-buffers.js';
import { type Punctuation, usePunctuation } from '../../columns/punctuation.js';
import type { Heap } from '../../kernels/heap.js';
import type { ByteFeed } from '../byte-feed.js';

/** A longer record is cut in two, so that memory stays bounded. */
export const MAX_RECORD_BYTES = 32 * 1024 * 1024;

export interface Chunk {
  /** Whole records, in a buffer of their own. */
  bytes: Uint8Array;
  last: boolean;
  /** It ends inside a record that is too long. */
  cut: boolean;
}

/** Cuts the input into chunks of at most about `size` bytes, between records. `start` is what was read already. */
export async function* readChunks(
  heap: Heap,
  feed: ByteFeed,
  start: Uint8Array,
  dialect: Punctuation,
  size: number,
  spares?: SpareBuffers,
): AsyncGenerator<Chunk> {
  let capacity = Math.max(size, start.length);
  let buffer = heap.allocate(capacity);
  let filled = start.length;
  let ended = false;
  heap.u8.set(start, buffer);
  const copyOut = (length: number): Uint8Array => {
    const bytes = spares?.take(length) ?? new Uint8Array(length);
    bytes.set(heap.view(buffer, length));
    return bytes;
  };
  for (let wanted = size; ; ) {
    if (wanted > capacity) {
      const larger = heap.allocate(wanted);
      heap.u8.copyWithin(larger, buffer, buffer + filled);
      heap.release(buffer);
      [buffer, capacity] = [larger, wanted];
    }
    if (filled < wanted && !ended) {
      filled += await feed.read(heap.view(buffer + filled, wanted - filled));
      ended = filled < wanted;
    }
    if (ended && filled <= wanted) {
      if (filled > 0) yield { bytes: copyOut(filled), last: true, cut: false };
      return;
    }
    usePunctuation(heap.kernels, dialect);
    const atLimit = wanted >= MAX_RECORD_BYTES;
    const length = heap.kernels.findLastRecord(buffer, buffer + wanted, atLimit) - buffer;
    if (length === 0 && !atLimit) {
      wanted = Math.min(2 * wanted, MAX_RECORD_BYTES);
      continue;
    }
    const bytes = copyOut(length || wanted);
    heap.u8.copyWithin(buffer, buffer + bytes.length, buffer + filled);
    filled -= bytes.length;
    wanted = size;
    yield { bytes, last: false, cut: length === 0 };
  }
}
