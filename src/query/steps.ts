// What the integers that a page stores are worth, in the unit of their column's scalars.
import { type Form, hasDate } from '../columns/form.js';
import { swapsDayAndMonth } from '../export/respell.js';
import type { BoundUnit } from '../page/bounds.js';
import type { ExpressionOf, Typed } from './expression.js';
import { DAY_TICKS, TICK_SCALE, tenTo } from './scalars.js';

/** Undefined if the column's values are no whole multiples of the unit. */
export function stepOfUnit(unit: BoundUnit, places: number, { type, scale }: Typed): bigint | undefined {
  if (unit === 'decimal') return type === 'exact' && places <= scale ? tenTo(scale - places) : undefined;
  if (unit === 'boolean') return type === 'boolean' ? 1n : undefined;
  if (unit === 'day') return type === 'date' ? 1n : type === 'timestamp' ? DAY_TICKS : undefined;
  const fits = (unit === 'second' && type === 'timestamp') || (unit === 'secondOfDay' && type === 'time');
  return fits && places <= TICK_SCALE ? tenTo(TICK_SCALE - places) : undefined;
}

/** Undefined if a form's cells can only be read through their spelling. */
export function stepOfForm(form: Form, expression: ExpressionOf<'column'>): bigint | undefined {
  if (form.kind === 'boolean') return stepOfUnit('boolean', 0, expression);
  if (form.kind === 'number') return stepOfUnit('decimal', form.scale, expression);
  if (form.kind !== 'temporal' || swapsDayAndMonth(form, expression.column)) return undefined;
  return stepOfUnit(form.days ? 'day' : hasDate(form) ? 'second' : 'secondOfDay', form.scale, expression);
}
