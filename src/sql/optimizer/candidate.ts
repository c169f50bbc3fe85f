import type { Expression } from '../../query/expression.js';
import { operandsOf } from '../../query/expression.js';
import { idOf, type Reference } from '../plan/attributes.js';
import type { Operation, Plan } from '../plan/nodes.js';
import { KIND, kindOf } from '../vectors/vector.js';
import { COST, type Costs } from './costs.js';

/** A priced way to get some rows. Only the winner is made into a plan. */
export interface Candidate {
  cost: number;
  rows: number;
  /** The attributes that are still needed, and those of them that are still compressed. */
  live: readonly Reference[];
  tag: readonly Reference[];
  /** Its joins, each named by its inputs and method. */
  shape: readonly string[];
  /** How many of its joins are not of the method that was asked for. */
  misses: number;
  /** Set for a scan on its own: how many rows it decodes for each column. */
  decoded?: number;
  /** Set for a table, and for the star joins that have it as their fact table: its place in the FROM. */
  fact?: number;
  operation(): Operation;
}

export function referencesIn(expressions: readonly Expression[]): Reference[] {
  const own = (expression: Expression): Reference[] =>
    expression.kind === 'column' ? [expression] : operandsOf(expression).flatMap(own);
  return [...new Set(expressions.flatMap(own))];
}

export function operationsIn(expressions: readonly Expression[]): number {
  const HOST_CALL = 100;
  return expressions.reduce(
    (sum, node) => sum + (node.kind === 'call' ? HOST_CALL : 1) + operationsIn(operandsOf(node)),
    0,
  );
}

export const tagKey = ({ tag }: Candidate): string => tag.map(idOf).sort().join();

export function planOf(costs: Costs, { operation, live, tag, rows }: Candidate): Plan {
  const columns = live.map((reference) => ({
    reference,
    kind: (tag.includes(reference) && costs.compressedKind(reference)) || kindOf(reference),
  }));
  return { ...operation(), id: 0, columns, rows };
}

/** Of decompressing one attribute of the candidate's for good. */
export function explicitCost(costs: Costs, { rows, decoded }: Candidate, reference: Reference): number {
  if (decoded === undefined) return costs.decompressing(reference, rows);
  const copying = rows * (COST.lookUpCode + COST.copyByte * costs.textBytes(reference));
  return (
    copying +
    decoded * (costs.compressedKind(reference) === KIND.code ? COST.lookUpCode : costs.decodingText(reference))
  );
}

/** With only these attributes still compressed. A scan decompresses the others itself. */
export function retagged(costs: Costs, candidate: Candidate, kept: readonly Reference[]): Candidate {
  const tag = candidate.tag.filter((reference) => kept.includes(reference));
  if (tag.length === candidate.tag.length) return candidate;
  const cost = candidate.tag.reduce(
    (sum, reference) => sum + (kept.includes(reference) ? 0 : explicitCost(costs, candidate, reference)),
    candidate.cost,
  );
  if (candidate.decoded !== undefined) return { ...candidate, tag, cost };
  return {
    ...candidate,
    tag,
    cost,
    operation: () => ({ kind: 'project', input: planOf(costs, candidate), computed: [] }),
  };
}

/** Of an operator that looks at these attributes this many times, and leaves them as they are. */
export function transientCost(
  costs: Costs,
  tag: readonly Reference[],
  seen: readonly Reference[],
  times: number,
): number {
  return seen.reduce(
    (sum, reference) => sum + (tag.includes(reference) ? costs.decompressing(reference, times) : 0),
    0,
  );
}

export function isCode(costs: Costs, tag: readonly Reference[], expression: Expression): boolean {
  return expression.kind === 'column' && tag.includes(expression) && costs.compressedKind(expression) === KIND.code;
}
