import type { FileHandle } from 'node:fs/promises';
import { FrcError } from '../errors.js';

// One read call takes a length that fits an int32.
const MAX_READ = 1 << 30;

/** Bytes read once, from front to back. */
export interface ByteFeed {
  /** Fills `target`, unless the bytes end first. Returns how many it wrote. */
  read(target: Uint8Array): Promise<number>;
  close(): Promise<void>;
}

export function fileFeed(file: FileHandle): ByteFeed {
  let ended = false;
  return {
    async read(target) {
      let filled = 0;
      while (filled < target.length && !ended) {
        const { bytesRead } = await file.read(target, filled, Math.min(target.length - filled, MAX_READ), null);
        ended = bytesRead === 0;
        filled += bytesRead;
      }
      return filled;
    },
    close: () => file.close(),
  };
}

export function chunkFeed(chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>): ByteFeed {
  let rest: Uint8Array = new Uint8Array(0);
  let waiting = false;
  return {
    async read(target) {
      let filled = 0;
      while (filled < target.length) {
        if (rest.length === 0) {
          waiting = true;
          const next = await chunks.next();
          waiting = false;
          if (next.done) break;
          if (!ArrayBuffer.isView(next.value))
            throw new FrcError('usage', 'the input stream must give bytes, not text');
          rest = next.value;
        }
        const taken = rest.subarray(0, target.length - filled);
        target.set(taken, filled);
        filled += taken.length;
        rest = rest.subarray(taken.length);
      }
      return filled;
    },
    async close() {
      const closed = Promise.resolve(chunks.return?.()).catch(() => {});
      // A generator returns only after its pending chunk, which a stalled pipe never gives.
      if (!waiting) await closed;
    },
  };
}

/** The `chunks` that are made from `source`, which closes with them. */
export function unpackedFeed(source: ByteFeed, chunks: AsyncIterator<Uint8Array>): ByteFeed {
  const unpacked = chunkFeed(chunks);
  return {
    read: unpacked.read,
    async close() {
      await unpacked.close();
      await source.close();
    },
  };
}

/** Gives `head`, and then the rest of `source`. */
export function prepend(head: Uint8Array, source: ByteFeed): ByteFeed {
  let unread = head;
  const read = async (target: Uint8Array) => {
    const taken = unread.subarray(0, target.length);
    target.set(taken);
    unread = unread.subarray(taken.length);
    return taken.length + (await source.read(target.subarray(taken.length)));
  };
  return { read, close: () => source.close() };
}

/** Looks at the first `count` bytes. The returned feed starts with them again. */
export async function peek(source: ByteFeed, count: number): Promise<{ head: Uint8Array; feed: ByteFeed }> {
  const buffer = new Uint8Array(count);
  const head = buffer.subarray(0, await source.read(buffer));
  return { head, feed: prepend(head, source) };
}
