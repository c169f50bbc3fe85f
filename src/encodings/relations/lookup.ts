// A stream that takes few values under each value of another: one, when city determines state. Each key has a
// list of values, most frequent first, and a row stores its rank in that list. Exceptions are later ranks.
//
// header:  | parent: uint | table of keys, ascending | table of list lengths | table of the lists | encoding of the ranks |
import { checkStored } from '../../errors.js';
import type { Arena } from '../../kernels/arena.js';
import type { Address } from '../../kernels/heap.js';
import { type Distinct, entropyBits, findDistinct } from '../distinct.js';
import { frequencyKey } from '../integers/dictionary.js';
import { planIntegers, planLeaf } from '../integers/plan.js';
import { planTable } from '../integers/table.js';
import type { Encoding, IntegerSource } from '../reading.js';
import type { Stream } from '../stream.js';
import { IntegerVector } from '../vector.js';
import type { IntegerPlan, Planning } from '../writing.js';
import { COST_PER_PARENT, type Relation } from './relation.js';

export const lookup: Encoding<IntegerSource> = {
  id: 10,
  read(source) {
    const { arena } = source;
    const parent = source.reference();
    const [keys, starts, lists] = [source.table(), source.table(), source.table()];
    checkStored(keys.count === starts.count, 'a lookup has more or fewer lists than keys');
    arena.kernels.prefixSums(starts.values, starts.count);
    const reach = Number(arena.heap.i64[keys.values / 8 + keys.count - 1] - arena.heap.i64[keys.values / 8]) + 1;
    // Close keys are found by subtraction, and scattered ones by bisection.
    const span = reach > 0 && reach <= 8 * keys.count + 4096 ? reach : 0;
    const direct = arena.zeroed(4 * span);
    if (span > 0) arena.kernels.placeKeys(keys.values, keys.count, direct, span);
    const ranks = source.child();
    return {
      read(window, from) {
        const count = window.to - from;
        const out = ranks.read(window, from);
        window.kernels.addListStarts(
          out,
          window.stream(parent, from),
          count,
          keys.values,
          starts.values,
          keys.count,
          direct,
          span,
        );
        window.kernels.gatherIntegers(out, count, lists.values, lists.count);
        return out;
      },
      describe(naming) {
        const rest = ranks.describe(naming);
        if (rest === '' || rest === 'sparse')
          return `determined by ${naming.stream(parent)}${rest && ', with exceptions'}`;
        return `few values for each ${naming.stream(parent)}, ${rest}`;
      },
    };
  },
};

const MAX_ENTRIES = 1 << 17;

interface Lists {
  /** For each pair of a key and a value, in list order: the places of both among their distinct values. */
  keyPlaces: number[];
  lengths: number[];
  valuePlaces: Int32Array;
  rankOfPair: Int32Array;
  rankCounts: number[];
  pairOfRow: Address;
}

function buildLists(arena: Arena, child: IntegerVector, keys: Distinct, values: Distinct): Lists | undefined {
  const combined = arena.allocate(8 * child.count);
  const size = values.counts.length;
  arena.kernels.combineIndexes(keys.indexes, values.indexes, size, child.count, combined);
  const filled = new IntegerVector(arena, combined, child.rows);
  const pairs = findDistinct(arena, filled.values, child.rows, Math.min(MAX_ENTRIES, 0.7 * child.rows.present + 1));
  if (pairs === undefined) return undefined;
  const entries = pairs.counts.length;
  // A pair is below 2^33, so its two halves are exact as doubles.
  const halves = new Uint32Array(pairs.values.buffer);
  const pairAt = (pair: number): number => halves[2 * pair] + halves[2 * pair + 1] * 2 ** 32;
  const order = new Float64Array(entries);
  for (let pair = 0; pair < entries; pair++) {
    const count = pairs.counts[pair];
    const rarity = count < 8 ? frequencyKey(count) * 1024 : 1024 * frequencyKey(8) - Math.round(32 * Math.log2(count));
    order[pair] = (Math.floor(pairAt(pair) / size) * 65536 + rarity) * MAX_ENTRIES + pair;
  }
  order.sort();
  const lists: Lists = {
    keyPlaces: [],
    lengths: [],
    valuePlaces: new Int32Array(entries),
    rankOfPair: new Int32Array(entries),
    rankCounts: [],
    pairOfRow: pairs.indexes,
  };
  for (let entry = 0; entry < entries; entry++) {
    const pair = order[entry] % MAX_ENTRIES;
    const key = Math.floor(pairAt(pair) / size);
    if (lists.keyPlaces[lists.keyPlaces.length - 1] !== key) {
      lists.keyPlaces.push(key);
      lists.lengths.push(0);
    }
    const rank = lists.lengths[lists.lengths.length - 1]++;
    lists.valuePlaces[entry] = pairAt(pair) - key * size;
    lists.rankOfPair[pair] = rank;
    lists.rankCounts[rank] = (lists.rankCounts[rank] ?? 0) + pairs.counts[pair];
  }
  return lists;
}

function pick(values: BigInt64Array, places: ArrayLike<number>): BigInt64Array {
  const picked = new BigInt64Array(places.length);
  for (let i = 0; i < places.length; i++) picked[i] = values[places[i]];
  return picked;
}

function planLookup(
  planning: Planning,
  child: Stream,
  parent: Stream,
  keys: Distinct,
  values: Distinct,
  lists: Lists,
): IntegerPlan {
  const { arena } = planning;
  const { vector } = child;
  const out = arena.allocate(8 * vector.count);
  arena.kernels.widenIndexes(lists.pairOfRow, vector.count, arena.copyIn(lists.rankOfPair), out);
  const ranks = planLeaf(planning, new IntegerVector(arena, out, vector.rows));
  const tables = [
    planTable(planning, pick(keys.values, lists.keyPlaces), (inner, part) => planIntegers(inner, part, parent.role)),
    planTable(planning, BigInt64Array.from(lists.lengths, BigInt), planLeaf),
    planTable(planning, pick(values.values, lists.valuePlaces), (inner, part) => planIntegers(inner, part, child.role)),
  ];
  return {
    bits: tables.reduce((sum, table) => sum + table.bits, ranks.bits + COST_PER_PARENT * child.plan.bits),
    core: ranks.core,
    write(sink) {
      sink.header.byte(lookup.id).uint(parent.id);
      for (const table of tables) table.write(sink);
      ranks.write(sink);
    },
  };
}

/** `keys` are the parent's distinct values as a reader sees them, with 0 where it is absent. */
export function lookupRelation(
  planning: Planning,
  child: Stream,
  parent: Stream,
  keys: Distinct,
): Relation | undefined {
  const values = child.vector.distinct;
  if (values === undefined) return undefined;
  const planIn = (inner: Planning): IntegerPlan | undefined => {
    const lists = buildLists(inner.arena, child.vector, keys, values);
    if (lists === undefined) return undefined;
    const floor = entropyBits(lists.rankCounts) / 2 + 2 * lists.valuePlaces.length;
    return floor > child.plan.bits ? undefined : planLookup(inner, child, parent, keys, values, lists);
  };
  const bits = planning.arena.scoped((arena) => planIn({ ...planning, arena })?.bits);
  return bits === undefined ? undefined : { parents: [parent], bits, plan: (inner) => planIn(inner) ?? child.plan };
}
