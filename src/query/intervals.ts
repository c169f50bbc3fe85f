// The stretch of a column's sorted order in which a condition can hold.
import type { Expression, Key } from './expression.js';
import { compareKeys, successor } from './keys.js';
import type { QueryColumn } from './source.js';

/** A place in the sorted order: a value, or one of `PLACE`. */
export type Place = Key | number;
/** Values stand at 0. */
export const PLACE = { first: -1, afterValues: 1, null: 2, afterNull: 3 };

/** From `start` up to, and not including, `end`. */
export interface Interval {
  start: Place;
  end: Place;
}

const EVERYWHERE: Interval = { start: PLACE.first, end: PLACE.afterNull };
/** Inside out, so that it adds nothing to a union. */
const NOWHERE: Interval = { start: PLACE.afterNull, end: PLACE.first };

export function comparePlaces(left: Place, right: Place): number {
  if (typeof left !== 'number' && typeof right !== 'number') return compareKeys(left, right);
  return (typeof left === 'number' ? left : 0) - (typeof right === 'number' ? right : 0);
}

export const earlier = (left: Place, right: Place): Place => (comparePlaces(left, right) <= 0 ? left : right);
export const later = (left: Place, right: Place): Place => (comparePlaces(left, right) >= 0 ? left : right);

export function isPoint({ start, end }: Interval): boolean {
  return typeof start === 'number' ? start === PLACE.null : end === successor(start);
}

/** Holds the column's value in every row where the condition has the value `truth`. */
export function intervalOf(column: QueryColumn, condition: Expression, truth = true): Interval {
  if (condition.kind === 'constant') return condition.value === BigInt(truth) ? EVERYWHERE : NOWHERE;
  if (condition.kind === 'not') return intervalOf(column, condition.operand, !truth);
  if ('operands' in condition) {
    const [pickStart, pickEnd] = truth === (condition.kind === 'and') ? [later, earlier] : [earlier, later];
    return condition.operands
      .map((operand) => intervalOf(column, operand, truth))
      .reduce((left, right) => ({ start: pickStart(left.start, right.start), end: pickEnd(left.end, right.end) }));
  }
  if (!('operand' in condition) || condition.operand.kind !== 'column' || condition.operand.column !== column)
    return EVERYWHERE;
  if (condition.kind === 'is' && condition.value === null)
    return truth ? { start: PLACE.null, end: PLACE.afterNull } : { start: PLACE.first, end: PLACE.null };
  if (condition.kind !== 'within') return EVERYWHERE;
  const { edges } = condition;
  const holdsAtTop = edges.length % 2 === Number(truth);
  return { start: truth ? edges[0] : PLACE.first, end: holdsAtTop ? PLACE.null : edges[edges.length - 1] };
}
