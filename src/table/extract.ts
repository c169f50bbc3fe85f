import { setImmediate as nextTurn } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { SpareBuffers } from '../bytes/spare-buffers.js';
import { checkStored, FrcError } from '../errors.js';
import { checkMemory } from '../order/memory.js';
import { threadCount } from '../pipeline/thread-count.js';
import { BY, isAsCompressed } from '../store/file-reader.js';
import { everySegment, readingAhead } from '../store/read-ahead.js';
import type { ExtractOptions, TypedFormat } from '../types.js';
import type { Cursor } from './cursor.js';
import { createRenderer, jobRenderer, type OutputStyle, type RenderJob } from './render.js';
import type { Rendered, RenderOrder, RenderSetup } from './render-worker.js';
import { RowReader } from './row-reader.js';
import type { RowChoice, RowRange } from './selection.js';

const FORMATS: readonly unknown[] = ['csv', 'tsv', 'jsonl', 'arrow', 'arrow-stream', 'parquet'];
/** Below this much input, starting threads takes longer than they save. */
const THREADED_BYTES = 24 * 1024 * 1024;
/** Bounds what a thread holds, when the output is much larger than the input. */
const MAX_JOB_CELLS = 2_000_000;

/** An option that lets each chunk overwrite the one before. A symbol, so that no user's options have it by chance. */
export const REUSE_CHUNKS = Symbol('reuse chunks');

/** A job stays within one segment, so that only one thread reads its header. */
function* listJobs({ file, columns }: Cursor, output: OutputStyle, ranges: readonly RowRange[]): Generator<RenderJob> {
  if (output.format === 'original' && !output.numbered) return yield* everySegment(file);
  const maxRows = Math.ceil(MAX_JOB_CELLS / (output.columns ?? columns).length);
  let job: RowRange[] = [];
  let limit = 0;
  for (const { start, end } of readingAhead(file, ranges)) {
    for (let row = start; row < end; row = Math.min(end, limit)) {
      if (row >= limit) {
        if (job.length > 0) yield job;
        const { starts, weights } = file.directories.find(BY.row, row);
        [job, limit] = [[], Math.min(row + maxRows, starts[BY.row] + weights[BY.row])];
      }
      job.push({ start: row, end: Math.min(end, limit) });
    }
  }
  if (job.length > 0) yield job;
}

function* lending(chunks: Iterable<Uint8Array>, spares: SpareBuffers | undefined): Generator<Uint8Array> {
  for (const chunk of chunks) {
    yield chunk;
    spares?.keep(chunk.buffer);
  }
}

async function* renderOnThreads(
  cursor: Cursor,
  setup: RenderSetup,
  jobs: Iterable<RenderJob>,
  threads: number,
  spares: SpareBuffers | undefined,
): AsyncGenerator<Uint8Array> {
  const { inOrder, WorkerPool } = await import('../pipeline/threads.js');
  const pool = new WorkerPool<RenderOrder, Rendered>(new URL('./render-worker.js', import.meta.url), threads, setup);
  const run = (job: RenderJob): Promise<Rendered> => {
    const spare = spares?.release();
    return pool.run({ job, spare }, spare ? [spare] : []);
  };
  let idle = false;
  try {
    for await (const { chunks, pagesRead, bytesRead } of inOrder(jobs, threads + 2, run)) {
      cursor.file.pages.pagesRead += pagesRead;
      cursor.file.blocks.bytesRead += bytesRead;
      yield* lending(chunks, spares);
    }
    idle = true;
  } finally {
    const closed = pool.close();
    // A thread that is still at work reads the file, which the caller may close next.
    if (!idle) await closed;
  }
}

async function* renderStored(
  cursor: Cursor,
  reader: RowReader,
  { stored, test }: RowChoice,
  output: OutputStyle,
  threads: number,
): AsyncGenerator<Uint8Array> {
  const { file } = cursor;
  const ranges = reader.candidates(stored);
  const jobs = listJobs(cursor, output, ranges);
  const rows = Math.min(
    ranges.reduce((sum, { start, end }) => sum + end - start, 0),
    test.numbers ? test.numbers.end - test.numbers.start : Infinity,
  );
  const large = (file.originalBytes * rows) / file.directories.totals[BY.row] >= THREADED_BYTES;
  const handle = cursor.share();
  const spares = output.reuse ? new SpareBuffers() : undefined;
  if (threads > 1 && handle && large) {
    yield* renderOnThreads(cursor, { handle, output, test }, jobs, threads, spares);
    return;
  }
  const render = jobRenderer(cursor, reader, output, spares);
  for (const job of jobs) {
    yield* lending(render(job), spares);
    if (large) await nextTurn();
  }
}

/** Puts a sorted file's first blank lines before its restored rows, and checks the whole against its checksum. */
async function* asOriginal({ file }: Cursor, lines: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const lead =
    file.directories.totals[BY.segment] > 0 ? file.contents(file.segment(BY.segment, 0)).head.lead : undefined;
  let crc = lead ? crc32(lead) : 0;
  if (lead?.length) yield new Uint8Array(lead);
  for await (const chunk of lines) {
    crc = crc32(chunk, crc);
    yield chunk;
  }
  checkStored(
    crc === file.order.crc || file.root.edits !== undefined,
    'its rows do not go back into the order that was compressed',
  );
}

/** The format to write, if it is not the rows' own spelling. `own` is that of an original with types. */
export function checkOutput(options: ExtractOptions, own: TypedFormat | undefined): ExtractOptions['format'] {
  const { header, memory, escapeFormulas } = options;
  const format = options.format ?? (header === undefined && !escapeFormulas ? own : undefined);
  if (format !== undefined && !FORMATS.includes(format))
    throw new FrcError('usage', `the format must be one of ${FORMATS.join(', ')}, not ${format}`);
  if (escapeFormulas && format !== undefined && format !== 'csv' && format !== 'tsv')
    throw new FrcError('usage', `formulas are escaped in csv and tsv, not in ${format}`);
  checkMemory(memory);
  return format;
}

export function isTyped(format: ExtractOptions['format']): format is TypedFormat {
  return format === 'arrow' || format === 'arrow-stream' || format === 'parquet';
}

export function isUntouched({
  columns,
  rows,
  pages,
  header,
  where,
  parameters,
  key,
  escapeFormulas,
}: ExtractOptions): boolean {
  return (
    !escapeFormulas && [columns, rows, pages, header, where, parameters, key].every((option) => option === undefined)
  );
}

/** `columns` are the places of the selected columns. */
export async function* extract(
  cursor: Cursor,
  options: ExtractOptions & { [REUSE_CHUNKS]?: boolean },
  choice: RowChoice,
  columns: number[] | undefined,
): AsyncGenerator<Uint8Array> {
  const { file } = cursor;
  const { header, memory, escapeFormulas } = options;
  const format = checkOutput(options, file.description.typed?.format);
  const threads = threadCount(options.threads);
  if (isTyped(format))
    return yield* (await import('./extract-typed.js')).extractTyped(cursor, format, choice, columns, memory);
  const output: OutputStyle = {
    format: format ?? (isUntouched(options) ? 'original' : 'source'),
    columns,
    header: header ?? file.description.names.length > 0,
    numbered: choice.reorder,
    escapeFormulas,
  };
  output.reuse = options[REUSE_CHUNKS] && output.format === 'original' && !choice.reorder && !file.transcoding;
  const text = renderAll(cursor, choice, output, threads, memory);
  if (output.format !== 'original' || file.transcoding === undefined) return yield* text;
  const { inOriginalEncoding } = await import('../export/original-encoding.js');
  yield* inOriginalEncoding(text, file.transcoding, isAsCompressed(file));
}

/** All the file's text, as UTF-8 if it was transcoded, and as CSV if it came with types. */
export function storedText(cursor: Cursor, threads: number, memory: number | undefined): AsyncGenerator<Uint8Array> {
  const { rowCount, order, description } = cursor.file;
  const choice = { stored: { start: 0, end: rowCount }, test: {}, reorder: order.numbered };
  const output = { columns: undefined, header: true, numbered: order.numbered };
  return renderAll(cursor, choice, { ...output, format: description.typed ? 'source' : 'original' }, threads, memory);
}

async function* renderAll(
  cursor: Cursor,
  choice: RowChoice,
  output: OutputStyle,
  threads: number,
  memory: number | undefined,
): AsyncGenerator<Uint8Array> {
  const reader = await RowReader.open(cursor, choice.test);
  try {
    const { head } = createRenderer(cursor, output);
    if (head.length > 0) yield new Uint8Array(head);
    const stored = renderStored(cursor, reader, choice, output, threads);
    const lines = choice.reorder ? (await import('../order/restore.js')).restoreOrder(stored, memory) : stored;
    yield* choice.reorder && output.format === 'original' ? asOriginal(cursor, lines) : lines;
  } finally {
    reader.close();
  }
}
