import { splitColumns, unknownColumn } from '../columns/column-lookup.js';
import { FrcError } from '../errors.js';
import { printable } from '../printable.js';
import type { StoredOrder } from '../store/stored-order.js';
import type { Ordering } from '../types.js';

const LEVEL_SEPARATOR = '/';

/** The columns of each dimension. `state/city` is one dimension with two levels, unless a column has that name. */
export function resolveKey(key: readonly string[], names: readonly string[]): number[][] {
  if (key.length === 0) throw new FrcError('usage', 'the key names no columns');
  const used = new Set<string>();
  // A command line splits a name that holds commas, before the names are known.
  return (key.every((name) => names.includes(name)) ? key : splitColumns(key.join(','), names)).map((dimension) =>
    (names.includes(dimension) ? [dimension] : dimension.split(LEVEL_SEPARATOR).map((level) => level.trim())).map(
      (name) => {
        if (!names.includes(name)) throw unknownColumn(name, names);
        if (used.has(name)) throw new FrcError('usage', `the key names "${printable(name)}" twice`);
        used.add(name);
        return names.indexOf(name);
      },
    ),
  );
}

export function keyNames(dimensions: readonly (readonly number[])[], names: readonly string[]): string[] {
  return dimensions.map((columns) => columns.map((column) => names[column]).join(LEVEL_SEPARATOR));
}

export function describeOrder({ kind, key, quality, numbered }: StoredOrder, names: readonly string[]): Ordering {
  return { order: kind, key: keyNames(key, names), quality, orderDiscarded: kind !== 'input' && !numbered };
}

/** The columns that a key's names stand for, in its order. */
export function keyColumns<Column extends { name: string }>(
  key: readonly string[],
  columns: readonly Column[],
): Column[] {
  if (key.length === 0) return [];
  return resolveKey(
    key,
    columns.map(({ name }) => name),
  )
    .flat()
    .map((column) => columns[column]);
}
