// Brings each index up to a change of pages.
import { indexedTable } from '../../indexes/indexed-table.js';
import { partAt, vectorOf } from '../../indexes/key-part.js';
import type { IndexChange, IndexedTable, KeyedRows, Splice } from '../../indexes/kind.js';
import type { StoredIndex } from '../../store/catalog.js';
import type { Cursor } from '../../table/cursor.js';
import { indexesOf, inIndex } from '../../table/index-set.js';
import type { Editor } from '../editor.js';
import { writeIndex } from '../index-writing.js';
import type { Stretch, Turnover } from './replace-pages.js';
import type { StoredRow } from './stored-rows.js';

/** Past both of these, building an index anew is quicker than changing it, and packs it better. */
const LARGE_CHANGE = { rows: 4096, share: 1 / 8 };

/** Each row's key parts, by its id. `places` ascend. */
function keysAt(table: IndexedTable, places: readonly number[]): Map<number, string[]> {
  const keys = new Map<number, string[]>();
  for (let next = 0; next < places.length; ) {
    const [batch] = table.batches({ start: places[next], end: places[places.length - 1] + 1 });
    for (; places[next] < batch.place + batch.ids.length; next++) {
      const row = places[next] - batch.place;
      keys.set(
        batch.ids[row],
        batch.columns.map((column) => partAt(column, row)),
      );
    }
  }
  return keys;
}

function missingFrom(keys: Map<number, string[]>, others: Map<number, string[]>, width: number): KeyedRows {
  const rows = [...keys].filter(([id, parts]) => parts.join('') !== others.get(id)?.join(''));
  return {
    ids: Float64Array.from(rows, ([id]) => id),
    columns: Array.from({ length: width }, (_, column) => vectorOf(rows.map(([, parts]) => parts[column]))),
  };
}

function placesOf(rows: readonly StoredRow[], lists: readonly [place: number, rows: readonly StoredRow[]][]): number[] {
  const wanted = new Set(rows);
  return lists.flatMap(([place, own]) => own.flatMap((row, slot) => (wanted.has(row) ? place + slot : [])));
}

/** A join that is set aside cannot follow, and must not come back if its dimension file does. */
export function setAsideForGood(index: StoredIndex): StoredIndex {
  return { ...index, references: index.references && { ...index.references, fingerprint: '' } };
}

/** `before` is on the table as it was; the editor's cursor has the new pages, and the old indexes. */
export async function updateIndexes(
  editor: Editor,
  before: Cursor,
  stretches: readonly Stretch[],
  { gone, fresh }: Turnover,
): Promise<void> {
  if (editor.root.indexes.length === 0) return;
  let shift = 0;
  const splices = stretches.map((stretch): Splice => {
    const splice = {
      place: stretch.place + shift,
      removedRows: stretch.before.length,
      addedRows: stretch.after.length,
    };
    shift += splice.addedRows - splice.removedRows;
    return splice;
  });
  const oldPlaces = placesOf(
    gone,
    stretches.map((stretch) => [stretch.place, stretch.before]),
  );
  const newPlaces = placesOf(
    fresh,
    stretches.map(({ after }, index) => [splices[index].place, after]),
  );
  const indexes: StoredIndex[] = [];
  for (const stored of editor.root.indexes) {
    const { kind, context, setAside } = await indexesOf(editor.cursor).load(stored);
    if (setAside) {
      indexes.push(setAsideForGood(stored));
      continue;
    }
    const [had, has] = [keysAt(indexedTable(before, stored.key), oldPlaces), keysAt(context.table, newPlaces)];
    const width = stored.key.flat().length;
    const change: IndexChange = { removed: missingFrom(had, has, width), added: missingFrom(has, had, width), splices };
    const changed = Math.max(change.removed.ids.length, change.added.ids.length);
    if (changed > LARGE_CHANGE.rows && changed > LARGE_CHANGE.share * context.table.rowCount) {
      editor.stale = [...editor.stale, stored];
      continue;
    }
    const state = await writeIndex(editor, context, (writing) => kind.update(writing, stored.state, change)).catch(
      (error) => Promise.reject(inIndex(error, stored)),
    );
    indexes.push({ ...stored, state });
  }
  editor.publish({ indexes });
}
