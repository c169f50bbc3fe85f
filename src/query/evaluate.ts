// The meaning of an expression, for one row. The kernels must agree with it, and leave the hard rows to it.
import { type Expression, type ExpressionOf, type Operator, type Scalar, TRUTH_BY_ORDER } from './expression.js';
import { FUNCTIONS } from './functions/index.js';
import { checkDivisor, checkRange } from './functions/range.js';
import { compareKeys, edgesReached, keyOf } from './keys.js';
import { isLike, lowerCase } from './like.js';
import { bytesOf, exactToDouble, textOf } from './scalars.js';

export type RowValues = (column: ExpressionOf<'column'>) => Scalar | null;

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

function calculateExact(operator: Operator, left: bigint, right: bigint): bigint | null {
  if (operator === '%') return right === 0n ? null : left % right;
  return operator === '+' ? left + right : operator === '-' ? left - right : left * right;
}

function calculateDouble(operator: Operator, left: number, right: number): number {
  if (operator === '/' || operator === '%') return operator === '/' ? left / right : left % right;
  return operator === '+' ? left + right : operator === '-' ? left - right : left * right;
}

function evaluateBinary(expression: ExpressionOf<'arithmetic' | 'compare'>, row: RowValues): Scalar | null {
  const [left, right] = [evaluate(expression.left, row), evaluate(expression.right, row)];
  if (left === null || right === null) return null;
  if (expression.kind === 'compare')
    return truth(TRUTH_BY_ORDER[expression.operator][1 + compareKeys(keyOf(left), keyOf(right))]);
  const { operator, strict } = expression;
  if (strict && (operator === '/' || operator === '%')) checkDivisor(right);
  const result =
    expression.type === 'double'
      ? calculateDouble(operator, left as number, right as number)
      : calculateExact(operator, left as bigint, right as bigint);
  return strict && result !== null ? checkRange(result, expression, [left, right]) : result;
}

function evaluateInputs(expression: Extract<Expression, { inputs: Expression[] }>, row: RowValues): Scalar | null {
  const { inputs } = expression;
  if (expression.kind === 'call') {
    const values = inputs.map((input) => evaluate(input, row));
    return values.includes(null) ? null : FUNCTIONS[expression.name].apply(values as never[], expression);
  }
  if (expression.kind === 'coalesce')
    return inputs.reduce<Scalar | null>((found, input) => found ?? evaluate(input, row), null);
  let at = 0;
  while (at + 1 < inputs.length && evaluate(inputs[at], row) !== 1n) at += 2;
  return evaluate(inputs[Math.min(at + 1, inputs.length - 1)], row);
}

function evaluateUnary(expression: Extract<Expression, { operand: Expression }>, row: RowValues): Scalar | null {
  const value = evaluate(expression.operand, row);
  if (expression.kind === 'is') return truth(value === (expression.value === null ? null : truth(expression.value)));
  if (value === null) return null;
  switch (expression.kind) {
    case 'scaled':
      return (value as bigint) * expression.factor;
    case 'double':
      return exactToDouble(value as bigint, expression.operand.scale);
    case 'unicode':
      return bytesOf(expression.lowerCase ? lowerCase(textOf(value as string)) : textOf(value as string));
    case 'within':
      return truth(edgesReached(expression.edges, keyOf(value)) % 2 === 1);
    case 'like':
      return truth(isLike(value as string, expression.pattern));
    case 'not':
      return truth(value === 0n);
  }
}

export function evaluate(expression: Expression, row: RowValues): Scalar | null {
  if (expression.kind === 'constant') return expression.value;
  if (expression.kind === 'column') return row(expression);
  if ('operand' in expression) return evaluateUnary(expression, row);
  if ('left' in expression) return evaluateBinary(expression, row);
  if ('inputs' in expression) return evaluateInputs(expression, row);
  const decisive = truth(expression.kind === 'or');
  let result: bigint | null = 1n - decisive;
  for (const operand of expression.operands) {
    const value = evaluate(operand, row);
    if (value === decisive) return decisive;
    if (value === null) result = null;
  }
  return result;
}
