// From one value of a key to its part, and from parts to the rows of a sorted table that have them.
import { firstReaching } from '../indexes/btree/tree/ordered.js';
import { columnParts } from '../indexes/column-parts.js';
import { NULL_PART, type Part, partAt, partOf, partOfSafeInteger } from '../indexes/key-part.js';
import type { PlaceRange } from '../indexes/kind.js';
import { restrictionsOf } from '../indexes/restrictions.js';
import { keyConditions } from '../query/key-condition.js';
import { bytesOf } from '../query/scalars.js';
import type { Scope } from '../query/scope.js';
import { Batch } from '../query/vector/batch.js';
import type { Value } from '../types.js';
import type { Cursor, TableColumn } from './cursor.js';
import { valueAt } from './values.js';

/** Undefined unless just one part equals the value. */
export function partOfValue(column: TableColumn, value: Value, scope: Scope): Part | undefined {
  if (value === null) return NULL_PART;
  if (column.type === 'integer' && Number.isSafeInteger(value)) return partOfSafeInteger(value as number);
  if (column.type === 'text' && typeof value === 'string') return partOf(bytesOf(value));
  const [condition] = keyConditions({ [column.name]: value }, scope);
  const ranges = restrictionsOf(condition).get(column.index);
  return ranges?.length === 1 && ranges[0].point ? ranges[0].start : undefined;
}

function storedPart(cursor: Cursor, place: number, column: TableColumn): Part {
  const { speller } = cursor;
  return cursor.read(place, 1, (source) => {
    const value = column.type === 'integer' ? valueAt(speller, source.cells(column.index), 0, column) : undefined;
    if (Number.isSafeInteger(value)) return partOfSafeInteger(value as number);
    speller.reset();
    return partAt(columnParts(new Batch(speller, source, 1), column), 0);
  });
}

/** The rows of `pages` ascend by `columns`. */
export function placesInPages(
  cursor: Cursor,
  pages: PlaceRange,
  columns: readonly TableColumn[],
  parts: readonly Part[],
): number[] {
  const compareAt = (place: number): number => {
    for (const [at, column] of columns.entries()) {
      const part = storedPart(cursor, place, column);
      if (part !== parts[at]) return part < parts[at] ? -1 : 1;
    }
    return 0;
  };
  const start = pages.start + firstReaching(pages.end - pages.start, (row) => compareAt(pages.start + row) >= 0);
  // Most keys have few rows, so the end is sought in doubling steps.
  let [end, step] = [start, 1];
  for (; end + step <= pages.end && compareAt(end + step - 1) === 0; step *= 2) end += step;
  const from = end;
  end += firstReaching(Math.min(step - 1, pages.end - from), (row) => compareAt(from + row) > 0);
  const places: number[] = [];
  for (let place = start; place < end; place++) places.push(place);
  return places;
}
