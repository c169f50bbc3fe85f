// A column's stored integers as a vector. Where its forms share a unit, they are used where they lie.
import type { Form } from '../../columns/form.js';
import { AS_WRITTEN, type FormSet } from '../../columns/form-set.js';
import type { Address } from '../../kernels/heap.js';
import type { ExpressionOf } from '../expression.js';
import { MAX_INT64 } from '../keys.js';
import { stepOfForm } from '../steps.js';
import type { Batch } from './batch.js';
import { GAP } from './verdict.js';

export interface NumberVector {
  /** i64, or doubles. They may be shared: do not change them, or the gaps. */
  values: Address;
  gaps: Address;
  /** What an integer of 1 is worth in the expression's unit. It is positive. */
  step: bigint;
}

/** As kernels/assembly/query/arithmetic.ts numbers them. */
export const OPERATORS = { '+': 0, '-': 1, '*': 2, '%': 3, '/': 4 };

/** How to read the cells of each form. */
interface Plan {
  gaps: Uint8Array;
  step: bigint;
  /** What brings each form to the common step, unless that is 1 for all. */
  factors: BigInt64Array | undefined;
}

/** A set of forms belongs to one column of one cursor. */
const plans = new WeakMap<FormSet, Plan>();

function planOf(forms: readonly Form[], expression: ExpressionOf<'column'>): Plan {
  const stepOfDouble = ({ kind }: Form) => (kind === 'number' || kind === 'float' ? 1n : undefined);
  const steps = forms.map((form) => (expression.type === 'double' ? stepOfDouble(form) : stepOfForm(form, expression)));
  // Of any two steps, the lesser divides the greater.
  const step = steps.reduce((least, other) => (least && other && other < least ? other : (least ?? other))) ?? 1n;
  const factors = steps.map((own) => (own && own / step <= MAX_INT64 ? own / step : 0n));
  const gaps = Uint8Array.from(forms, (form, index) => {
    if (factors[index] > 0n) return GAP.none;
    return expression.column.respelling(form).kind === 'absent' ? GAP.null : GAP.unsure;
  });
  return { gaps, step, factors: factors.some((factor) => factor > 1n) ? BigInt64Array.from(factors) : undefined };
}

export function planFor(forms: FormSet, expression: ExpressionOf<'column'>): Plan {
  const plan = plans.get(forms) ?? planOf(forms.forms, expression);
  plans.set(forms, plan);
  return plan;
}

export function gapsOf(batch: Batch, selectors: Address, plan: Plan): Address {
  if (selectors === 0) return batch.filled(plan.gaps[0]);
  const gaps = batch.vector(1);
  batch.kernels.selectMask(selectors, batch.rows, batch.copyIn(plan.gaps), plan.gaps.length, gaps);
  return gaps;
}

export function columnNumbers(batch: Batch, expression: ExpressionOf<'column'>): NumberVector {
  const { kernels, rows } = batch;
  const cells = batch.source.cells(expression.column.index);
  if (cells === undefined) return { values: batch.vector(8), gaps: batch.filled(GAP.null), step: 1n };
  const { forms, selectors, numbers } = cells;
  const plan = planFor(forms, expression);
  const vector = { values: numbers || batch.vector(8), gaps: gapsOf(batch, selectors, plan), step: plan.step };
  if (plan.factors) {
    vector.values = batch.vector(8);
    kernels.factorsOfCells(batch.copyIn(plan.factors), selectors, rows, vector.values);
    kernels.calculateIntegers(OPERATORS['*'], numbers, vector.values, rows, vector.values, vector.gaps);
  } else if (expression.type === 'double' && forms.forms.some(({ kind }) => kind === 'number')) {
    vector.values = batch.vector(8);
    kernels.doublesOfCells(forms.table(AS_WRITTEN), selectors, numbers, rows, vector.values);
  }
  return vector;
}
