import { setImmediate as nextTurn } from 'node:timers/promises';
import { FrcError } from '../errors.js';
import { threadCount } from '../pipeline/thread-count.js';
import { BY } from '../store/file-reader.js';
import type { ExtractOptions } from '../types.js';
import type { Cursor } from './cursor.js';
import { createRenderer, type OutputStyle, type RenderJob, renderJob } from './render.js';
import type { Rendered, RenderSetup } from './render-worker.js';
import { type RowRange, selectRows } from './selection.js';

const FORMATS: readonly unknown[] = ['csv', 'tsv', 'jsonl', undefined];
/** Below this much input, starting threads takes longer than they save. */
const THREADED_BYTES = 12 * 1024 * 1024;
/** Bounds what a thread holds, when the output is much larger than the input. */
const MAX_JOB_CELLS = 2_000_000;

function* listJobs({ file, columns }: Cursor, output: OutputStyle, { start, end }: RowRange): Generator<RenderJob> {
  if (output.format === 'original') {
    for (let number = 0; number < file.directories.totals[BY.segment]; number++) yield number;
    return;
  }
  const maxRows = Math.ceil(MAX_JOB_CELLS / (output.columns ?? columns).length);
  for (let row = start; row < end; ) {
    const { starts, weights } = file.directories.find(BY.row, row);
    const stop = Math.min(end, row + maxRows, starts[BY.row] + weights[BY.row]);
    yield { start: row, end: stop };
    row = stop;
  }
}

async function* renderOnThreads(
  cursor: Cursor,
  setup: RenderSetup,
  jobs: Iterable<RenderJob>,
  threads: number,
): AsyncGenerator<Uint8Array> {
  const { inOrder, WorkerPool } = await import('../pipeline/threads.js');
  const pool = new WorkerPool<RenderJob, Rendered>(new URL('./render-worker.js', import.meta.url), threads, setup);
  try {
    for await (const { chunks, pagesRead, bytesRead } of inOrder(jobs, threads + 2, (job) => pool.run(job, []))) {
      cursor.file.pages.pagesRead += pagesRead;
      cursor.file.blocks.bytesRead += bytesRead;
      yield* chunks;
    }
  } finally {
    await pool.close();
  }
}

/** `columns` are the places of the selected columns. */
export async function* extract(
  cursor: Cursor,
  options: ExtractOptions,
  columns: number[] | undefined,
): AsyncGenerator<Uint8Array> {
  const { file } = cursor;
  const { format, header, rows, pages } = options;
  if (!FORMATS.includes(format)) throw new FrcError('usage', `the format must be csv, tsv or jsonl, not ${format}`);
  const threads = threadCount(options.threads);
  const range = selectRows(cursor, options);
  const untouched = [columns, rows, pages, header].every((option) => option === undefined);
  const output: OutputStyle = {
    format: format ?? (untouched ? 'original' : 'source'),
    columns,
    header: header ?? file.description.names.length > 0,
  };
  const renderer = createRenderer(cursor, output);
  if (renderer.head.length > 0) yield new Uint8Array(renderer.head);

  const jobs = listJobs(cursor, output, range);
  const { name, file: local } = file.blocks.source;
  const bytes = (file.originalBytes * (range.end - range.start)) / file.directories.totals[BY.row];
  if (threads > 1 && local && bytes >= THREADED_BYTES) {
    yield* renderOnThreads(cursor, { descriptor: local.descriptor, name, output }, jobs, threads);
    return;
  }
  for (const job of jobs) {
    yield* renderJob(cursor, renderer, job);
    if (bytes >= THREADED_BYTES) await nextTurn();
  }
}
