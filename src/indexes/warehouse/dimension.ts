// Leads from a fact row's key to the place of its row in the dimension table. A fact row's *reference* is a part: that
// of the place, `NULL_PART` for a null key, or `UNMATCHED` for a key that no row of the dimension has.
import { FrcError } from '../../errors.js';
import type { Workspace } from '../../order/workspace.js';
import {
  inRanges,
  NULL_PART,
  NULL_TAG,
  type Part,
  type PartRange,
  type PartVector,
  partAt,
  partOf,
  vectorOf,
} from '../key-part.js';
import type { IndexContext, IndexedTable, KeyedRows, PlaceRange } from '../kind.js';
import { duplicateKey } from './duplicate-key.js';
import { hashOfPart, PartTable } from './part-table.js';
import { partOfCount } from './parts.js';

export const UNMATCHED: Part = partOf(-1n);

/** Of the workspace's budget, for the dimension's keys: a sort runs beside them. */
const TABLE_SHARE = 1 / 4;
const MAX_PASSES = 64;
const [SAMPLES, SAMPLE_ROWS] = [8, 128];

export function dimensionOf({ referenced }: IndexContext): IndexedTable {
  if (referenced) return referenced;
  throw new FrcError('usage', 'a join index needs its dimension table; give --references DIM.frpage:COLUMN');
}

/** `placeOf` gives -1 for a key that matches nothing, and undefined for a row to leave out. */
function resolve({ ids, columns: [keys] }: KeyedRows, placeOf: (row: number) => number | undefined): KeyedRows {
  const [kept, parts]: [number[], Part[]] = [[], []];
  for (let row = 0; row < ids.length; row++) {
    const place = placeOf(row);
    if (place === undefined) continue;
    kept.push(ids[row]);
    parts.push(isNull(keys, row) ? NULL_PART : place < 0 ? UNMATCHED : partOfCount(place));
  }
  return { ids: new Float64Array(kept), columns: [vectorOf(parts)] };
}

function isNull({ bytes, offsets }: PartVector, row: number): boolean {
  return bytes[offsets[row]] === NULL_TAG;
}

function countPasses(dimension: IndexedTable, { budget }: Workspace): number {
  let bytes = 0;
  for (const { ids, columns } of dimension.batches())
    bytes += PartTable.bytesFor(ids.length, columns[0].offsets[ids.length] - columns[0].offsets[0]);
  const passes = Math.max(Math.ceil(bytes / (TABLE_SHARE * budget)), 1);
  if (passes <= MAX_PASSES) return passes;
  throw new FrcError(
    'limit',
    `the dimension's ${dimension.rowCount} keys would take ${passes} passes in this memory, and the limit is ${MAX_PASSES}; give more --memory`,
  );
}

/** Of every fact row, in no order. A dimension too large for the memory is taken in shares, by the hash of its keys. */
export function* allReferences(context: IndexContext, workspace: Workspace): Generator<KeyedRows> {
  const dimension = dimensionOf(context);
  const passes = countPasses(dimension, workspace);
  for (let pass = 0; pass < passes; pass++) {
    const places = new PartTable();
    const inPass = (hash: number): boolean => Math.floor((hash * passes) / 2 ** 32) === pass;
    for (const { ids, columns, place } of dimension.batches()) {
      const [keys] = columns;
      for (let row = 0; row < ids.length; row++) {
        const hash = hashOfPart(keys, row);
        if (inPass(hash) && !isNull(keys, row) && !places.add(keys, row, hash, place + row))
          throw duplicateKey(dimension.key[0][0], partAt(keys, row));
      }
    }
    for (const batch of context.table.batches()) {
      yield resolve(batch, (row) => {
        const hash = hashOfPart(batch.columns[0], row);
        return inPass(hash) ? places.get(batch.columns[0], row, hash) : undefined;
      });
    }
  }
}

/** Of some lists of rows that fit in memory. It scans the dimension until it has met all their keys. */
export function referencesOf(context: IndexContext, lists: readonly KeyedRows[]): KeyedRows[] {
  const keysOf = ({ ids, columns }: KeyedRows): Part[] => Array.from(ids, (_, row) => partAt(columns[0], row));
  const [wanted, places] = [new Set(lists.flatMap(keysOf)), new Map<Part, number>()];
  wanted.delete(NULL_PART);
  for (const batch of wanted.size > 0 ? dimensionOf(context).batches() : []) {
    for (const [row, key] of keysOf(batch).entries()) if (wanted.delete(key)) places.set(key, batch.place + row);
    if (wanted.size === 0) break;
  }
  return lists.map((rows) => resolve(rows, (row) => places.get(partAt(rows.columns[0], row)) ?? -1));
}

function rowsIn(keys: PartVector, count: number, ranges: readonly PartRange[]): number[] {
  const [text, rows] = [keys.bytes.toString('latin1', 0, keys.offsets[count]), [] as number[]];
  for (let row = 0; row < count; row++)
    if (!isNull(keys, row) && inRanges(ranges, text.slice(keys.offsets[row], keys.offsets[row + 1]))) rows.push(row);
  return rows;
}

/** The ascending places of the dimension's rows whose keys lie in the ranges. */
export function* placesIn(dimension: IndexedTable, ranges: readonly PartRange[], span?: PlaceRange): Generator<number> {
  // Keys are unique, so the scan ends once each point has been met.
  let unmet = ranges.every(({ point }) => point) ? ranges.filter(({ start }) => start !== NULL_PART).length : Infinity;
  for (const { ids, columns, place } of dimension.batches(span)) {
    if (unmet === 0) return;
    const found = rowsIn(columns[0], ids.length, ranges);
    unmet -= found.length;
    for (const row of found) yield place + row;
  }
}

/** About how many fact rows have a key in the ranges, if each row of the dimension has as many as another. */
export function estimateFacts(context: IndexContext, ranges: readonly PartRange[]): number {
  const dimension = dimensionOf(context);
  const size = Math.max(dimension.rowCount, 1);
  let share = ranges.length / size;
  if (!ranges.every(({ point }) => point)) {
    let [found, seen] = [0, 0];
    for (let start = 0, step = Math.max(Math.ceil(size / SAMPLES), SAMPLE_ROWS); start < size; start += step) {
      const end = Math.min(start + SAMPLE_ROWS, dimension.rowCount);
      found += [...placesIn(dimension, ranges, { start, end })].length;
      seen += end - start;
    }
    share = Math.max(share, found / Math.max(seen, 1));
  }
  return Math.ceil(Math.min(share, 1) * context.table.rowCount);
}
