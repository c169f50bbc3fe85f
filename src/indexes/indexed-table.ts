import { checkStored } from '../errors.js';
import { Speller } from '../export/speller.js';
import type { QueryCursor } from '../query/source.js';
import { Batch } from '../query/vector/batch.js';
import { BY } from '../store/file-reader.js';
import { ascendingColumns } from '../store/stored-order.js';
import { lastAtMost } from '../store/tree.js';
import { columnParts, keyColumnOf } from './column-parts.js';
import { partAt, vectorOf } from './key-part.js';
import type { IndexedTable, KeyBatch } from './kind.js';

const BATCH_ROWS = 8192;

/** A speller keeps its memory, so a cursor's indexes share one. */
const memories = new WeakMap<QueryCursor, Speller>();

function isSortedBy({ file, columns }: QueryCursor, key: readonly number[]): boolean {
  const ascending = ascendingColumns(file.order);
  // A sort goes by digits, and several spellings make one double: the next column starts over with each.
  return key.every((column, at) => column === ascending[at] && (at === 0 || columns[key[at - 1]].type !== 'float'));
}

function startsPage({ file }: QueryCursor, place: number): boolean {
  const { pages, firstRow } = file.segment(BY.row, place);
  return (
    pages[lastAtMost(pages.length, (page) => pages[page].firstRow, place - firstRow)].firstRow === place - firstRow
  );
}

/** `key` lists the columns of each dimension, by their places. The cursor may be used between batches. */
export function indexedTable(cursor: QueryCursor, key: readonly (readonly number[])[]): IndexedTable {
  const { file, columns } = cursor;
  const memory = memories.get(cursor) ?? new Speller(cursor.speller.heap);
  memories.set(cursor, memory);
  const flat = key.flat();
  const batchAt = (place: number, limit: number): KeyBatch =>
    cursor.read(place, limit, (source, rows) => {
      memory.reset();
      const batch = new Batch(memory, source, rows);
      return {
        place,
        startsPage: startsPage(cursor, place),
        ids: file.ids.slice(place, place + rows),
        columns: flat.map((column) => columnParts(batch, columns[column])),
      };
    });
  return {
    rowCount: file.rowCount,
    idLimit: file.root.edits?.nextId ?? file.rowCount,
    key: key.map((levels) => levels.map((column) => keyColumnOf(columns[column]))),
    sorted: isSortedBy(cursor, flat),
    keysOf: (ids) => {
      const places = ids.map((id) => file.ids.positionOf(id)).sort();
      checkStored(!places.includes(-1), 'an index names a row that the table lacks');
      const rows = Array.from(places, (place) => batchAt(place, 1));
      const parts = flat.map((_, column) => vectorOf(rows.map((row) => partAt(row.columns[column], 0))));
      return { ids: Float64Array.from(rows, (row) => row.ids[0]), columns: parts };
    },
    *batches({ start, end } = { start: 0, end: file.rowCount }) {
      for (let place = start; place < end; ) {
        const batch = batchAt(place, Math.min(BATCH_ROWS, end - place));
        place += batch.ids.length;
        yield batch;
      }
    },
  };
}
