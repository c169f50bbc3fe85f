import { FrcError } from './errors.js';
import { columnNames } from './ingest/column-names.js';
import { openInput } from './ingest/input.js';
import { describeOrder } from './order/key-names.js';
import { type Compression, startCompression, type Written } from './pipeline/compression.js';
import { createEncoderPool } from './pipeline/encode-chunks.js';
import { listNotices } from './pipeline/notices.js';
import { checkSettings, type Settings } from './pipeline/prepare.js';
import { type PreparedInput, prepareInput } from './pipeline/prepare-input.js';
import { sortRequest } from './pipeline/sorting/request.js';
import { threadCount } from './pipeline/thread-count.js';
import { writeOutput } from './store/output.js';
import type { CompressOptions, CompressResult } from './types.js';

/** An input of this size has several segments, whatever it holds. */
const CERTAINLY_LARGE_BYTES = 8.5 * 1024 * 1024;

function report({ description, doubts, text }: PreparedInput, written: Written): CompressResult {
  const { rows, pages, bytes, originalBytes, order, evidence, seen, choice, parts } = written;
  const notices = [
    ...(doubts ? listNotices(description, evidence, seen, doubts, text.decoding()) : []),
    ...(choice ? [choice] : []),
  ];
  const ordering = describeOrder(order, columnNames(description.names, evidence.length));
  return { rows, pages, bytes, originalBytes, ...ordering, notices, ...(parts && { parts }) };
}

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
  const { partSize } = options;
  if (partSize !== undefined && typeof output !== 'string')
    throw new FrcError('usage', 'parts are written to a folder, not to a stream; name one');
  const request = sortRequest(options);
  const threads = threadCount(options.threads);
  const input = await openInput(source);
  const pool = createEncoderPool(threads);
  const run = async (write: (job: Compression) => Promise<Written>): Promise<CompressResult> => {
    if (threads > 1) pool.warmUp(2 * Math.floor((input.size ?? 0) / CERTAINLY_LARGE_BYTES));
    const prepared = await prepareInput(input, settings, request?.discard);
    const written = await write(startCompression(prepared, { pool, threads, request }, options));
    // The threads end while the file is synced.
    void pool.close();
    return report(prepared, written);
  };
  const target = { overwrite: options.overwrite, signal: options.signal, mode: input.mode };
  try {
    if (partSize === undefined || typeof output !== 'string')
      return await writeOutput(output, target, (write) => run((job) => job.write(job.encoder, job.chunks, write)));
    const [{ writeFolder }, { writeParts }] = await Promise.all([
      import('./store/folder-output.js'),
      import('./pipeline/parts/write-parts.js'),
    ]);
    return await writeFolder(output, target, (folder) =>
      run((job) => writeParts(job, folder, { ...target, partSize })),
    );
  } finally {
    await Promise.all([pool.close(), input.close()]);
  }
}
