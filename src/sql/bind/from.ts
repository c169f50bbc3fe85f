import type { From, Name, SelectStatement } from 'pgsql-ast-parser';
import { unknownName } from '../../columns/column-lookup.js';
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import { compare, junction } from '../../query/conditions.js';
import { BOOLEAN, columnExpression, constant, type Expression, NULL } from '../../query/expression.js';
import { named } from '../../query/scope.js';
import { Binder, locating } from '../../query/sql/bind.js';
import { unsupported } from '../../query/sql/forms.js';
import { type Block, materialized, type Output, type Relation } from './block.js';
import type { Environment } from './environment.js';
import { type NamedTable, Names } from './names.js';
import { runSubqueries } from './subqueries.js';

type Joined = Pick<Block, 'relations' | 'conditions'>;
type Item = Joined & Pick<Block, 'outputs'>;

const MAX_RELATIONS = 30;

function stored({ catalog, attributes }: Environment, table: number): Item {
  const { name, set, statistics } = catalog.tables[table];
  const references = set.columns.map((column) =>
    attributes.create(column.name, columnExpression(column), {
      field: column.field,
      origin: { table, column: column.index },
      zoned: column.type === 'timestamp' && statistics.isZoned(column.index),
    }),
  );
  // With no rows, nothing shows a column's type, so no use of it is wrong.
  const outputs = references.map((reference) => ({
    name: reference.column.name,
    expression: set.rowCount > 0 ? reference : NULL,
  }));
  return { relations: [{ source: { kind: 'table', table, name }, references }], conditions: [], outputs };
}

/** One that only joins and filters becomes part of its query, unless it may be filled in with nulls. */
async function derived(environment: Environment, statement: SelectStatement, isOuter: boolean): Promise<Item> {
  const bound = await environment.bindSelect(statement, environment);
  if (bound.steps.length === 0 && !isOuter) return bound;
  const { block, references } = materialized(environment.attributes, bound);
  const outputs = bound.outputs.map(({ name }, at) => ({ name, expression: references[at] }));
  return { relations: [{ source: { kind: 'block', block }, references }], conditions: [], outputs };
}

function itemOf(environment: Environment, from: From, isOuter: boolean): Item | Promise<Item> {
  const { syntax, views, catalog } = environment;
  if (from.type === 'statement') return derived(environment, from.statement, isOuter);
  if (from.type === 'call') throw syntax.errorIn(from, unsupported('a function in FROM').message);
  if (from.name.schema)
    throw syntax.errorIn(from.name, "a table's name is its file's, less .frpage; one with a dot goes in double quotes");
  const name = syntax.tokenOf(from.name).text;
  const [view] = named(views, name);
  if (view) return derived({ ...view.environment, outer: environment.outer }, view.statement, isOuter);
  const matches = named(catalog.tables, name);
  if (matches.length === 1) return stored(environment, catalog.tables.indexOf(matches[0]));
  return locating(syntax, from.name, () => {
    throw unknownName(
      'table',
      name,
      [...views, ...catalog.tables].map((table) => table.name),
    );
  });
}

function renamed({ syntax }: Environment, outputs: readonly Output[], names: readonly Name[]): Output[] {
  if (names.length > outputs.length)
    throw syntax.errorIn(names[outputs.length], `the table has only ${outputs.length} columns`);
  return outputs.map(({ name, expression }, at) => ({
    name:
      at < names.length ? (names[at]._location ? syntax.tokenOf(names[at]).text : syntax.nameOf(names[at].name)) : name,
    expression,
  }));
}

function merge({ syntax }: Environment, tables: readonly NamedTable[], from: From, column: Name): Expression {
  const text = syntax.nameOf(column.name);
  return locating(syntax, from, () => {
    const [left, right] = [tables.slice(0, -1), tables.slice(-1)].map((side) =>
      new Names(side, undefined).column(text),
    );
    for (const merged of named(tables[tables.length - 1].columns, text)) merged.isMerged = true;
    return compare('=', left, right);
  });
}

async function conditionOf(
  environment: Environment,
  from: From,
  names: Names,
  chainStart: number,
): Promise<Expression | undefined> {
  const { join } = from;
  if (join?.using)
    return junction(
      'and',
      join.using.map((column) => merge(environment, names.tables.slice(chainStart), from, column)),
    );
  if (!join?.on) return undefined;
  const subquery = await runSubqueries({ ...environment, outer: names }, join.on);
  const context = { column: names.column.bind(names), strict: true, subquery, parameter: environment.parameter };
  return new Binder(environment.syntax, context).condition(join.on);
}

export async function bindFrom(environment: Environment, list: readonly From[]): Promise<Joined & { names: Names }> {
  const { syntax } = environment;
  const [relations, conditions, tables] = [[] as Relation[], [] as Expression[], [] as NamedTable[]];
  // A comma starts a new chain of joins.
  let chainStart = 0;
  for (const from of list) {
    const type = from.join?.type ?? 'CROSS JOIN';
    if (type === 'RIGHT JOIN' || type === 'FULL JOIN') throw syntax.errorIn(from, unsupported(type).message);
    if (type !== 'CROSS JOIN' && !from.join?.on && !from.join?.using)
      throw syntax.errorIn(from, 'this join needs ON or USING');
    if (from.join === undefined) chainStart = tables.length;
    const item = await itemOf(environment, from, type === 'LEFT JOIN');
    const label =
      from.type === 'table'
        ? { ...from.name, alias: from.name.alias ?? from.name.name }
        : (from as From & { type: 'statement' });
    const name = syntax.nameOf(label.alias);
    if (name !== '' && tables.some((table) => table.name.toLowerCase() === name.toLowerCase()))
      throw syntax.errorIn(from, `two tables are called "${printable(name)}"; give one an alias`);
    tables.push({ name, columns: renamed(environment, item.outputs, label.columnNames ?? []) });
    const on = await conditionOf(environment, from, new Names([...tables], environment.outer), chainStart);
    if (type === 'LEFT JOIN') item.relations[0].on = on ?? constant(BOOLEAN, 1n);
    relations.push(...item.relations);
    conditions.push(...item.conditions, ...(on && type !== 'LEFT JOIN' ? [on] : []));
    if (relations.length > MAX_RELATIONS) throw new FrcError('limit', `a query joins at most ${MAX_RELATIONS} tables`);
  }
  if (list.length === 0)
    relations.push({ source: { kind: 'values', values: [[]], source: 'one row' }, references: [] });
  return { relations, conditions, names: new Names(tables, environment.outer) };
}
