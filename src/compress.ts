import { readChunks } from './ingest/csv/chunks.js';
import { openInput } from './ingest/input.js';
import { Arena } from './kernels/arena.js';
import { Heap } from './kernels/heap.js';
import { squeeze } from './page/squeeze.js';
import { createEncoderPool, encodeChunks } from './pipeline/encode-chunks.js';
import { listNotices } from './pipeline/notices.js';
import { checkSettings, prepare, type Settings } from './pipeline/prepare.js';
import { threadCount } from './pipeline/thread-count.js';
import { FileWriter } from './store/file-writer.js';
import { writeOutput } from './store/output.js';
import type { CompressOptions, CompressResult } from './types.js';

/** An input of this size has several segments, whatever it holds. */
const CERTAINLY_LARGE_BYTES = 8.5 * 1024 * 1024;

/**
 * Compresses delimited text, plain or gzipped, from a path, bytes or a stream. A file appears at `output` only
 * once it is complete, with the permissions of the input; a stream is left open.
 */
export async function compress(
  source: string | Uint8Array | AsyncIterable<Uint8Array>,
  output: string | NodeJS.WritableStream,
  options: CompressOptions = {},
): Promise<CompressResult> {
  const settings: Settings = options;
  checkSettings(settings);
  const threads = threadCount(options.threads);
  const input = await openInput(source);
  const pool = createEncoderPool(threads);
  try {
    return await writeOutput(
      output,
      { overwrite: options.overwrite, signal: options.signal, mode: input.mode },
      async (write) => {
        if (threads > 1) pool.warmUp(2 * Math.floor((input.size ?? 0) / CERTAINLY_LARGE_BYTES));
        const { description, start, segmentBytes } = await prepare(input, settings);
        const { dialect, level, pageSize } = description;
        const arena = new Arena(new Heap());
        const file = new FileWriter(write, (bytes) => squeeze(arena, bytes, { level: 'default' }));
        await file.begin(description);
        const seen = { invalidUtf8: false, overflowed: false, cut: false };
        const chunks = readChunks(arena.heap, input, start, dialect, segmentBytes);
        for await (const chunk of encodeChunks(chunks, { dialect, level, pageSize }, pool, threads)) {
          for (const segment of chunk.segments) await file.add(segment);
          seen.invalidUtf8 ||= !chunk.validUtf8;
          seen.overflowed ||= chunk.overflowed;
          seen.cut ||= chunk.cut;
          options.onProgress?.(file.originalBytes);
        }
        await file.finish();
        const { rows, pages, bytes, originalBytes } = file;
        return { rows, pages, bytes, originalBytes, notices: listNotices(description, file.evidence, seen) };
      },
    );
  } finally {
    await Promise.all([pool.close(), input.close()]);
  }
}
