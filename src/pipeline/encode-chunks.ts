import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Chunk } from '../ingest/csv/chunks.js';
import { Heap } from '../kernels/heap.js';
import { DimensionRegistry, type SegmentGrant } from './dimension-registry.js';
import type { ChunkJob, EncodedChunk, GrantRequest } from './encode-chunk.js';
import { type Ask, inOrder, WorkerPool } from './threads.js';

export type EncoderPool = WorkerPool<ChunkJob, EncodedChunk, GrantRequest, SegmentGrant>;

export interface RowChunk extends Chunk, Pick<ChunkJob, 'sorted' | 'plain'> {
  /** Known for Arrow and Parquet. */
  rows?: number;
  /** What `plain` would take as text, at a guess. */
  textBytes?: number;
}

export function createEncoderPool(threads: number): EncoderPool {
  return new WorkerPool(new URL('./encode-worker.js', import.meta.url), threads);
}

function buffersOf({ bytes, sorted, plain }: ChunkJob): ArrayBuffer[] {
  const typed = plain?.columns.flatMap((column) => [column.valid, column.bytes, column.offsets]) ?? [];
  return [bytes, sorted?.lengths, sorted?.cuts, sorted?.numbers, ...typed].flatMap((part) =>
    part ? [part.buffer as ArrayBuffer] : [],
  );
}

/** Encodes chunks side by side, but grants them their codes strictly in turn. A lone chunk needs no thread. */
export function encodeChunks(
  chunks: AsyncIterable<RowChunk> | Iterable<RowChunk>,
  settings: Omit<ChunkJob, 'bytes' | 'alone'>,
  pool: EncoderPool,
  threads: number,
): AsyncGenerator<EncodedChunk & { cut: boolean }> {
  const registry = new DimensionRegistry();
  let previousTurn: Promise<void> | undefined;
  let heap: Heap | undefined;
  return inOrder(chunks, threads === 1 ? 1 : threads + 1, async ({ bytes, sorted, plain, last, cut }) => {
    const job = { ...settings, bytes, sorted, plain, alone: last && previousTurn === undefined };
    const turn = previousTurn;
    let passTurn: () => void;
    previousTurn = new Promise((resolve) => {
      passTurn = resolve;
    });
    const answer: Ask<GrantRequest, SegmentGrant> = async (request) => {
      await turn;
      const grant = registry.grant(request.wishes);
      if (request.last) passTurn();
      return grant;
    };
    if (threads > 1 && !job.alone) return { ...(await pool.run(job, buffersOf(job), answer)), cut };
    const { encodeChunk } = await import('./encode-chunk.js');
    // Lets signals and timers through between chunks.
    await nextTurn();
    heap ??= new Heap();
    return { ...(await encodeChunk(heap, job, answer)), cut };
  });
}
