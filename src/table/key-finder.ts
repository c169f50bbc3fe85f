// Looks rows up by their values. All that depends only on the key's columns is worked out once.
import { checkStored } from '../errors.js';
import type { BTreeReader } from '../indexes/btree/reader.js';
import type { Part } from '../indexes/key-part.js';
import { junction } from '../query/conditions.js';
import { filterOf } from '../query/filter.js';
import { keyConditions } from '../query/key-condition.js';
import { type Scope, scopeOf } from '../query/scope.js';
import type { Row } from '../types.js';
import type { Cursor, TableColumn } from './cursor.js';
import { searchWith } from './index-search.js';
import { indexesOf, inIndex, type LoadedIndex } from './index-set.js';
import { partOfValue, placesInPages } from './key-places.js';
import { RowReader } from './row-reader.js';
import { RowValues } from './row-values.js';

const BATCH_ROWS = 8192;

/** A B-tree whose key starts with just the wanted columns. `names` are the key's for them, in the tree's order. */
interface Route {
  index: LoadedIndex;
  names: string[];
  columns: TableColumn[];
}

function routeOf(cursor: Cursor, names: readonly string[], indexes: readonly LoadedIndex[]): Route | undefined {
  const routes = indexes.flatMap((index): Route[] => {
    const columns = index.stored.key.slice(0, names.length).map(([column]) => cursor.columns[column]);
    const leading = columns.map(({ name }) => name);
    const suits = index.stored.kind === 'btree' && names.every((name) => leading.includes(name));
    return suits ? [{ index, names: leading, columns }] : [];
  });
  return routes.sort((a, b) => a.index.stored.key.length - b.index.stored.key.length)[0];
}

/** Finds rows by the values of one set of columns. */
export class KeyFinder {
  private readonly cursor: Cursor;
  private readonly scope: Scope;
  private readonly indexes: LoadedIndex[];
  private readonly route: Route | undefined;
  private readonly values: RowValues;

  private constructor(cursor: Cursor, names: readonly string[], indexes: LoadedIndex[]) {
    this.cursor = cursor;
    this.scope = scopeOf(cursor);
    this.indexes = indexes;
    this.route = routeOf(cursor, names, indexes);
    this.values = new RowValues(cursor);
  }

  static async open(cursor: Cursor, names: readonly string[]): Promise<KeyFinder> {
    const nulls = keyConditions(Object.fromEntries(names.map((name) => [name, null])), scopeOf(cursor));
    return new KeyFinder(cursor, names, await indexesOf(cursor).usableFor(junction('and', nulls)));
  }

  /** In stored order. The key has the names that it was opened with. */
  find(key: Readonly<Row>): Row[] {
    return this.values.read((this.route && this.byTree(this.route, key)) ?? this.byFilter(key));
  }

  private byTree({ index, names, columns }: Route, key: Readonly<Row>): ArrayLike<number> | undefined {
    const { cursor } = this;
    const parts: Part[] = [];
    for (const [at, name] of names.entries()) {
      const part = partOfValue(columns[at], key[name], this.scope);
      if (part === undefined) return undefined;
      parts.push(part);
    }
    let found: ReturnType<BTreeReader['find']>;
    try {
      found = (index.reader as BTreeReader).find(parts.join(''));
    } catch (error) {
      throw inIndex(error, index.stored);
    }
    indexesOf(cursor).used = [index.stored.name];
    if (!Array.isArray(found)) return placesInPages(cursor, found, columns, parts);
    const { ids } = cursor.file;
    let ascending = true;
    for (let at = 0; at < found.length; at++) {
      found[at] = ids.positionOf(found[at]);
      checkStored(found[at] >= 0, 'an index names a row that the table lacks');
      ascending &&= at === 0 || found[at] > found[at - 1];
    }
    return ascending ? found : Float64Array.from(found).sort();
  }

  private byFilter(key: Readonly<Row>): number[] {
    const { cursor } = this;
    const filter = filterOf(cursor, junction('and', keyConditions(key, this.scope)));
    const reader = new RowReader(cursor, filter, undefined, searchWith(cursor, this.indexes, filter.condition));
    try {
      const ranges = reader.candidates({ start: 0, end: cursor.file.rowCount });
      const views = reader.read(ranges, BATCH_ROWS, ({ first, rows, slots }) =>
        Array.from({ length: rows }, (_, row) => first + (slots?.[row] ?? row)),
      );
      return [...views].flat();
    } finally {
      reader.close();
    }
  }
}
