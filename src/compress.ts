import { columnNames } from './ingest/column-names.js';
import { readChunks } from './ingest/csv/chunks.js';
import { openInput } from './ingest/input.js';
import { Arena } from './kernels/arena.js';
import { Heap } from './kernels/heap.js';
import { describeOrder } from './order/key-names.js';
import { createEncoderPool } from './pipeline/encode-chunks.js';
import { listNotices } from './pipeline/notices.js';
import { checkSettings, type Settings } from './pipeline/prepare.js';
import { prepareInput } from './pipeline/prepare-input.js';
import { sortRequest } from './pipeline/sorting/request.js';
import { threadCount } from './pipeline/thread-count.js';
import { writeTable } from './pipeline/write-table.js';
import { writeOutput } from './store/output.js';
import type { CompressOptions, CompressResult } from './types.js';

/** An input of this size has several segments, whatever it holds. */
const CERTAINLY_LARGE_BYTES = 8.5 * 1024 * 1024;

/**
 * Compresses delimited text, Arrow or Parquet, plain, gzipped or in zstd, from a path, bytes or a stream. A file
 * appears at `output` only once it is complete, with the permissions of the input; a stream is left open.
 */
export async function compress(
  source: string | Uint8Array | AsyncIterable<Uint8Array>,
  output: string | NodeJS.WritableStream,
  options: CompressOptions = {},
): Promise<CompressResult> {
  const settings: Settings = options;
  checkSettings(settings);
  const request = sortRequest(options);
  const threads = threadCount(options.threads);
  const input = await openInput(source);
  const pool = createEncoderPool(threads);
  try {
    return await writeOutput(
      output,
      { overwrite: options.overwrite, signal: options.signal, mode: input.mode },
      async (write) => {
        if (threads > 1) pool.warmUp(2 * Math.floor((input.size ?? 0) / CERTAINLY_LARGE_BYTES));
        const { description, start, segmentBytes, doubts, text, typed } = await prepareInput(
          input,
          settings,
          request?.discard,
        );
        const arena = new Arena(new Heap());
        const onProgress = (textBytes: number) => options.onProgress?.(text.originalLength(textBytes));
        const encoder = { arena, description, typed, pool, threads, onProgress, transcoding: text.decoding };
        const chunks =
          typed?.[request ? 'textChunks' : 'chunks']() ??
          readChunks(arena.heap, text, start, description.dialect, segmentBytes);
        const { file, order, seen, choice } = request
          ? await (await import('./pipeline/sorting/write-sorted.js')).writeSorted(
              { encoder, request, segmentBytes },
              chunks,
              write,
              options,
            )
          : await writeTable(encoder, { chunks }, write);
        const { rows, pages, bytes, evidence } = file;
        const { originalBytes } = text.decoding() ?? file;
        const notices = [
          ...(doubts ? listNotices(description, evidence, seen, doubts, text.decoding()) : []),
          ...(choice ? [choice] : []),
        ];
        return {
          rows,
          pages,
          bytes,
          originalBytes,
          ...describeOrder(order, columnNames(description.names, evidence.length)),
          notices,
        };
      },
    );
  } finally {
    await Promise.all([pool.close(), input.close()]);
  }
}
