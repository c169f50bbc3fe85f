// Puts new lines in their places.
import { columnParts } from '../../indexes/column-parts.js';
import { partAt } from '../../indexes/key-part.js';
import { Batch } from '../../query/vector/batch.js';
import { BY } from '../../store/file-reader.js';
import { isTiled } from '../../store/stored-order.js';
import type { Editor } from '../editor.js';
import { rowSpellerOf } from './admit.js';
import { PageRewriter } from './page-rewriter.js';
import { editsOf } from './replace-pages.js';
import { type Keyed, type Placed, placeSorted } from './sorted-placement.js';
import { pageHolding, readPage, type StoredRow } from './stored-rows.js';
import { placeInTiles } from './tiled-placement.js';

/** A row that is moving keeps its number. */
export interface NewRow {
  line: string;
  number?: number;
}

const KEYED_ROWS = 8192;
/** Rows that come at the end share a page with the last ones, unless that is fuller than this. */
const ROOMY = 0.75;

function withKeys(editor: Editor, rows: readonly StoredRow[]): (StoredRow & Keyed)[] {
  const { columns, file } = editor.cursor;
  const { speller } = editor.bench;
  return Array.from({ length: Math.ceil(rows.length / KEYED_ROWS) }).flatMap((_, index) => {
    const some = rows.slice(index * KEYED_ROWS, (index + 1) * KEYED_ROWS);
    const vectors = rowSpellerOf(editor).split(
      some.map(({ line }) => line),
      (split) => {
        speller.reset();
        const batch = new Batch(speller, split, some.length);
        return file.order.key.flat().map((column) => columnParts(batch, columns[column]));
      },
    );
    return some.map((row, at) => ({ ...row, parts: vectors.map((vector) => partAt(vector, at)) }));
  });
}

function placesFor(editor: Editor, rows: readonly StoredRow[]): Placed<StoredRow>[] {
  const { cursor } = editor;
  const { order, rowCount } = cursor.file;
  if (order.kind === 'input') return rows.map((row) => ({ row, follows: rowCount - 1 }));
  return (isTiled(order) ? placeInTiles : placeSorted)(cursor, withKeys(editor, rows));
}

/** The lines must have been admitted. `ended` says whether the table's last row will have a line end. */
export async function insertRows(editor: Editor, lines: readonly NewRow[], ended?: boolean): Promise<void> {
  const { file } = editor.cursor;
  let { nextId, nextNumber } = editsOf(file);
  const placed = placesFor(
    editor,
    lines.map(({ line, number = nextNumber++ }) => ({ line, number, id: 0 })),
  );
  // Ids that count on in stored order make the longest runs.
  for (const { row } of placed) row.id = nextId++;
  const rewriter = new PageRewriter(editor);
  for (let next = 0; next < placed.length; ) {
    const { follows } = placed[next];
    const spot = file.rowCount > 0 ? pageHolding(rewriter.base, Math.max(follows, 0)) : undefined;
    const closed = (): boolean =>
      (spot?.length ?? 0) > ROOMY * file.description.pageSize ||
      file.segment(BY.segment, file.directories.totals[BY.segment] - 1).rows === 0;
    if (spot === undefined || (follows === file.rowCount - 1 && !isTiled(file.order) && closed())) {
      rewriter.extend(placed.slice(next).map(({ row }) => row));
      break;
    }
    const [before, after] = [readPage(rewriter.base, spot), [] as StoredRow[]];
    for (let slot = -1; slot < before.length; slot++) {
      if (slot >= 0) after.push(before[slot]);
      while (placed[next]?.follows === spot.place + slot) after.push(placed[next++].row);
    }
    await rewriter.replace(spot, before, after);
  }
  await rewriter.finish();
  const edits = editsOf(editor.cursor.file);
  if (ended === !edits.ended) editor.publish({ edits: { ...edits, ended } });
}
