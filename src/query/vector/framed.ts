// Judges a range of a column's numbers on the offsets that a page packs them as.
import type { Framing } from '../../encodings/reading.js';
import type { Address } from '../../kernels/heap.js';
import type { ExpressionOf, Key } from '../expression.js';
import { divideEdge } from '../keys.js';
import type { Batch } from './batch.js';
import { gapsOf, planFor } from './column-numbers.js';
import { asInt64 } from './edge-lists.js';

/** A longer list seldom leaves few edges inside a frame, and would be copied for each batch. */
const MAX_EDGES = 32;

/** A framing belongs to one column of one segment, so it has one step. */
const framedEdges = new WeakMap<readonly Key[], WeakMap<Framing, BigInt64Array>>();

function edgesIn(framing: Framing, edges: readonly Key[], step: bigint): BigInt64Array {
  const byFraming = framedEdges.get(edges) ?? new WeakMap<Framing, BigInt64Array>();
  let list = byFraming.get(framing);
  if (list === undefined) {
    list = asInt64(edges.map((edge) => framing.reaching(divideEdge(edge as bigint, step))));
    framedEdges.set(edges, byFraming.set(framing, list));
  }
  return list;
}

/** Writes the verdicts to `out` and returns the column's gaps, or declines. */
export function withinFrame(batch: Batch, condition: ExpressionOf<'within'>, out: Address): Address | undefined {
  const { operand, edges } = condition;
  if (operand.kind !== 'column' || operand.type === 'double' || edges.length > MAX_EDGES) return undefined;
  const cells = batch.source.framedNumbers?.(operand.column.index);
  if (cells === undefined) return undefined;
  const plan = planFor(cells.forms, operand);
  if (plan.factors) return undefined;
  const list = edgesIn(cells.framing, edges, plan.step);
  const judged = batch.kernels.frameWithin(cells.frame, cells.first, batch.rows, batch.copyIn(list), list.length, out);
  return judged ? gapsOf(batch, cells.selectors, plan) : undefined;
}
