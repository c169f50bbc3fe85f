import type { Arena } from '../../../kernels/arena.js';
import type { Address } from '../../../kernels/heap.js';
import type { TemplateSet } from './set.js';

export interface SplitStrings {
  /** i64[count]: the pattern's number + 1, or 0 for a string that is absent or fits none. */
  readonly patterns: Address;
  /** One i64[count] for each slot of the longest pattern, with 0 where a row has no such slot. */
  readonly slots: Address[];
  /** The number of present strings that fit no pattern. */
  readonly misfits: number;
}

/** A string fits a pattern only if joining gives its very bytes back. A `mask` of 0 means that all are present. */
export function splitByTemplates(
  arena: Arena,
  set: TemplateSet,
  spans: Address,
  mask: Address,
  count: number,
): SplitStrings {
  const patterns = arena.zeroed(count * 8);
  const slots = Array.from({ length: Math.max(0, ...set.slotCounts) }, () => arena.zeroed(count * 8));
  const slotVectors = arena.copyIn(Uint32Array.from(slots));
  const misfits = arena.kernels.matchTemplates(set.address, spans, mask, count, patterns, slotVectors);
  return { patterns, slots, misfits };
}
