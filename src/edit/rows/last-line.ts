// A file need not end with a line end, but a row can only follow one.
import { FrcError } from '../../errors.js';
import type { Dialect } from '../../ingest/csv/dialect.js';
import { withLineEnd } from '../../ingest/csv/line-end.js';
import { Records } from '../../ingest/csv/records.js';
import { createTranscoder } from '../../ingest/encoding/transcoder.js';
import { encodeDescription } from '../../store/description.js';
import { BY } from '../../store/file-reader.js';
import type { Cursor } from '../../table/cursor.js';
import { RowFinder } from '../../table/row-finder.js';
import type { Editor } from '../editor.js';
import { PageRewriter } from './page-rewriter.js';
import { pageHolding, readPage } from './stored-rows.js';

export function ended(line: string, dialect: Dialect): string {
  if (line.endsWith('\n') && !dialect.bareEscapes) return line;
  return Buffer.from(withLineEnd(Buffer.from(line, 'latin1'), dialect)).toString('latin1');
}

/** Spares a sorted file the search for its last row. */
function hasOnlyEndedRows(cursor: Cursor): boolean {
  const { file } = cursor;
  for (let number = 0; number < file.directories.totals[BY.segment]; number++) {
    cursor.trim();
    const ends = file.contents(file.segment(BY.segment, number)).layout?.columns.at(-1)?.forms.forms ?? [];
    if (!ends.every((form) => form.kind === 'literal' && /[\r\n]$/.test(form.text))) return false;
  }
  return true;
}

async function endHeader(editor: Editor): Promise<void> {
  const { description, originalBytes, transcoding } = editor.cursor.file;
  const { preamble, names, dialect } = description;
  const text = Buffer.from(preamble).toString('latin1');
  if (names.length === 0 || ended(text, dialect) === text) return;
  const whole = withLineEnd(preamble, dialect);
  const encoded = transcoding && (await createTranscoder(transcoding.encoding, 'fromUtf8'))(whole, true);
  editor.publish({
    description: editor.appendSqueezed('description', encodeDescription({ ...description, preamble: whole })),
    originalBytes: originalBytes + whole.length - preamble.length,
    transcoding: transcoding && encoded && { ...transcoding, originalBytes: encoded.length },
  });
}

/** `next` is the line that is to follow. */
export async function endLastLine(editor: Editor, next: string): Promise<void> {
  const { cursor, arena } = editor;
  const { rowCount, order, root, description } = cursor.file;
  if (rowCount === 0) return endHeader(editor);
  if (description.typed || root.edits?.ended) return;
  if (order.kind !== 'input' && (!order.numbered || hasOnlyEndedRows(cursor))) return;
  const place = new RowFinder(cursor).placeOf(rowCount - 1);
  const spot = pageHolding(cursor, place);
  const rows = readPage(cursor, spot);
  const last = rows[place - spot.place];
  const line = ended(last.line, description.dialect);
  const apart = arena.scoped((scratch) => {
    const text = Buffer.from(line + next, 'latin1');
    const start = scratch.copyIn(text);
    return new Records(scratch, start, start + text.length, description.dialect, { rows: 1, cells: 1 }).stop - start;
  });
  if (apart !== line.length)
    throw new FrcError(
      'unsupported',
      `row ${rowCount - 1} is left open, so a row after it would run into it; update or delete it first`,
    );
  if (line === last.line) return;
  const rewriter = new PageRewriter(editor);
  await rewriter.replace(spot, rows, rows.with(place - spot.place, { ...last, line }));
  await rewriter.finish();
}
