// What sorting would gain, from the trials that `compress` makes to choose an order.
import { keyNames } from '../order/key-names.js';
import { Workspace } from '../order/workspace.js';
import { listCandidates } from '../pipeline/sorting/candidates.js';
import { chooseOrder, predictSize, predictSorted } from '../pipeline/sorting/choose.js';
import type { OrderSample } from '../pipeline/sorting/sample.js';
import type { SortingEstimate } from '../types.js';

export interface SortingBasis {
  /** The order is chosen on this, among so many candidates. */
  sample: OrderSample;
  candidates: number;
  /** All of a small table, which makes the sizes exact. */
  whole?: OrderSample;
  /** The estimate for input order, which may rest on more rows than the sample has. */
  bytes: number;
  names: readonly string[];
}

const KEPT = { quality: false, discard: false };
const DISCARDED = { quality: false, discard: true };

export async function estimateSorting(basis: SortingBasis): Promise<SortingEstimate | null> {
  const { sample, whole } = basis;
  if (sample.unsorted.file.rows < 2) return null;
  const workspace = new Workspace();
  try {
    const candidates = listCandidates(sample.columns, undefined, undefined, true).slice(0, basis.candidates);
    const chosen = await chooseOrder(workspace, sample, candidates, DISCARDED);
    const { plan } = chosen;
    const discarded = whole ? await predictSorted(workspace, whole, plan, DISCARDED) : chosen;
    const kept = await predictSorted(workspace, whole ?? sample, plan, KEPT);
    const scale = basis.bytes / predictSize((whole ?? sample).unsorted, whole ?? sample);
    return {
      order: plan.order,
      key: keyNames(plan.key, basis.names),
      bytes: Math.round(scale * kept.bytes),
      discardedBytes: Math.round(scale * discarded.bytes),
    };
  } finally {
    workspace.close();
  }
}
