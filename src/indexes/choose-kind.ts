import type { IndexKindName, IndexOptions } from '../index-types.js';
import { partAt } from './key-part.js';
import type { IndexedTable } from './kind.js';

/** Bitmaps take a bit a row for each value, and a B-tree's lists about 2 + log2(values). Past this they are smaller. */
const FEW_VALUES = 3;
/** A group must be this large, on average, for one entry each to beat one for each page. */
const GROUP_ROWS = 256;
/** With this many values each, columns are coordinates, and no prefix of a B-tree's key would be fixed. */
const COORDINATE_VALUES = 1000;
const MAX_COORDINATES = 4;
const COUNTED_VALUES = 4096;

/** For each column, and last for the whole key. Counting stops at `COUNTED_VALUES`. */
function countValues(table: IndexedTable): number[] {
  const seen = [...table.key.flat(), undefined].map(() => new Set<string>());
  for (const { ids, columns } of table.batches()) {
    for (let row = 0; row < ids.length; row++) {
      const parts = columns.map((column) => partAt(column, row));
      for (const [at, part] of [...parts, parts.join('')].entries())
        if (seen[at].size < COUNTED_VALUES) seen[at].add(part);
    }
    if (seen[seen.length - 1].size === COUNTED_VALUES) break;
  }
  return seen.map(({ size }) => size);
}

export function chooseKind(table: IndexedTable, options: IndexOptions): { kind: IndexKindName; reason: string } {
  const columns = table.key.flat();
  const numeric = columns.every(({ type }) => type !== 'text');
  if (options.references) return { kind: 'join', reason: 'it refers to a dimension table' };
  if ((options.bits ?? options.packing) !== undefined) return { kind: 'rtree', reason: 'it has the options of one' };
  if (numeric && columns.length > table.key.length) return { kind: 'rtree', reason: 'the key is a rectangle' };
  if (table.rowCount === 0) return { kind: 'btree', reason: 'there are no rows to judge by, and it suits any key' };
  const counts = countValues(table);
  const keys = counts[columns.length];
  const values = `${keys === COUNTED_VALUES ? 'thousands of' : keys} distinct value${keys === 1 ? '' : 's'}`;
  if (table.sorted && keys < COUNTED_VALUES && keys * GROUP_ROWS <= table.rowCount)
    return {
      kind: 'groupset',
      reason: `the rows are sorted on the key, in ${keys} large group${keys === 1 ? '' : 's'}`,
    };
  if (table.sorted) return { kind: 'btree', reason: 'the rows are sorted on the key, so their pages are its leaves' };
  if (columns.length === 1 && keys <= FEW_VALUES && 2 * keys <= table.rowCount)
    return { kind: 'bitmap', reason: `the column has only ${values}` };
  const fractional = columns.every(({ type, scale }) => type === 'double' || (type === 'exact' && scale > 0));
  const spread = counts.every((count) => count >= Math.min(COORDINATE_VALUES, table.rowCount / 2));
  if (fractional && spread && columns.length > 1 && columns.length <= MAX_COORDINATES)
    return { kind: 'rtree', reason: 'the columns are fractions with many values each, as coordinates are' };
  return { kind: 'btree', reason: `the key has ${values}` };
}
