// Builds conditions. Every comparison with constants becomes `within`, which bounds, bisection and kernels all read.
import { FrcError } from '../errors.js';
import { describeType, folded, stringOf, unify } from './coerce.js';
import {
  BOOLEAN,
  type Comparison,
  constant,
  type Expression,
  type Key,
  operandsOf,
  type Scalar,
  TEXT,
  TRUTH_BY_ORDER,
} from './expression.js';
import { compareKeys, divideEdge, keyOf, successor } from './keys.js';
import { ANY_RUN, compilePattern, fixedStart } from './like.js';
import { bytesOf } from './scalars.js';

const UNKNOWN = constant(BOOLEAN, null);
const MIRRORED: Record<Comparison, Comparison> = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };
const REPLACEMENT_CHARACTER = bytesOf('\ufffd');

/** A constant with U+FFFD in it may have been copied from output, where that stands for bytes that are not UTF-8. */
function asShown(operand: Expression, constants: readonly Key[]): Expression {
  const lossy = constants.some((key) => typeof key === 'string' && key.includes(REPLACEMENT_CHARACTER));
  return lossy ? { kind: 'unicode', ...TEXT, operand, lowerCase: false } : operand;
}

function within(operand: Expression, edges: Key[]): Expression {
  if (operand.kind !== 'scaled') return folded({ kind: 'within', ...BOOLEAN, operand: asShown(operand, edges), edges });
  return within(
    operand.operand,
    edges.map((edge) => divideEdge(edge as bigint, operand.factor)),
  );
}

/** Checks that an expression is true or false, and puts it in the form of a condition. */
export function asCondition(expression: Expression): Expression {
  if (expression.type === 'null') return UNKNOWN;
  if (expression.type !== 'boolean')
    throw new FrcError('usage', `expected a condition, and found ${describeType(expression)}`);
  return expression.kind === 'column' || 'inputs' in expression ? within(expression, [1n]) : expression;
}

export function not(operand: Expression): Expression {
  return operand.kind === 'not' ? operand.operand : folded({ kind: 'not', ...BOOLEAN, operand });
}

export function junction(kind: 'and' | 'or', parts: Expression[]): Expression {
  const operands = parts.flatMap((part) => (part.kind === kind ? part.operands : [part]));
  return operands.length === 1 ? operands[0] : folded({ kind, ...BOOLEAN, operands });
}

export function is(operand: Expression, value: boolean | null): Expression {
  return folded({ kind: 'is', ...BOOLEAN, operand: value === null ? operand : asCondition(operand), value });
}

function compareAlike(operator: Comparison, left: Expression, right: Expression): Expression {
  if (right.kind !== 'constant') {
    if (left.kind === 'constant') return compareAlike(MIRRORED[operator], right, left);
    return { kind: 'compare', ...BOOLEAN, operator, left, right };
  }
  if (right.value === null) return UNKNOWN;
  const [less, equal, greater] = TRUTH_BY_ORDER[operator];
  const key = keyOf(right.value);
  const range = within(left, [...(less === equal ? [] : [key]), ...(equal === greater ? [] : [successor(key)])]);
  return less ? not(range) : range;
}

export function compare(operator: Comparison, left: Expression, right: Expression): Expression {
  const alike = unify([left, right]);
  return compareAlike(operator, alike[0], alike[1]);
}

/** The operand is worked out once for each item, which nested conditions would multiply without end. */
function unifyWithItems(operand: Expression, items: readonly Expression[]): Expression[] {
  if (operand.type === 'boolean' && operandsOf(operand).length > 0)
    throw new FrcError('usage', 'a condition before IN or BETWEEN is not supported');
  return unify([operand].concat(items));
}

export function between(operand: Expression, least: Expression, greatest: Expression): Expression {
  const [value, low, high] = unifyWithItems(operand, [least, greatest]);
  return junction('and', [compareAlike('>=', value, low), compareAlike('<=', value, high)]);
}

export function among(operand: Expression, items: readonly Expression[]): Expression {
  if (items.length === 0) return constant(BOOLEAN, 0n);
  const [value, ...alike] = unifyWithItems(operand, items);
  const constants: Scalar[] = [];
  const parts: Expression[] = [];
  for (const item of alike) {
    if (item.kind === 'constant' && item.value !== null) constants.push(item.value);
    else parts.push(compareAlike('=', value, item));
  }
  const edges = [...new Set(constants.map(keyOf))].sort(compareKeys).flatMap((key) => [key, successor(key)]);
  return junction('or', edges.length > 0 ? [within(value, edges), ...parts] : parts);
}

export function like(operand: Expression, model: Expression, escapeMark: string, ignoreCase: boolean): Expression {
  const misfit = [operand, model].find(({ type }) => type !== 'text' && type !== 'null');
  if (misfit) throw new FrcError('usage', `LIKE needs text, and found ${describeType(misfit)}`);
  if (operand.type === 'null' || model.type === 'null') return UNKNOWN;
  const text = stringOf(model);
  if (text === undefined) {
    const inputs = [operand, model, constant(TEXT, bytesOf(escapeMark))].map(
      (input): Expression => folded({ kind: 'unicode', ...TEXT, operand: input, lowerCase: ignoreCase }),
    );
    return asCondition({ kind: 'call', ...BOOLEAN, name: 'like pattern', inputs });
  }
  const pattern = compilePattern(text, escapeMark, ignoreCase);
  const subject: Expression = ignoreCase
    ? { kind: 'unicode', ...TEXT, operand, lowerCase: true }
    : asShown(operand, [pattern]);
  const match = folded({ kind: 'like', ...BOOLEAN, operand: subject, pattern });
  const start = fixedStart(pattern);
  if (start === '' || subject !== operand) return match;
  if (start === pattern) return within(operand, [start, successor(start)]);
  // A fixed start is a range, which bounds can rule out.
  const end = start.slice(0, -1) + String.fromCharCode(start.charCodeAt(start.length - 1) + 1);
  const range = within(operand, [start, end]);
  return pattern === start + ANY_RUN ? range : junction('and', [range, match]);
}
