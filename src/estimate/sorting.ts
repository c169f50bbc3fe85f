// What sorting would gain, from the trials that `compress` makes to choose an order.
import { Arena } from '../kernels/arena.js';
import { Workspace } from '../order/workspace.js';
import { type Candidate, listCandidates } from '../pipeline/sorting/candidates.js';
import { chooseOrder, predictSize, predictSorted } from '../pipeline/sorting/choose.js';
import { studySample } from '../pipeline/sorting/sample.js';
import type { Description } from '../store/description.js';

export interface SortingJob {
  description: Description;
  /** The order is chosen on these, among so many candidates. */
  runs: Uint8Array[];
  candidates: number;
  /** All of a small table, if the runs are not. It makes the sizes exact. */
  whole?: Uint8Array;
  dataBytes: number;
  segmentBytes: number;
}

export interface SortingFindings {
  /** What each column of the runs takes in pages, in input order. */
  pageBytes: number[];
  /** The size in input order that the runs predict, where the sorted sizes rest on them too. */
  unsortedBytes?: number;
  best?: Candidate & { bytes: number; discardedBytes: number };
}

const KEPT = { quality: false, discard: false };
const DISCARDED = { quality: false, discard: true };

export async function trySorting(job: SortingJob): Promise<SortingFindings> {
  const workspace = new Workspace();
  try {
    const sample = await studySample(new Arena(workspace.heap), job.description, job.runs, job);
    const { pageBytes } = sample.unsorted;
    if (sample.rows < 2) return { pageBytes };
    const candidates = listCandidates(sample.columns, undefined, undefined, true).slice(0, job.candidates);
    const chosen = await chooseOrder(workspace, sample, candidates, DISCARDED);
    const { order, key } = chosen.plan;
    const whole = job.whole && { ...sample, bytes: job.whole, scale: { growth: 1, segments: 1 } };
    const discarded = whole ? await predictSorted(workspace, whole, chosen.plan, DISCARDED) : chosen;
    const kept = await predictSorted(workspace, whole ?? sample, chosen.plan, KEPT);
    return {
      pageBytes,
      unsortedBytes: whole ? undefined : predictSize(sample.unsorted, sample),
      best: { order, key, bytes: kept.bytes, discardedBytes: discarded.bytes },
    };
  } finally {
    workspace.close();
  }
}
