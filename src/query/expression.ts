// Expressions after binding: names are columns, types agree, and constants are in their column's domain.
import type { ColumnType } from '../types.js';
import type { QueryColumn } from './source.js';

/** `null` is the type of a bare NULL, which fits every other. */
export type ValueType = 'null' | 'boolean' | 'exact' | 'double' | 'date' | 'time' | 'timestamp' | 'text';

export interface Typed {
  type: ValueType;
  /** The decimal places of an exact number. Otherwise 0. */
  scale: number;
}

/**
 * A double is a number, and text has a character for each byte of its UTF-8. All else is a bigint: an exact number
 * counts 10^-scale, a date days, a time or timestamp nanoseconds, and a boolean is 0 or 1.
 */
export type Scalar = bigint | number | string;

/** A scalar that `<` and `===` compare as SQL does. */
export type Key = bigint | string;

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type Operator = '+' | '-' | '*' | '/' | '%';

export type Expression = Typed &
  (
    | { kind: 'column'; column: QueryColumn }
    | { kind: 'constant'; value: Scalar | null }
    /** The same value in a finer unit. The factor is positive. */
    | { kind: 'scaled'; operand: Expression; factor: bigint }
    | { kind: 'double'; operand: Expression }
    /** Text as Unicode, with U+FFFD for bytes that are not UTF-8. */
    | { kind: 'unicode'; operand: Expression; lowerCase: boolean }
    /** If `strict`, overflow and division by zero are errors. */
    | { kind: 'arithmetic'; operator: Operator; left: Expression; right: Expression; strict?: boolean }
    /** One of `functions/index.ts`. */
    | { kind: 'call'; name: string; inputs: Expression[] }
    /** Each condition and its result, and then the result of none. Only what is reached is worked out. */
    | { kind: 'case'; inputs: Expression[] }
    | { kind: 'coalesce'; inputs: Expression[] }
    | { kind: 'compare'; operator: Comparison; left: Expression; right: Expression }
    /** True if the operand has reached an odd number of the ascending edges: `[1, 5]` is from 1 up to 5. */
    | { kind: 'within'; operand: Expression; edges: Key[] }
    | { kind: 'like'; operand: Expression; pattern: string }
    /** Never null itself. With a boolean, the operand is a condition. */
    | { kind: 'is'; operand: Expression; value: boolean | null }
    | { kind: 'not'; operand: Expression }
    | { kind: 'and' | 'or'; operands: Expression[] }
  );

export type ExpressionOf<Kind> = Expression & { kind: Kind };

export const BOOLEAN: Typed = { type: 'boolean', scale: 0 };
export const INTEGER: Typed = { type: 'exact', scale: 0 };
export const DOUBLE: Typed = { type: 'double', scale: 0 };
export const TEXT: Typed = { type: 'text', scale: 0 };
export const NULL: Expression = { kind: 'constant', type: 'null', scale: 0, value: null };

/** The truth of each comparison where the left side is less, equal and greater. */
export const TRUTH_BY_ORDER: Record<Comparison, [boolean, boolean, boolean]> = {
  '=': [false, true, false],
  '!=': [true, false, true],
  '<': [true, false, false],
  '<=': [true, true, false],
  '>': [false, false, true],
  '>=': [false, true, true],
};

const VALUE_TYPES: Record<ColumnType, ValueType> = {
  boolean: 'boolean',
  integer: 'exact',
  bigint: 'exact',
  decimal: 'exact',
  float: 'double',
  date: 'date',
  time: 'time',
  timestamp: 'timestamp',
  text: 'text',
};

export function columnExpression(column: QueryColumn): ExpressionOf<'column'> {
  const type = VALUE_TYPES[column.type];
  return { kind: 'column', column, type, scale: type === 'exact' ? column.scale : 0 };
}

export function constant({ type, scale }: Typed, value: Scalar | null): Expression {
  return { kind: 'constant', type, scale, value };
}

export function operandsOf(expression: Expression): Expression[] {
  if ('operand' in expression) return [expression.operand];
  if ('left' in expression) return [expression.left, expression.right];
  if ('inputs' in expression) return expression.inputs;
  return 'operands' in expression ? expression.operands : [];
}

export function mapOperands(expression: Expression, map: (operand: Expression) => Expression): Expression {
  if ('operand' in expression) return { ...expression, operand: map(expression.operand) };
  if ('left' in expression) return { ...expression, left: map(expression.left), right: map(expression.right) };
  if ('inputs' in expression) return { ...expression, inputs: expression.inputs.map(map) };
  return 'operands' in expression ? { ...expression, operands: expression.operands.map(map) } : expression;
}
