// The values that a condition leaves to each column, as ranges of parts.
import type { Expression, ExpressionOf } from '../query/expression.js';
import { successor } from '../query/keys.js';
import type { QueryColumn } from '../query/source.js';
import { partOfEdge } from './column-parts.js';
import { AFTER_PARTS, BEFORE_PARTS, NULL_PART, type Part, type PartRange, partOf, valueOfPart } from './key-part.js';

/** Ascending parts, between which a stretch is alternately in and out. */
type Edges = Part[];

/** By the column's place. Every row that meets the condition has its values in these. */
export type Restrictions = Map<number, PartRange[]>;

/** The stretches that at least `needed` of the lists hold. */
function overlay(lists: readonly Edges[], needed: number): Edges {
  const steps = new Map<Part, number>();
  for (const edges of lists)
    for (const [at, edge] of edges.entries()) steps.set(edge, (steps.get(edge) ?? 0) + (at % 2 === 0 ? 1 : -1));
  let depth = 0;
  return [...steps.keys()].sort().filter((edge) => {
    const wasIn = depth >= needed;
    depth += steps.get(edge) ?? 0;
    return wasIn !== depth >= needed;
  });
}

function edgesOfWithin(column: QueryColumn, { edges }: ExpressionOf<'within'>, truth: boolean): Edges {
  const parts = [...(truth ? [] : [BEFORE_PARTS]), ...edges.map((edge) => partOfEdge(column, edge))];
  return parts.length % 2 === 0 ? parts : [...parts, NULL_PART];
}

function edgesOf(condition: Expression, truth: boolean): Map<number, Edges> {
  if (condition.kind === 'not') return edgesOf(condition.operand, !truth);
  if (condition.kind === 'and' || condition.kind === 'or') {
    const everyHolds = truth === (condition.kind === 'and');
    const lists = new Map<number, Edges[]>();
    for (const operand of condition.operands)
      for (const [column, edges] of edgesOf(operand, truth)) {
        if (!lists.has(column)) lists.set(column, []);
        lists.get(column)?.push(edges);
      }
    const restricted = [...lists].filter(([, own]) => everyHolds || own.length === condition.operands.length);
    return new Map(restricted.map(([column, own]) => [column, overlay(own, everyHolds ? own.length : 1)]));
  }
  if ((condition.kind !== 'within' && condition.kind !== 'is') || condition.operand.kind !== 'column') return new Map();
  const { column } = condition.operand;
  if (condition.kind === 'within') return new Map([[column.index, edgesOfWithin(column, condition, truth)]]);
  if (condition.value !== null) return new Map();
  return new Map([[column.index, truth ? [NULL_PART, AFTER_PARTS] : [BEFORE_PARTS, NULL_PART]]]);
}

function rangeOf(start: Part, end: Part): PartRange {
  const value = start === BEFORE_PARTS ? undefined : valueOfPart(start);
  return { start, end, point: value === null || (value !== undefined && end === partOf(successor(value))) };
}

/** Whether every row that meets the condition's restrictions also meets the condition. */
export function isRanges(condition: Expression, truth = true): boolean {
  if (condition.kind === 'not') return isRanges(condition.operand, !truth);
  if (condition.kind !== 'and' && condition.kind !== 'or') return edgesOf(condition, truth).size > 0;
  const { kind, operands } = condition;
  if (!operands.every((operand) => isRanges(operand, truth))) return false;
  return truth === (kind === 'and') || new Set(operands.flatMap((part) => [...edgesOf(part, truth).keys()])).size === 1;
}

export function restrictionsOf(condition: Expression, truth = true): Restrictions {
  const restrictions: Restrictions = new Map();
  for (const [column, edges] of edgesOf(condition, truth)) {
    const ranges: PartRange[] = [];
    for (let at = 0; at < edges.length; at += 2)
      if (edges[at] < edges[at + 1]) ranges.push(rangeOf(edges[at], edges[at + 1]));
    restrictions.set(column, ranges);
  }
  return restrictions;
}
