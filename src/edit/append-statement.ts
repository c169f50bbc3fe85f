import type { Appended, AppendOptions, AppendSource, NewValues } from '../edit-types.js';
import { FrcError } from '../errors.js';
import { SEGMENT_BYTES } from '../pipeline/prepare.js';
import type { Editor } from './editor.js';
import type { Incoming } from './incoming/batches.js';
import { objectBatches } from './incoming/objects.js';
import { admit, rowSpellerOf } from './rows/admit.js';
import { insertRows } from './rows/insert.js';
import { ended, endLastLine } from './rows/last-line.js';

/** In a sorted file, each round may rewrite most pages, so it takes more rows. */
const SORTED_ROUND_BYTES = 4 * SEGMENT_BYTES;

async function* batchesOf(
  source: AppendSource,
  editor: Editor,
  options: AppendOptions,
  notices: string[],
): AsyncGenerator<Incoming> {
  const { cursor } = editor;
  const fromFile = async (file: string | Uint8Array | AsyncIterable<Uint8Array>) =>
    (await import('./incoming/files.js')).fileBatches(file, cursor, options, notices);
  if (typeof source === 'string' || source instanceof Uint8Array) return yield* await fromFile(source);
  if (typeof source !== 'object' || source === null || !(Symbol.iterator in source || Symbol.asyncIterator in source))
    throw new FrcError('usage', 'new rows must be a path, a Uint8Array, a stream of bytes, or a list of objects');
  if (Symbol.iterator in source) return yield* objectBatches(source, cursor.columns);
  if ('fd' in source && source.fd === 0) return yield* await fromFile(source as AsyncIterable<Uint8Array>);
  const items: AsyncIterator<Uint8Array | NewValues> = source[Symbol.asyncIterator]();
  const first = await items.next();
  if (first.done) return;
  async function* all<T>(): AsyncGenerator<T> {
    try {
      for (let next = first; !next.done; next = await items.next()) yield next.value as T;
    } finally {
      await items.return?.();
    }
  }
  yield* first.value instanceof Uint8Array ? await fromFile(all()) : objectBatches(all(), cursor.columns);
}

/** Stores the lines that appends have left waiting. */
export async function storeWaiting(editor: Editor): Promise<void> {
  const { waiting } = editor;
  if (waiting.length === 0) return;
  const { order, description } = editor.cursor.file;
  const lines = waiting.flat();
  // Only the row that comes last may go without a line end.
  const keepsOrder = order.kind === 'input' || order.numbered;
  const rows = lines.map((line, row) => ({
    line: keepsOrder && row === lines.length - 1 ? line : ended(line, description.dialect),
  }));
  await endLastLine(editor, rows[0].line);
  const { line: last } = rows[rows.length - 1];
  await insertRows(editor, rows, ended(last, description.dialect) === last);
  [editor.waiting, editor.waitingBytes] = [[], 0];
}

/** Checks every row at once, but may leave the last ones waiting, so that many small appends share their pages. */
export async function appendIn(editor: Editor, source: AppendSource, options: AppendOptions): Promise<Appended> {
  const { columns, file } = editor.cursor;
  if (columns.length === 0)
    throw new FrcError('unsupported', 'it has no columns to append to; compress the rows instead');
  const limit = file.order.kind === 'input' ? SEGMENT_BYTES : SORTED_ROUND_BYTES;
  const result: Appended = { rows: 0, notices: [] };
  const respelt = { rows: 0, first: '' };
  for await (const batch of batchesOf(source, editor, options, result.notices)) {
    const speller = rowSpellerOf(editor);
    const lines =
      'lines' in batch ? speller.fromLines(batch.lines, batch.name) : speller.fromValues(batch.values, batch.name);
    await admit(editor, speller, lines, batch.name);
    for (const [row, line] of 'lines' in batch ? batch.lines.entries() : [])
      if (line !== lines[row] && respelt.rows++ === 0) respelt.first = batch.name(row);
    editor.wait(lines);
    result.rows += lines.length;
    if (editor.waitingBytes >= limit) await storeWaiting(editor);
    await editor.pause();
  }
  if (respelt.rows > 0) {
    const rows = respelt.rows === 1 ? respelt.first : `${respelt.rows} rows, from ${respelt.first} on`;
    result.notices.push(`values got their column's spelling in ${rows}`);
  }
  return result;
}
