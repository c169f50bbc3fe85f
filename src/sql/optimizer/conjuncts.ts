import { junction } from '../../query/conditions.js';
import type { Expression } from '../../query/expression.js';
import { signatureOf, someNode } from '../plan/attributes.js';

const WORKED_OUT = new Set(['arithmetic', 'call', 'case', 'coalesce']);

/** It only compares columns and constants, so it cannot fail, and a scan can judge it on stored values. */
export function isSimple(condition: Expression): boolean {
  return !someNode(condition, ({ kind }) => WORKED_OUT.has(kind));
}

export function allOf(conditions: readonly Expression[]): Expression | undefined {
  return conditions.length > 0 ? junction('and', [...conditions]) : undefined;
}

/** The parts that must all hold. What every side of an OR asks for becomes a part of its own. */
export function conjunctsOf(condition: Expression): Expression[] {
  if (condition.kind === 'and') return condition.operands.flatMap(conjunctsOf);
  if (condition.kind !== 'or') return condition.kind === 'constant' && condition.value === 1n ? [] : [condition];
  const sides = condition.operands.map(conjunctsOf);
  const signatures = sides.map((side) => new Set(side.map(signatureOf)));
  const isCommon = (part: Expression): boolean =>
    isSimple(part) && signatures.every((side) => side.has(signatureOf(part)));
  const common = sides[0].filter(isCommon);
  if (common.length === 0) return [condition];
  const rests = sides.map((side) => allOf(side.filter((part) => !isCommon(part))));
  return rests.every((rest) => rest !== undefined) ? [...common, junction('or', rests)] : common;
}

/** What an OR asks of one table on every side, if anything. `isOwn` says whether a part looks at that table alone. */
export function impliedBy(condition: Expression, isOwn: (part: Expression) => boolean): Expression | undefined {
  if (condition.kind !== 'or') return undefined;
  const sides = condition.operands.map((side) =>
    allOf(conjunctsOf(side).filter((part) => isOwn(part) && isSimple(part))),
  );
  return sides.every((side) => side !== undefined) ? junction('or', sides) : undefined;
}
