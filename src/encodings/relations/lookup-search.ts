import type { Address } from '../../kernels/heap.js';
import type { Distinct } from '../distinct.js';
import type { Stream } from '../stream.js';
import { allRows, IntegerVector } from '../vector.js';
import type { Planning } from '../writing.js';
import { lookupRelation } from './lookup.js';
import type { Relation } from './relation.js';

const PAIRS = 512;

interface Keys {
  distinct: Distinct;
  /** Pairs of rows that share a key. */
  pairs: Address;
  pairCount: number;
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
    const chance = this.planning.arena.kernels.countEqualPairs(distinct.counts, distinct.size) / rows.present ** 2;
    const valueBits = Math.log2(distinct.size);
    const scored = parents.flatMap((parent) => {
      const keys = this.keysOf(parent);
      if (keys === undefined) return [];
      const share = this.planning.arena.kernels.shareOfEqualPairs(values, rows.mask, keys.pairs, keys.pairCount);
      const noise = Math.sqrt((chance * (1 - chance) + 2 / keys.pairCount) / keys.pairCount);
      if (share < Math.min(chance + 2 * noise, 1)) return [];
      const bits = -Math.log2(share) * rows.present + Math.min(keys.distinct.size, rows.present) * valueBits * 0.5;
      return bits < (this.planning.alone ? 0.95 : 0.85) * child.plan.bits ? [{ parent, keys, bits }] : [];
    });
    const tried = this.tried.get(child) ?? new Map<Stream, Relation | undefined>();
    this.tried.set(child, tried);
    return scored
      .sort((a, b) => a.bits - b.bits)
      .slice(0, this.planning.alone ? 3 : 2)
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
      mask === 0 ? parent.vector.distinct : new IntegerVector(arena, parent.values, allRows(count)).distinct;
    if (distinct === undefined) return undefined;
    const pairs = arena.allocate(8 * PAIRS);
    const pairCount = arena.scoped((scratch) =>
      arena.kernels.pairEqualRows(distinct.indexes, count, PAIRS, scratch.zeroed(4 * distinct.size), pairs),
    );
    return pairCount < 8 ? undefined : { distinct, pairs, pairCount };
  }
}
