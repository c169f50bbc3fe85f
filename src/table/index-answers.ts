// What a query can learn from a table's indexes without a scan. Columns are those of the cursor.
import type { BitmapReader } from '../indexes/bitmap/index.js';
import type { BitslicedReader } from '../indexes/bitsliced/index.js';
import type { BTreeReader } from '../indexes/btree/reader.js';
import { keyOfPart } from '../indexes/column-parts.js';
import { exactSearch, wholeQuery } from '../indexes/exact-search.js';
import type { KeyQuery } from '../indexes/kind.js';
import type { OpenIndex } from '../indexes/plan.js';
import { is, junction, not } from '../query/conditions.js';
import { BOOLEAN, columnExpression, type Expression, type Key, type Scalar } from '../query/expression.js';
import { doubleOfKey, successor } from '../query/keys.js';
import type { Cursor } from './cursor.js';
import { indexesOf } from './index-set.js';

/** Only `count` may lack a column. */
export interface AskedAggregate {
  name: 'count' | 'sum' | 'min' | 'max';
  column: number | undefined;
}

/** `names` are the indexes that it reads. */
export interface Answer<T> {
  names: string[];
  run(): T;
}

export class IndexAnswers {
  private readonly cursor: Cursor;
  private readonly indexes: readonly OpenIndex[];

  private constructor(cursor: Cursor, indexes: readonly OpenIndex[]) {
    this.cursor = cursor;
    this.indexes = indexes;
  }

  /** It reads no block. Joins are left out, since they would open their dimensions. */
  static async open(cursor: Cursor): Promise<IndexAnswers> {
    const own = cursor.file.root.indexes.filter(({ references }) => references === undefined);
    return new IndexAnswers(cursor, await Promise.all(own.map((stored) => indexesOf(cursor).load(stored))));
  }

  /** Over the rows that meet the condition. Undefined unless indexes settle both. */
  aggregate({ name, column }: AskedAggregate, condition?: Expression): Answer<Scalar | null> | undefined {
    if (name === 'count') return this.count(column === undefined ? condition : this.present(column, condition));
    if (column === undefined) return undefined;
    return name === 'sum' ? this.sum(column, condition) : this.extreme(name, column, condition);
  }

  /**
   * A further condition that keeps the first `count` rows in the order of a column, with their ties and any nulls.
   * It is undefined where all rows are needed.
   */
  leading(
    column: number,
    descending: boolean,
    count: number,
    condition?: Expression,
  ): Answer<Expression | undefined> | undefined {
    const found = this.treeInOrder(column, condition);
    if (found === undefined) return undefined;
    const run = (): Expression | undefined => {
      const operand = columnExpression(this.cursor.columns[column]);
      let rows = 0;
      for (const { key, ids } of found.reader.scan(found.query, descending)) {
        rows += ids.length;
        if (rows < count) continue;
        const last = keyOfPart(operand.column, key[found.at]);
        const reached: Expression = {
          kind: 'within',
          ...BOOLEAN,
          operand,
          edges: [descending ? last : successor(last)],
        };
        return junction('or', [descending ? reached : not(reached), is(operand, null)]);
      }
      return undefined;
    };
    return { names: found.names, run };
  }

  private present(column: number, condition: Expression | undefined): Expression {
    const known = not(is(columnExpression(this.cursor.columns[column]), null));
    return condition ? junction('and', [condition, known]) : known;
  }

  private count(condition: Expression | undefined): Answer<bigint> | undefined {
    const { file } = this.cursor;
    if (condition === undefined) return { names: [], run: () => BigInt(file.rowCount) };
    for (const index of this.indexes) {
      const [{ name, kind }, query] = [index.stored, wholeQuery(index, condition)];
      if (query?.[0] === undefined) continue;
      const [ranges] = query;
      if (kind === 'btree') return { names: [name], run: () => BigInt((index.reader as BTreeReader).count(query)) };
      if (kind === 'bitmap') return { names: [name], run: () => BigInt((index.reader as BitmapReader).count(ranges)) };
    }
    const search = exactSearch(this.indexes, file.ids, condition);
    return search && { names: search.names, run: () => BigInt(search.run().size) };
  }

  private sum(column: number, condition: Expression | undefined): Answer<bigint | null> | undefined {
    const index = this.indexes.find(({ stored }) => stored.kind === 'bitsliced' && stored.key[0][0] === column);
    if (index === undefined || columnExpression(this.cursor.columns[column]).type !== 'exact') return undefined;
    const search = condition && exactSearch(this.indexes, this.cursor.file.ids, condition);
    if (condition && search === undefined) return undefined;
    const run = (): bigint | null => {
      const total = (index.reader as BitslicedReader).sum(search?.run());
      return total?.count ? total.sum : null;
    };
    return { names: [index.stored.name, ...(search?.names ?? [])], run };
  }

  private extreme(name: 'min' | 'max', column: number, condition?: Expression): Answer<Scalar | null> | undefined {
    const [found, own] = [this.treeInOrder(column, condition), this.cursor.columns[column]];
    const scalarOf = (key: Key): Scalar => {
      if (own.type !== 'float' || typeof key !== 'bigint') return key;
      return doubleOfKey(key);
    };
    const run = (): Scalar | null => {
      const parts = found?.reader[name](found.query);
      return found && parts ? scalarOf(keyOfPart(own, parts[found.at])) : null;
    };
    return found && { names: found.names, run };
  }

  /** A B-tree in which the rows that meet the condition, and have a value in the column, lie in the order of those. */
  private treeInOrder(column: number, condition: Expression | undefined) {
    const wanted = this.present(column, condition);
    const isFixed = (ranges: KeyQuery[number]): boolean => ranges?.length === 1 && ranges[0].point;
    for (const index of this.indexes.filter(({ stored }) => stored.kind === 'btree')) {
      const [at, query] = [index.stored.key.flat().indexOf(column), wholeQuery(index, wanted)];
      if (query?.slice(0, at).every(isFixed))
        return { reader: index.reader as BTreeReader, query, at, names: [index.stored.name] };
    }
    return undefined;
  }
}
