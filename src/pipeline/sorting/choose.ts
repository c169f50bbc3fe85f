// Picks an order by sorting and compressing the sample in each of the candidates.
import { decodeSchema } from '../../arrow/schema-reader.js';
import { arrange, type OrderPlan } from '../../order/arrange.js';
import type { Workspace } from '../../order/workspace.js';
import { extrapolate, fixedBytes, runTrial, sum, type Trial } from '../trial.js';
import type { Candidate } from './candidates.js';
import type { SortRequest } from './request.js';
import { rowChunk } from './row-chunk.js';
import type { OrderSample } from './sample.js';

export interface Prediction {
  plan: OrderPlan;
  /** The whole file's size. */
  bytes: number;
}

type Variant = Pick<SortRequest, 'quality' | 'discard'>;

/** Only B-tree order is searched on its whole key, so another must be this much smaller to be taken. */
const OTHER_ORDER_SHARE = 0.97;

export function planOf(
  { columns, evidence, description, rows }: OrderSample,
  { order, key }: Candidate,
  { quality, discard }: Variant,
): OrderPlan {
  const dimensionBits = key.map((levels) => sum(levels.map((column) => columns[column]?.bits ?? 0)));
  const numberBits = discard ? 0 : Math.log2(1 + rows);
  const otherBits = Math.max(sum(columns.map(({ bits }) => bits)) - sum(dimensionBits), 0) + numberBits;
  const fields = description.typed && decodeSchema(description.typed.schema).fields;
  return { order, key, quality, evidence, fields, dimensionBits, otherBits, pageSize: description.pageSize };
}

export function predictSize(trial: Trial, { scale, counts }: OrderSample): number {
  return sum(extrapolate(trial, scale, counts)) + fixedBytes(trial);
}

export async function predictSorted(
  workspace: Workspace,
  sample: OrderSample,
  candidate: Candidate,
  variant: Variant,
): Promise<Prediction> {
  const { arena, description, scale, unsorted } = sample;
  const plan = planOf(sample, candidate, variant);
  const arranged = await arrange(workspace, () => [sample.bytes], description.dialect, plan);
  let trial = unsorted;
  for await (const rows of arranged.chunks(Infinity)) {
    trial = await runTrial(arena, description, {
      ...rowChunk(rows, plan, !variant.discard),
      alone: scale.segments === 1,
    });
  }
  // With twice the rows, neighbours in a sorted key lie twice as close. Row numbers take that bit back.
  const closer = (trial.file.rows * Math.log2(scale.growth)) / 8;
  const keyBytes = sum(plan.key.flat().map((column) => trial.pageBytes[column] ?? 0));
  return {
    plan,
    bytes: predictSize(trial, sample) - (variant.discard ? scale.growth * Math.min(closer, keyBytes) : 0),
  };
}

export async function chooseOrder(
  workspace: Workspace,
  sample: OrderSample,
  candidates: readonly Candidate[],
  variant: Variant,
): Promise<Prediction> {
  const predictions: Prediction[] = [];
  for (const candidate of candidates) predictions.push(await predictSorted(workspace, sample, candidate, variant));
  const score = ({ plan, bytes }: Prediction): number => (plan.order === 'btree' ? bytes * OTHER_ORDER_SHARE : bytes);
  return predictions.reduce((best, other) => (score(other) < score(best) ? other : best));
}
