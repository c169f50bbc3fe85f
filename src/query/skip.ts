// Decides from ranges of values what a condition could be on a page.
import type { Expression, ExpressionOf } from './expression.js';
import { edgesReached, keyOf } from './keys.js';
import type { PageRange } from './page-ranges.js';
import { exactToDouble } from './scalars.js';

type ColumnRanges = (column: ExpressionOf<'column'>) => PageRange;

function rangeOf(expression: Expression, ranges: ColumnRanges): PageRange {
  if (expression.kind === 'column') return ranges(expression);
  if (expression.kind !== 'double') return { mayHaveNulls: true, values: undefined };
  const { operand } = expression;
  const { mayHaveNulls, values } = rangeOf(operand, ranges);
  const convert = (end: unknown) => keyOf(exactToDouble(end as bigint, operand.scale));
  return {
    mayHaveNulls,
    values: values?.map(({ least, greatest }) => ({ least: convert(least), greatest: convert(greatest) })),
  };
}

/** False only if the condition has the value `truth` in no row. */
export function mayBe(truth: boolean, condition: Expression, ranges: ColumnRanges): boolean {
  switch (condition.kind) {
    case 'constant':
      return condition.value === BigInt(truth);
    case 'not':
      return mayBe(!truth, condition.operand, ranges);
    case 'and':
    case 'or': {
      const test = (operand: Expression): boolean => mayBe(truth, operand, ranges);
      return truth === (condition.kind === 'and') ? condition.operands.every(test) : condition.operands.some(test);
    }
    case 'is': {
      if (condition.value !== null) return !truth || mayBe(condition.value, condition.operand, ranges);
      const { mayHaveNulls, values } = rangeOf(condition.operand, ranges);
      return truth ? mayHaveNulls : values?.length !== 0;
    }
    case 'within': {
      const { operand, edges } = condition;
      const found = rangeOf(operand, ranges).values?.some(({ least, greatest }) => {
        const reached = edgesReached(edges, least);
        return reached % 2 === Number(truth) || edgesReached(edges, greatest) > reached;
      });
      return found ?? true;
    }
    default:
      return true;
  }
}
