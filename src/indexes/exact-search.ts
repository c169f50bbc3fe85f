// The conditions that indexes settle alone, with no row left to test.
import type { Expression } from '../query/expression.js';
import type { RunList } from '../store/run-list.js';
import type { KeyQuery } from './kind.js';
import { idsOf, MAX_OPERANDS, type OpenIndex } from './plan.js';
import { isRanges, restrictionsOf } from './restrictions.js';
import type { RowSet } from './row-set.js';

export interface ExactSearch {
  names: string[];
  run(): RowSet;
}

/** Undefined unless the query says all that the condition does. */
export function wholeQuery(
  { stored }: OpenIndex,
  condition: Expression | undefined,
  truth = true,
): KeyQuery | undefined {
  const key = stored.key.flat();
  if (condition === undefined) return key.map(() => undefined);
  if (!isRanges(condition, truth)) return undefined;
  const restrictions = restrictionsOf(condition, truth);
  return [...restrictions.keys()].every((column) => key.includes(column))
    ? key.map((column) => restrictions.get(column))
    : undefined;
}

export function exactSearch(
  indexes: readonly OpenIndex[],
  ids: RunList,
  condition: Expression,
  truth = true,
): ExactSearch | undefined {
  if (condition.kind === 'not') return exactSearch(indexes, ids, condition.operand, !truth);
  for (const index of indexes) {
    const query = wholeQuery(index, condition, truth);
    const search = query && index.reader.search(query);
    if (search?.exact) return { names: [index.stored.name], run: () => idsOf(search, ids) };
  }
  if ((condition.kind !== 'and' && condition.kind !== 'or') || condition.operands.length > MAX_OPERANDS)
    return undefined;
  const parts = condition.operands.flatMap((operand) => exactSearch(indexes, ids, operand, truth) ?? []);
  if (parts.length === 0 || parts.length < condition.operands.length) return undefined;
  const operator = truth === (condition.kind === 'and') ? 'and' : 'or';
  return {
    names: parts.flatMap(({ names }) => names),
    run: () => parts.map((part) => part.run()).reduce((all, set) => all[operator](set)),
  };
}
