import type { Address } from '../../kernels/heap.js';
import { type Distinct, findDistinct } from '../distinct.js';
import type { Stream } from '../stream.js';
import type { Planning } from '../writing.js';
import { lookupRelation } from './lookup.js';
import type { Relation } from './relation.js';

const PAIRS = 512;
const MAX_KEYS = 1 << 16;

interface Keys {
  distinct: Distinct;
  /** Pairs of rows that share a key. */
  pairs: Address;
  pairCount: number;
}

/** The chance that two rows picked at random hold the same value. */
function collisionChance(counts: Int32Array, total: number): number {
  return counts.reduce((sum, count) => sum + (count / total) * ((count - 1) / total), 0);
}

/** Finds the stream under whose values another takes the fewest. */
export class LookupSearch {
  private readonly planning: Planning;
  private readonly keys = new Map<Stream, Keys | undefined>();
  private readonly tried = new Map<Stream, Map<Stream, Relation | undefined>>();

  constructor(planning: Planning) {
    this.planning = planning;
  }

  /** A cheap test on pairs of rows ranks the parents; only the first few are counted in full. */
  find(child: Stream, parents: readonly Stream[]): Relation[] {
    const { distinct, rows, values } = child.vector;
    if (distinct === undefined) return [];
    const chance = collisionChance(distinct.counts, rows.present);
    const valueBits = Math.log2(distinct.counts.length);
    const scored = parents.flatMap((parent) => {
      const keys = this.keysOf(parent);
      if (keys === undefined) return [];
      const share = this.planning.arena.kernels.shareOfEqualPairs(values, rows.mask, keys.pairs, keys.pairCount);
      const noise = Math.sqrt((chance * (1 - chance) + 2 / keys.pairCount) / keys.pairCount);
      if (share < Math.min(chance + 2 * noise, 1)) return [];
      const bits =
        -Math.log2(share) * rows.present + Math.min(keys.distinct.counts.length, rows.present) * valueBits * 0.5;
      return bits < 0.95 * child.plan.bits ? [{ parent, keys, bits }] : [];
    });
    const tried = this.tried.get(child) ?? new Map<Stream, Relation | undefined>();
    this.tried.set(child, tried);
    return scored
      .sort((a, b) => a.bits - b.bits)
      .slice(0, rows.count > 60_000 ? 2 : 3)
      .flatMap(({ parent, keys }) => {
        if (!tried.has(parent)) tried.set(parent, lookupRelation(this.planning, child, parent, keys.distinct));
        return tried.get(parent) ?? [];
      });
  }

  private keysOf(parent: Stream): Keys | undefined {
    if (!this.keys.has(parent)) this.keys.set(parent, this.findKeys(parent));
    return this.keys.get(parent);
  }

  private findKeys(parent: Stream): Keys | undefined {
    const { arena } = this.planning;
    const { count, mask } = parent.vector.rows;
    const distinct =
      mask === 0
        ? parent.vector.distinct
        : findDistinct(arena, parent.values, { count, mask: 0 }, Math.min(MAX_KEYS, 0.8 * count));
    if (distinct === undefined) return undefined;
    const pairs = arena.allocate(8 * PAIRS);
    const pairCount = arena.scoped((scratch) =>
      arena.kernels.pairEqualRows(distinct.indexes, count, PAIRS, scratch.zeroed(4 * distinct.counts.length), pairs),
    );
    return pairCount < 8 ? undefined : { distinct, pairs, pairCount };
  }
}
