// Remote bytes, fetched and kept in aligned chunks. Neighbouring chunks share a request.
import type { BlockPlace } from '../block.js';
import type { RemoteFile } from './protocol.js';
import { fetchRange } from './ranges.js';
import { type Queued, RequestQueue } from './request-queue.js';
import { Streaks } from './streaks.js';

const KIB = 1024;
const CHUNK_BYTES = 16 * KIB;
/** Opening takes this much from each end: the description and first strings, and the root and its trees. */
export const END_BYTES = 96 * KIB;
const MAX_CHUNKS = (64 * KIB * KIB) / CHUNK_BYTES;
const MAX_REQUEST_CHUNKS = (KIB * KIB) / CHUNK_BYTES;
/** Fetching across a gap of this many chunks is cheaper than another request. */
const MAX_GAP_CHUNKS = 2;
const MAX_EXTRA_CHUNKS = 16;
const IDLE_MS = 60_000;

interface Chunk {
  bytes?: Uint8Array;
  /** Until it has arrived. */
  request?: Queued & { done: Promise<void> };
  /** A reader announced it, so it says nothing of what may follow. */
  expected: boolean;
}

function numbersOf({ offset, length }: BlockPlace, { size }: RemoteFile): number[] {
  const first = Math.floor(Math.max(offset, 0) / CHUNK_BYTES);
  const end = Math.ceil(Math.min(offset + length, size) / CHUNK_BYTES);
  return Array.from({ length: Math.min(end - first, MAX_CHUNKS / 4) }, (_, index) => first + index);
}

const keyOf = (file: RemoteFile, number: number): string => `${number} ${file.id}`;

export class ChunkCache {
  /** The least recently used come first. */
  private readonly chunks = new Map<string, Chunk>();
  private readonly queue = new RequestQueue();
  private readonly streaks = new Streaks();
  private readonly idle = setTimeout(() => this.chunks.clear(), IDLE_MS);

  /** Takes a file's first bytes, and sends for its last. */
  begin(file: RemoteFile, start: Uint8Array): void {
    for (const number of numbersOf({ offset: 0, length: start.length }, file))
      this.keep(file, number, {
        bytes: start.subarray(number * CHUNK_BYTES, (number + 1) * CHUNK_BYTES),
        expected: true,
      });
    this.expect(file, [{ offset: file.size - END_BYTES, length: END_BYTES }]);
  }

  expect(file: RemoteFile, places: readonly BlockPlace[]): void {
    const numbers = [...new Set(places.flatMap((place) => numbersOf(place, file)))].sort((a, b) => a - b);
    for (const chunk of this.gather(file, numbers)) chunk.expected = true;
  }

  /** The bytes of `place`, and some that follow if they are here. */
  async read(file: RemoteFile, place: BlockPlace): Promise<Uint8Array[]> {
    const numbers = numbersOf(place, file);
    const chunks = this.gather(file, numbers);
    for (const { request } of chunks) if (request) this.queue.hurry(request);
    if (!chunks[0].expected) this.gather(file, numbersOf(this.streaks.foresee(file.id, place), file));
    await Promise.all(chunks.map(({ request }) => request?.done));
    for (let number = numbers[0] + chunks.length; chunks.length < numbers.length + MAX_EXTRA_CHUNKS; number++) {
      const next = this.chunks.get(keyOf(file, number));
      if (next?.bytes === undefined) break;
      chunks.push(next);
    }
    const pieces = chunks.map(({ bytes }) => bytes as Uint8Array);
    pieces[0] = pieces[0].subarray(place.offset % CHUNK_BYTES);
    this.streaks.advance(file.id, place.offset, (numbers[0] + chunks.length) * CHUNK_BYTES);
    return pieces;
  }

  /** The chunks with these ascending numbers. Those that are missing are sent for. */
  private gather(file: RemoteFile, numbers: readonly number[]): Chunk[] {
    const runs: { first: number; end: number }[] = [];
    for (const number of numbers.filter((other) => !this.chunks.has(keyOf(file, other)))) {
      const run = runs.at(-1);
      if (run && number - run.end <= MAX_GAP_CHUNKS && number - run.first < MAX_REQUEST_CHUNKS) run.end = number + 1;
      else runs.push({ first: number, end: number + 1 });
    }
    for (const { first, end } of runs) this.send(file, first, end);
    const chunks = numbers.map((number) => this.keep(file, number, this.chunks.get(keyOf(file, number)) as Chunk));
    if (this.chunks.size > MAX_CHUNKS) this.evict();
    return chunks;
  }

  private send(file: RemoteFile, first: number, end: number): void {
    const chunks = Array.from({ length: end - first }, (): Chunk => ({ expected: false }));
    let start: () => void;
    const done = new Promise<void>((resolve) => {
      start = resolve;
    }).then(async () => {
      const bytes = await fetchRange(file, first * CHUNK_BYTES, Math.min(end * CHUNK_BYTES, file.size));
      for (const [index, chunk] of chunks.entries()) {
        // A copy, since a view would keep the whole answer alive.
        chunk.bytes = new Uint8Array(bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES));
        chunk.request = undefined;
      }
    });
    // A failure is not kept, so a later read tries afresh.
    const forget = (): void => {
      for (const index of chunks.keys()) this.chunks.delete(keyOf(file, first + index));
    };
    const run = (): Promise<void> => {
      start();
      return done.catch(forget);
    };
    const request = { done, run };
    for (const [index, chunk] of chunks.entries()) this.keep(file, first + index, Object.assign(chunk, { request }));
    this.queue.add(request);
  }

  private keep(file: RemoteFile, number: number, chunk: Chunk): Chunk {
    const key = keyOf(file, number);
    this.chunks.delete(key);
    this.chunks.set(key, chunk);
    this.idle.refresh();
    return chunk;
  }

  private evict(): void {
    for (const key of this.chunks.keys()) {
      if (this.chunks.size <= 0.9 * MAX_CHUNKS) return;
      this.chunks.delete(key);
    }
  }
}
