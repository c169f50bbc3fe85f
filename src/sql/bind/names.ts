import { unknownColumn, unknownName } from '../../columns/column-lookup.js';
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import type { Expression } from '../../query/expression.js';
import { named } from '../../query/scope.js';
import type { Output } from './block.js';

export interface NamedColumn extends Output {
  /** USING has merged it with an earlier one, so only its table's name reaches it. */
  isMerged?: boolean;
}

export interface NamedTable {
  name: string;
  columns: NamedColumn[];
}

const shown = (name: string): string => `"${printable(name)}"`;

/** The names that FROM gives. */
export class Names {
  readonly tables: readonly NamedTable[];
  /** Those of the queries that this one lies in. They serve only to refuse a correlated subquery by name. */
  private readonly outer: Names | undefined;

  constructor(tables: readonly NamedTable[], outer: Names | undefined) {
    this.tables = tables;
    this.outer = outer;
  }

  /** What `*` stands for, or `table.*`. */
  all(table?: string): NamedColumn[] {
    if (table === undefined) return this.tables.flatMap(({ columns }) => columns.filter(({ isMerged }) => !isMerged));
    const [found] = named(this.tables, table);
    if (found) return found.columns;
    throw unknownName(
      'table',
      table,
      this.tables.map(({ name }) => name).filter((name) => name !== ''),
    );
  }

  find(name: string, table?: string): Expression | undefined {
    const tables = table === undefined ? this.tables : named(this.tables, table);
    // Case decides only within a table.
    const matches = tables.flatMap((own) =>
      named(own.columns, name)
        .filter(({ isMerged }) => table !== undefined || !isMerged)
        .map((column) => ({ own, column })),
    );
    if (matches.length < 2) return matches[0]?.column.expression;
    const choices = matches.map(
      ({ own, column }) => (own.name === '' ? '' : `${shown(own.name)}.`) + shown(column.name),
    );
    throw new FrcError('usage', `${shown(name)} could be ${choices.join(' or ')}`);
  }

  column(name: string, table?: string): Expression {
    const found = this.find(name, table);
    if (found) return found;
    for (let { outer } = this; outer; outer = outer.outer)
      if (outer.find(name, table))
        throw new FrcError('usage', 'a correlated subquery is not supported; write it as a join');
    throw unknownColumn(
      name,
      this.all(table).map((column) => column.name),
    );
  }
}
