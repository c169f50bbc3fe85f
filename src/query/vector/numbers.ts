// Works out all but text, for a batch of rows. What does not fit 64 bits is marked unsure.
import type { Address } from '../../kernels/heap.js';
import type { Expression, ExpressionOf, Operator, Scalar } from '../expression.js';
import { MAX_INT64, MIN_INT64 } from '../keys.js';
import type { Batch } from './batch.js';
import { columnNumbers, type NumberVector, OPERATORS } from './column-numbers.js';
import { GAP } from './verdict.js';

function greatestCommonDivisor(left: bigint, right: bigint): bigint {
  return right === 0n ? left : greatestCommonDivisor(right, left % right);
}

function repeated(batch: Batch, value: Scalar | null, step = 1n): NumberVector {
  const values = batch.vector(8);
  const [start, end] = [values / 8, values / 8 + batch.rows];
  let gap = GAP.none;
  if (typeof value === 'number') batch.heap.f64.fill(value, start, end);
  else if (typeof value === 'bigint' && value >= MIN_INT64 && value <= MAX_INT64)
    batch.heap.i64.fill(value, start, end);
  else gap = value === null ? GAP.null : GAP.unsure;
  return { values, gaps: batch.filled(gap), step };
}

export function mergeGaps(batch: Batch, left: Address, right: Address): Address {
  const gaps = batch.copyOf(left);
  batch.kernels.overrideVerdicts(gaps, right, batch.rows);
  return gaps;
}

function calculate(batch: Batch, operator: Operator, left: NumberVector, right: NumberVector, step: bigint) {
  const result = { values: batch.vector(8), gaps: mergeGaps(batch, left.gaps, right.gaps), step };
  batch.kernels.calculateIntegers(
    OPERATORS[operator],
    left.values,
    right.values,
    batch.rows,
    result.values,
    result.gaps,
  );
  return result;
}

/** The same values in a step that divides the vector's. */
function inStep(batch: Batch, vector: NumberVector, step: bigint): NumberVector {
  return vector.step === step ? vector : calculate(batch, '*', vector, repeated(batch, vector.step / step), step);
}

export function aligned(batch: Batch, left: NumberVector, right: NumberVector): [NumberVector, NumberVector] {
  const step = greatestCommonDivisor(left.step, right.step);
  return [inStep(batch, left, step), inStep(batch, right, step)];
}

function arithmetic(batch: Batch, expression: ExpressionOf<'arithmetic'>): NumberVector {
  const { operator } = expression;
  const [left, right] = [numbersOf(batch, expression.left), numbersOf(batch, expression.right)];
  if (expression.type === 'double') {
    const values = batch.vector(8);
    batch.kernels.calculateDoubles(OPERATORS[operator], left.values, right.values, batch.rows, values);
    return { values, gaps: mergeGaps(batch, left.gaps, right.gaps), step: 1n };
  }
  if (operator === '*') return calculate(batch, operator, left, right, left.step * right.step);
  const pair = aligned(batch, left, right);
  return calculate(batch, operator, ...pair, pair[0].step);
}

/** The zeros that an integer ends with: a step can stand for them. */
function trailingZeros(value: bigint): number {
  return value === 0n ? 0 : String(value).length - String(value).replace(/0+$/, '').length;
}

function doubles(batch: Batch, operand: Expression): NumberVector {
  const exact = numbersOf(batch, operand);
  const zeros = trailingZeros(exact.step);
  const { values, gaps } = inStep(batch, exact, 10n ** BigInt(zeros));
  const out = batch.vector(8);
  batch.kernels.doublesOfIntegers(values, batch.rows, zeros - operand.scale, out);
  return { values: out, gaps, step: 1n };
}

export function numbersOf(batch: Batch, expression: Expression): NumberVector {
  switch (expression.kind) {
    case 'column':
      return columnNumbers(batch, expression);
    case 'constant': {
      const { value } = expression;
      if (typeof value !== 'bigint') return repeated(batch, value);
      const step = 10n ** BigInt(trailingZeros(value));
      return repeated(batch, value / step, step);
    }
    case 'scaled': {
      const vector = numbersOf(batch, expression.operand);
      return { ...vector, step: vector.step * expression.factor };
    }
    case 'double':
      return doubles(batch, expression.operand);
    case 'arithmetic':
      return arithmetic(batch, expression);
    default:
      // A condition that is used as a value.
      return { values: batch.vector(8), gaps: batch.filled(GAP.unsure), step: 1n };
  }
}

/** Integers that sort as the values do. */
export function keysOf(batch: Batch, expression: Expression): NumberVector {
  const vector = numbersOf(batch, expression);
  if (expression.type !== 'double') return vector;
  const values = batch.vector(8);
  batch.kernels.keysOfDoubles(vector.values, batch.rows, values);
  return { ...vector, values };
}
