// Writes a bound expression for people to read.
import { printable } from '../../printable.js';
import {
  type Expression,
  type ExpressionOf,
  type Key,
  operandsOf,
  type Scalar,
  type Typed,
} from '../../query/expression.js';
import { spell } from '../../query/functions/casts.js';
import { DAYS } from '../../query/functions/range.js';
import { doubleOfKey, successor } from '../../query/keys.js';
import { DAY_TICKS, textOf } from '../../query/scalars.js';

const MAX_LISTED = 4;

function literal(value: Scalar | null, typed: Typed): string {
  if (value === null) return 'null';
  const days =
    typed.type === 'date' ? (value as bigint) : typed.type === 'timestamp' ? (value as bigint) / DAY_TICKS : 0n;
  const text = days < DAYS.first || days > DAYS.end ? String(value) : printable(textOf(spell(value, typed)));
  return /exact|double|boolean/.test(typed.type) ? text : `'${text}'`;
}

function edgeText(edge: Key, operand: Expression): string {
  if (operand.type !== 'double') return literal(edge, operand);
  return literal(doubleOfKey(edge as bigint), operand);
}

function rangesText({ operand, edges }: ExpressionOf<'within'>): string {
  const name = operandText(operand);
  const parts: string[] = [];
  for (let at = 0; at < Math.min(edges.length, 2 * MAX_LISTED); at += 2) {
    const [from, to] = edges.slice(at, at + 2).map((edge) => edgeText(edge, operand));
    if (at + 1 === edges.length) parts.push(`${name} >= ${from}`);
    else parts.push(edges[at + 1] === successor(edges[at]) ? `${name} = ${from}` : `${from} <= ${name} < ${to}`);
  }
  return (
    parts.join(' or ') + (edges.length > 2 * MAX_LISTED ? ` or ${Math.ceil(edges.length / 2) - MAX_LISTED} more` : '')
  );
}

function operandText(operand: Expression): string {
  const isCompound =
    'left' in operand || 'operands' in operand || (operand.kind === 'within' && operand.edges.length > 2);
  return isCompound ? `(${expressionText(operand)})` : expressionText(operand);
}

export function expressionText(expression: Expression): string {
  switch (expression.kind) {
    case 'column':
      return printable(expression.column.name);
    case 'constant':
      return literal(expression.value, expression);
    case 'scaled':
    case 'double':
      return operandText(expression.operand);
    case 'arithmetic':
    case 'compare':
      return `${operandText(expression.left)} ${expression.operator} ${operandText(expression.right)}`;
    case 'within':
      return rangesText(expression);
    case 'like':
      return `${operandText(expression.operand)} like ${literal(expression.pattern.replaceAll('\xff', '%').replaceAll('\xfe', '_'), expression.operand)}`;
    case 'is':
      return `${operandText(expression.operand)} is ${expression.value}`;
    case 'not': {
      const { operand } = expression;
      const isBelow = operand.kind === 'within' && operand.edges.length === 1;
      return isBelow
        ? `${operandText(operand.operand)} < ${edgeText(operand.edges[0], operand.operand)}`
        : `not (${expressionText(operand)})`;
    }
    case 'and':
    case 'or':
      return expression.operands.map(operandText).join(` ${expression.kind} `);
    default: {
      const name = expression.kind === 'call' ? expression.name : expression.kind;
      return `${name}(${operandsOf(expression).map(expressionText).join(', ')})`;
    }
  }
}
