import { BOOLEAN, type Expression, type ExpressionOf, type Key } from '../../query/expression.js';
import { compareKeys, edgesReached } from '../../query/keys.js';

interface Test {
  range: ExpressionOf<'within'>;
  isNegated: boolean;
}

const MAX_EDGES = 64;

function testOf(condition: Expression): Test | undefined {
  const range = condition.kind === 'not' ? condition.operand : condition;
  const isPlain = range.kind === 'within' && range.operand.kind === 'column' && range.edges.length <= MAX_EDGES;
  return isPlain ? { range, isNegated: range !== condition } : undefined;
}

/** Undefined if no value meets them all, or the least values do. */
function merged(tests: readonly Test[]): Expression | undefined {
  if (tests.every(({ isNegated }) => isNegated)) return undefined;
  const holdsAt = (key: Key): boolean =>
    tests.every(({ range, isNegated }) => edgesReached(range.edges, key) % 2 !== Number(isNegated));
  const edges: Key[] = [];
  for (const edge of tests.flatMap(({ range }) => range.edges).sort(compareKeys))
    if (holdsAt(edge) !== (edges.length % 2 === 1)) edges.push(edge);
  return edges.length > 0 ? { kind: 'within', ...BOOLEAN, operand: tests[0].range.operand, edges } : undefined;
}

/** Conditions that must all hold, with those on ranges of one column made into one, which is judged in one pass. */
export function withRangesMerged(conditions: readonly Expression[]): Expression[] {
  const groups = new Map<Expression, Expression[]>();
  for (const condition of conditions) {
    const subject = testOf(condition)?.range.operand ?? condition;
    groups.set(subject, [...(groups.get(subject) ?? []), condition]);
  }
  return [...groups.values()].flatMap(
    (group) => (group.length > 1 && merged(group.flatMap((condition) => testOf(condition) ?? []))) || group,
  );
}
