// A subquery in an expression names no column of its query, so it runs first, and its values become constants.
import type { Expr, SelectStatement } from 'pgsql-ast-parser';
import { BOOLEAN, constant, type Expression } from '../../query/expression.js';
import { isSubquery } from '../../query/sql/bind.js';
import { computed, type Step } from './block.js';
import type { Environment } from './environment.js';

type Use = 'value' | 'list' | 'exists';

const MAX_LIST_VALUES = 2_000_000;

function* subqueriesIn(root: unknown): Generator<[Expr, Use]> {
  // A long row of ORs nests deeper than calls can.
  for (const pending: [unknown, Use][] = [[root, 'value']]; pending.length > 0; ) {
    const [item, use] = pending.pop() as [Expr | null, Use];
    if (typeof item !== 'object' || item === null) continue;
    if (typeof item.type === 'string' && isSubquery(item)) yield [item, use];
    else if (item.type === 'binary' && /IN$/.test(item.op)) pending.push([item.left, 'value'], [item.right, 'list']);
    else if (item.type === 'call' && item.function.name === 'exists') pending.push([item.args[0], 'exists']);
    else for (const part of Object.values(item)) pending.push([part, 'value']);
  }
}

async function run(environment: Environment, node: Expr, use: Use): Promise<Expression[]> {
  const { syntax, attributes } = environment;
  const block = await environment.bindSelect(node as SelectStatement, environment);
  const upTo = (limit: number): Step => ({ kind: 'limit', offset: 0, limit });
  if (use === 'exists') {
    const outputs = [{ name: 'exists', expression: constant(BOOLEAN, 1n) }];
    const found = await environment.valuesOf({ ...block, outputs, steps: [...block.steps, upTo(1)] });
    return [constant(BOOLEAN, BigInt(found.length))];
  }
  const [output, ...others] = block.outputs;
  if (others.length > 0)
    throw syntax.errorIn(node, `this subquery must have one column, and has ${block.outputs.length}`);
  if (use === 'value') {
    const values = await environment.valuesOf({ ...block, steps: [...block.steps, upTo(2)] });
    if (values.length > 1)
      throw syntax.errorIn(node, 'this subquery stands for one value, and gives more than one row');
    return [values[0] ?? constant(output.expression, null)];
  }
  const key = computed(attributes, output);
  const steps: Step[] = [...block.steps, { kind: 'group', keys: [key], aggregates: [] }, upTo(MAX_LIST_VALUES + 1)];
  const values = await environment.valuesOf({ ...block, steps, outputs: [{ ...output, expression: key.reference }] });
  if (values.length <= MAX_LIST_VALUES) return values;
  throw syntax.errorIn(
    node,
    `a subquery after IN may give ${MAX_LIST_VALUES} distinct values; write it as a join`,
    'limit',
  );
}

/** Runs those that lie in these parts of a syntax tree. */
export async function runSubqueries(environment: Environment, parts: unknown): Promise<(node: Expr) => Expression[]> {
  const results = new Map<Expr, Expression[]>();
  for (const [node, use] of subqueriesIn(parts)) results.set(node, await run(environment, node, use));
  return (node) => results.get(node) as Expression[];
}
