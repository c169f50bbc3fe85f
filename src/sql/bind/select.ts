import type { Expr, OrderByStatement, SelectedColumn, SelectFromStatement, SelectStatement } from 'pgsql-ast-parser';
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import type { Expression } from '../../query/expression.js';
import { named } from '../../query/scope.js';
import { Binder, locating } from '../../query/sql/bind.js';
import { unsupported } from '../../query/sql/forms.js';
import { NO_KEY } from '../../query/sql/mend.js';
import { signatureOf } from '../plan/attributes.js';
import type { Ordering } from '../plan/nodes.js';
import type { Block, Output, Step } from './block.js';
import type { Environment } from './environment.js';
import { bindFrom } from './from.js';
import { Grouping } from './grouping.js';
import type { Names } from './names.js';
import { runSubqueries } from './subqueries.js';

type Selected = Output & { node: Expr };

/** Binds the clauses that follow FROM. */
class Clauses {
  private readonly environment: Environment;
  private readonly names: Names;
  private readonly binder: Binder;
  private readonly grouping: Grouping;
  private readonly selected: Selected[] = [];
  private isAfterGrouping = false;

  constructor(environment: Environment, names: Names, subquery: (node: Expr) => Expression[]) {
    this.environment = environment;
    this.names = names;
    this.grouping = new Grouping(environment.attributes);
    this.binder = new Binder(environment.syntax, {
      strict: true,
      subquery,
      parameter: environment.parameter,
      column: (name, table) => this.column(name, table),
      aggregate: (node) => this.grouping.bind(this.binder, node),
    });
  }

  bind({ columns, where, groupBy, having, orderBy, distinct, limit }: SelectFromStatement, block: Block): Block {
    const { binder, grouping, selected } = this;
    for (const column of columns ?? []) selected.push(...this.select(column));
    if (where)
      block.conditions.push(this.at(where, () => grouping.refuseIn('WHERE; use HAVING', binder.condition(where))));
    for (const node of groupBy ?? []) this.groupBy(node);
    this.isAfterGrouping = true;
    const condition = having && binder.condition(having);
    let orderings = (orderBy ?? []).map((item) => this.ordering(item));
    let outputs: Selected[] = selected;
    const regroup = (by: Grouping): void => {
      outputs = outputs.map((output) => ({
        ...output,
        expression: this.at(output.node, () => by.lifted(output.expression)),
      }));
      orderings = orderings.map((item) => ({
        ...item,
        expression: this.at(item.node, () => by.lifted(item.expression)),
      }));
      block.steps.push(...by.steps(block));
    };
    if (having || !grouping.isEmpty) regroup(grouping);
    if (having && condition)
      block.steps.push({ kind: 'filter', condition: this.at(having, () => grouping.lifted(condition)) });
    if (distinct === 'distinct') {
      const rows = new Grouping(this.environment.attributes);
      for (const { expression, name } of outputs) rows.addKey(expression, name);
      const stray = orderings.find(({ expression }) => !rows.hasKey(expression));
      if (stray)
        throw this.environment.syntax.errorIn(stray.node, 'with DISTINCT, ORDER BY takes only what is selected');
      regroup(rows);
    }
    const [offset, count] = [this.count(limit?.offset) ?? 0, this.count(limit?.limit) ?? Infinity];
    const sort: Step = {
      kind: 'sort',
      orderings: orderings.map(({ node, ...ordering }) => ordering),
      first: offset + count,
    };
    if (orderings.length > 0) block.steps.push(sort);
    if (offset > 0 || count < Infinity) block.steps.push({ kind: 'limit', offset, limit: count });
    return { ...block, outputs: outputs.map(({ name, expression }) => ({ name, expression })) };
  }

  private at<T>(node: Expr, work: () => T): T {
    return locating(this.environment.syntax, node, work);
  }

  /** A column comes before an alias of the same name, unless grouping has left it behind. */
  private column(name: string, table?: string): Expression {
    const { grouping, names } = this;
    const column = names.find(name, table);
    const isGone =
      column && this.isAfterGrouping && !grouping.isInside && !grouping.isEmpty && !grouping.hasKey(column);
    const alias = table === undefined && (isGone || !column) ? this.alias(name) : undefined;
    return alias ?? column ?? names.column(name, table);
  }

  private alias(name: string): Expression | undefined {
    const matches = named(this.selected, name).map(({ expression }) => expression);
    if (new Set(matches.map(signatureOf)).size < 2) return matches[0];
    throw new FrcError('usage', `more than one selected column is called "${printable(name)}"`);
  }

  private select({ expr: node, alias }: SelectedColumn): Selected[] {
    const { syntax } = this.environment;
    if (node.type === 'ref' && node.name === '*') {
      const all = this.at(node, () => this.names.all(node.table && syntax.tokenOf(node).text));
      if (all.length === 0 || alias)
        throw syntax.errorIn(node, alias ? '* takes no alias' : 'there are no columns for * to stand for');
      return all.map(({ name, expression }) => ({ name, expression, node }));
    }
    const expression = this.binder.expression(node);
    if (alias || node.type !== 'ref')
      return [{ name: alias ? syntax.spellingOf(alias, node) : syntax.textOf(node), expression, node }];
    const written = syntax.lastTokenOf(node).text;
    const own = named(this.names.all(node.table && syntax.tokenOf(node).text), written);
    return [{ name: own[0]?.name ?? written, expression, node }];
  }

  /** A whole number stands for a selected column, counted from 1. */
  private numbered(node: Expr): Expression | undefined {
    const { syntax } = this.environment;
    const written = syntax.textOf(node).replaceAll(' ', '');
    if (!/^-?\d+$/.test(written)) return undefined;
    const output = this.selected[Number(written) - 1];
    if (output) return output.expression;
    throw syntax.errorIn(node, `a number here is that of a selected column, from 1 to ${this.selected.length}`);
  }

  private groupBy(node: Expr): void {
    const { syntax } = this.environment;
    if (node.type === 'ref' && syntax.nameOf(node.name) === NO_KEY) return;
    const key = this.at(node, () =>
      this.grouping.refuseIn('GROUP BY', this.numbered(node) ?? this.binder.expression(node)),
    );
    this.grouping.addKey(key, syntax.textOf(node));
  }

  private ordering({ by: node, order, nulls }: OrderByStatement): Ordering & { node: Expr } {
    const { syntax } = this.environment;
    const position = this.numbered(node);
    if (!position && /^(?:string|parameter|integer)$/.test(node.type))
      throw syntax.errorIn(node, 'ORDER BY a constant is not supported; a name goes in double quotes');
    const alias =
      node.type === 'ref' && !node.table ? this.at(node, () => this.alias(syntax.tokenOf(node).text)) : undefined;
    const expression = alias ?? position ?? this.binder.expression(node);
    return { expression, descending: order === 'DESC', nullsFirst: nulls === 'FIRST', node };
  }

  private count(node: Expr | null | undefined): number | undefined {
    const count = node && this.binder.expression(node);
    if (!node || !count || (count.kind === 'constant' && count.value === null)) return undefined;
    if (count.kind === 'constant' && count.type === 'exact' && count.scale === 0 && Number(count.value) >= 0)
      return Number(count.value);
    throw this.environment.syntax.errorIn(node, 'LIMIT and OFFSET take a whole number that is not negative');
  }
}

export async function bindSelect(statement: SelectStatement, environment: Environment): Promise<Block> {
  const { syntax } = environment;
  const refuse = (what: string): FrcError => syntax.errorIn(statement, unsupported(what).message);
  if (statement.type === 'with') {
    let inner = environment;
    const taken = new Set<string>();
    for (const { alias, statement: own } of statement.bind) {
      const name = syntax.nameOf(alias.name);
      if (taken.has(name.toLowerCase())) throw syntax.errorIn(alias, `WITH gives the name "${printable(name)}" twice`);
      taken.add(name.toLowerCase());
      inner = { ...inner, views: [{ name, statement: own as SelectStatement, environment: inner }, ...inner.views] };
    }
    return bindSelect(statement.in as SelectStatement, inner);
  }
  if (statement.type !== 'select') throw refuse(statement.type.toUpperCase());
  if (Array.isArray(statement.distinct)) throw refuse('DISTINCT ON');
  if (statement.for) throw refuse(`FOR ${statement.for.type.toUpperCase()}`);
  if (!statement.columns?.length) throw syntax.errorIn(statement, 'SELECT needs something to select');
  const { names, relations, conditions } = await bindFrom(environment, statement.from ?? []);
  const subquery = await runSubqueries(
    { ...environment, outer: names },
    { ...statement, type: undefined, from: undefined },
  );
  return new Clauses(environment, names, subquery).bind(statement, { relations, conditions, steps: [], outputs: [] });
}
