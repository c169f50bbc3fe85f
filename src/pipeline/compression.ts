import { SpareBuffers } from '../bytes/spare-buffers.js';
import type { Evidence } from '../columns/evidence.js';
import { readChunks } from '../ingest/csv/chunks.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import type { CompressOptions } from '../types.js';
import type { EncoderPool, RowChunk } from './encode-chunks.js';
import type { PreparedInput } from './prepare-input.js';
import type { SortRequest } from './sorting/request.js';
import { type Encoder, type Write, type WrittenTable, writeTable } from './write-table.js';

/** A file, or all the parts of a dataset. */
export interface Written extends Omit<WrittenTable, 'file'> {
  rows: number;
  pages: number;
  bytes: number;
  originalBytes: number;
  /** The same, of the text as it is stored. */
  textBytes: number;
  evidence: Evidence[];
  parts?: number;
}

/** An input's rows, and the way to make a file of all or some of them. */
export interface Compression {
  encoder: Encoder;
  chunks: AsyncIterable<RowChunk>;
  write(encoder: Encoder, chunks: AsyncIterable<RowChunk>, write: Write): Promise<Written>;
}

export function startCompression(
  { description, start, segmentBytes, text, typed }: PreparedInput,
  { pool, threads, request }: { pool: EncoderPool; threads: number; request: SortRequest | undefined },
  options: CompressOptions,
): Compression {
  const arena = new Arena(new Heap());
  const spares = typed || request ? undefined : new SpareBuffers();
  const onProgress = (textBytes: number) => options.onProgress?.(text.originalLength(textBytes));
  return {
    encoder: { arena, description, typed, pool, threads, spares, onProgress, transcoding: text.decoding },
    chunks:
      typed?.[request ? 'textChunks' : 'chunks']() ??
      readChunks(arena.heap, text, start, description.dialect, segmentBytes, spares),
    async write(encoder, chunks, write) {
      const { file, ...rest } = request
        ? await (await import('./sorting/write-sorted.js')).writeSorted(
            { encoder, request, segmentBytes },
            chunks,
            write,
            options,
          )
        : await writeTable(encoder, { chunks }, write);
      const { rows, pages, bytes, evidence } = file;
      const { originalBytes } = encoder.transcoding?.() ?? file;
      return { ...rest, rows, pages, bytes, originalBytes, textBytes: file.originalBytes, evidence };
    },
  };
}
