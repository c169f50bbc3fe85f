// Brings operands to one type, as DuckDB would, and types arithmetic.
import { FLOAT_UNIT } from '../arrow/field.js';
import { FrcError } from '../errors.js';
import { printable } from '../printable.js';
import { evaluate } from './evaluate.js';
import {
  constant,
  DOUBLE,
  type Expression,
  NULL,
  type Operator,
  operandsOf,
  type Typed,
  type ValueType,
} from './expression.js';
import { DAY_TICKS, parseScalar, tenTo, textOf } from './scalars.js';

const TYPE_NAMES: Record<ValueType, string> = {
  null: 'null',
  boolean: 'a boolean',
  exact: 'a number',
  double: 'a number',
  date: 'a date',
  time: 'a time',
  timestamp: 'a timestamp',
  text: 'text',
};
const EXAMPLES: Partial<Record<ValueType, string>> = {
  date: '2024-12-31',
  time: '23:59:00',
  timestamp: '2024-12-31 23:59:00',
};
/** Each type that another turns into without being asked. */
const WIDER: Partial<Record<ValueType, ValueType>> = { exact: 'double', date: 'timestamp' };
const MAX_SHOWN = 40;

export function describeType({ type }: Typed): string {
  return TYPE_NAMES[type];
}

/** An expression of constants becomes its value. One that fails is kept, as no row may ever reach it. */
export function folded(expression: Expression): Expression {
  if (operandsOf(expression).some(({ kind }) => kind !== 'constant')) return expression;
  try {
    return constant(
      expression,
      evaluate(expression, () => null),
    );
  } catch (error) {
    if (error instanceof FrcError) return expression;
    throw error;
  }
}

export function readConstant(text: string, target: Typed): Expression {
  const value = parseScalar(text.trim(), target);
  if (value !== undefined) return constant(target, value);
  const { type, scale } = target;
  const exact = scale === 0 ? 'a whole number' : `a number of at most ${scale} decimal places`;
  const shown = printable(text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text);
  const example = EXAMPLES[type] ? ` such as '${EXAMPLES[type]}'` : '';
  throw new FrcError('usage', `'${shown}' is not ${type === 'exact' ? exact : TYPE_NAMES[type]}${example}`);
}

/** The text of a string constant, which takes the type of what it is compared with. */
export function stringOf(expression: Expression): string | undefined {
  return expression.kind === 'constant' && typeof expression.value === 'string' ? textOf(expression.value) : undefined;
}

export function convert(operand: Expression, target: Typed): Expression {
  if (operand.type === target.type && operand.scale === target.scale) return operand;
  if (operand.type === 'null') return constant(target, null);
  const text = stringOf(operand);
  if (text !== undefined) return readConstant(text, target);
  if (target.type === 'double') return folded({ kind: 'double', ...DOUBLE, operand });
  const factor = operand.type === 'date' ? DAY_TICKS : tenTo(target.scale - operand.scale);
  return folded({ kind: 'scaled', type: target.type, scale: target.scale, operand, factor });
}

function commonType(left: Typed, right: Typed): Typed {
  if (left.type === right.type) return left.scale >= right.scale ? left : right;
  if (WIDER[left.type] === right.type) return right;
  if (WIDER[right.type] === left.type) return left;
  const advice =
    left.type !== 'boolean' && right.type === 'exact' ? `; ${describeType(left)} goes in single quotes` : '';
  throw new FrcError('usage', `cannot compare ${describeType(left)} with ${describeType(right)}${advice}`);
}

function holdsSingles(operand: Expression): boolean {
  const field = operand.kind === 'column' ? operand.column.field : undefined;
  return field?.kind === 'float' && field.unit === FLOAT_UNIT.single;
}

/** Beside 32-bit floats, 0.1 means the nearest of those. */
function roundedToSingle(operand: Expression): Expression {
  if (operand.kind !== 'constant' || typeof operand.value !== 'number') return operand;
  return constant(operand, Math.fround(operand.value));
}

function typeOfAll(operands: readonly Expression[]): Typed {
  const valued = operands.filter(({ type }) => type !== 'null');
  const typed: Typed[] = valued.filter((operand) => stringOf(operand) === undefined);
  return typed.length > 0 ? typed.reduce(commonType) : (valued[0] ?? NULL);
}

/** For values that take each other's place, as the results of CASE do. */
export function alternatives(operands: readonly Expression[]): Expression[] {
  const target = typeOfAll(operands);
  return operands.map((operand) => convert(operand, target));
}

/** For values that are compared. */
export function unify(operands: readonly Expression[]): Expression[] {
  const target = typeOfAll(operands);
  const doubles = operands.filter(({ type }) => type === 'double');
  const asSingles = doubles.length > 0 && doubles.every(holdsSingles);
  return operands.map((operand) => (asSingles ? roundedToSingle(convert(operand, target)) : convert(operand, target)));
}

export const isNumber = ({ type }: Typed): boolean => type === 'exact' || type === 'double';
const isDays = ({ type, scale }: Typed): boolean => type === 'exact' && scale === 0;

function typeOfDateArithmetic(operator: Operator, left: Typed, right: Typed): ValueType | undefined {
  if (operator === '+' && isDays(left) && right.type === 'date') return 'date';
  if (left.type !== 'date' || (operator !== '+' && operator !== '-')) return undefined;
  if (isDays(right)) return 'date';
  return operator === '-' && right.type === 'date' ? 'exact' : undefined;
}

export function arithmetic(operator: Operator, left: Expression, right: Expression, strict = false): Expression {
  if (left.type === 'null' || right.type === 'null') return NULL;
  const result = ({ type, scale }: Typed, operands: Expression[]): Expression =>
    folded({ kind: 'arithmetic', type, scale, operator, left: operands[0], right: operands[1], strict });
  if (!isNumber(left) || !isNumber(right)) {
    const type = typeOfDateArithmetic(operator, left, right);
    if (type) return result({ type, scale: 0 }, [left, right]);
    const isSpan = operator === '-' && [left, right].every((side) => side.type === 'timestamp' || side.type === 'date');
    const advice = isSpan ? "; date_diff('second', start, end) gives the time between them" : '';
    throw new FrcError(
      'usage',
      `cannot apply ${operator} to ${describeType(left)} and ${describeType(right)}${advice}`,
    );
  }
  const common = operator === '/' ? DOUBLE : commonType(left, right);
  if (operator === '*' && common.type === 'exact')
    return result({ type: 'exact', scale: left.scale + right.scale }, [left, right]);
  return result(common, [convert(left, common), convert(right, common)]);
}

export function signed(sign: '+' | '-', operand: Expression): Expression {
  if (!isNumber(operand) && operand.type !== 'null')
    throw new FrcError('usage', `cannot apply ${sign} to ${describeType(operand)}`);
  return sign === '+' ? operand : arithmetic('*', operand, constant({ type: 'exact', scale: 0 }, -1n));
}
