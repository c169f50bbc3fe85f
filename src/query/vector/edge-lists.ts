import { Arena } from '../../kernels/arena.js';
import type { Address, Heap } from '../../kernels/heap.js';
import type { Key } from '../expression.js';
import { divideEdge, MAX_INT64, MIN_INT64 } from '../keys.js';

export interface EdgeList {
  address: Address;
  count: number;
}

/** Every value has reached the edges below the range of i64, and none reaches those above it. */
export function asInt64(edges: readonly bigint[]): BigInt64Array {
  const below = edges.filter((edge) => edge < MIN_INT64).map(() => MIN_INT64);
  return BigInt64Array.from([...below, ...edges.filter((edge) => edge >= MIN_INT64 && edge <= MAX_INT64)]);
}

/** The constants of a condition, laid out for the kernels once, and not for each batch. */
export class EdgeLists {
  private readonly arena: Arena;
  private readonly lists = new Map<readonly Key[], Map<bigint, EdgeList>>();

  constructor(heap: Heap) {
    this.arena = new Arena(heap);
  }

  /** As i64 that count `step`, so that stored integers are compared as they are. */
  integers(edges: readonly Key[], step: bigint): EdgeList {
    return this.cached(edges, step, () => {
      const list = asInt64(edges.map((edge) => divideEdge(edge as bigint, step)));
      return { address: this.arena.copyIn(list), count: list.length };
    });
  }

  /** As spans. */
  texts(edges: readonly Key[]): EdgeList {
    return this.cached(edges, 1n, () => {
      const { arena } = this;
      const address = arena.copyIn(BigInt64Array.from(edges, (edge) => BigInt(String(edge).length)));
      arena.kernels.spansOfLengths(address, edges.length, arena.copyIn(Buffer.from(edges.join(''), 'latin1')), address);
      return { address, count: edges.length };
    });
  }

  release(): void {
    this.lists.clear();
    this.arena.release();
  }

  private cached(edges: readonly Key[], step: bigint, store: () => EdgeList): EdgeList {
    const bySteps = this.lists.get(edges) ?? new Map<bigint, EdgeList>();
    const list = bySteps.get(step) ?? store();
    this.lists.set(edges, bySteps.set(step, list));
    return list;
  }
}
