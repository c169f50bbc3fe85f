// A stream that takes few values under each value of another: one, when city determines state. Each key has a
// list of values, most frequent first, and a row stores its rank in that list. Exceptions are later ranks.
//
// header:  | parent: uint | table of keys, ascending | table of list lengths | table of the lists | encoding of the ranks |
import { checkStored } from '../../errors.js';
import type { Arena } from '../../kernels/arena.js';
import type { Address } from '../../kernels/heap.js';
import { DIRECT_SPAN, type Distinct, findDistinct, sortPlaces } from '../distinct.js';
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
    const prepare = (): { direct: Address; span: number } => {
      const [first, last] = [keys.values / 8, keys.values / 8 + keys.count - 1];
      const reach = Number(arena.heap.i64[last] - arena.heap.i64[first]) + 1;
      // Close keys are found by subtraction, and scattered ones by bisection.
      const span = reach > 0 && reach <= 8 * keys.count + 4096 ? reach : 0;
      const direct = arena.zeroed(4 * span);
      arena.kernels.prefixSums(starts.values, starts.count);
      if (span > 0) arena.kernels.placeStarts(keys.values, starts.values, keys.count, direct, span);
      return { direct, span };
    };
    let finder: ReturnType<typeof prepare> | undefined;
    const ranks = source.child();
    return {
      read(window, from) {
        finder ??= prepare();
        const { direct, span } = finder;
        const count = window.to - from;
        const out = ranks.read(window, from);
        window.kernels.lookUpRanks(
          out,
          window.stream(parent, from),
          count,
          keys.values,
          starts.values,
          keys.count,
          direct,
          span,
          lists.values,
          lists.count,
        );
        return out;
      },
      probe(stream) {
        finder ??= prepare();
        const keyed = { keys: keys.values, keyCount: keys.count, starts: starts.values, ...finder };
        return {
          kind: 'lookUp',
          inputs: [ranks.probe?.(stream), stream(parent)],
          table: lists.values,
          size: lists.count,
          ...keyed,
        };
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

interface Sides {
  child: Stream;
  parent: Stream;
  keys: Distinct;
  values: Distinct;
}

function valueBitsOf({ values }: Sides): number {
  return 32 - Math.clz32(values.size - 1);
}

function mostPairs({ child }: Sides): number {
  return Math.min(MAX_ENTRIES, 0.7 * child.vector.rows.present + 1);
}

function findPairs(arena: Arena, sides: Sides): Distinct | undefined {
  const { rows } = sides.child.vector;
  const paired = arena.allocate(8 * rows.count);
  arena.kernels.pairPlaces(sides.keys.indexes, sides.values.indexes, rows.count, valueBitsOf(sides), paired);
  const { values } = new IntegerVector(arena, paired, rows);
  const range = { low: 0n, high: BigInt(sides.keys.size * 2 ** valueBitsOf(sides)) };
  return findDistinct(arena, { values, count: rows.count, mask: rows.mask, range, limit: mostPairs(sides) });
}

/** As `findPairs`, without numbering the rows where a table of all possible pairs is small. */
function countPairs(arena: Arena, sides: Sides): Pick<Distinct, 'size' | 'counts'> | undefined {
  const { count, mask } = sides.child.vector.rows;
  const { keys, values } = sides;
  const span = keys.size * 2 ** valueBitsOf(sides);
  if (mask !== 0 || span > DIRECT_SPAN * count) return findPairs(arena, sides);
  const counts = arena.zeroed(4 * span);
  const size = arena.kernels.countPairs(keys.indexes, values.indexes, count, valueBitsOf(sides), counts, span);
  return size > mostPairs(sides) ? undefined : { size, counts };
}

function planLookup(planning: Planning, sides: Sides): IntegerPlan | undefined {
  const { arena } = planning;
  const { kernels } = arena;
  const { child, parent } = sides;
  const pairs = findPairs(arena, sides);
  if (pairs === undefined) return undefined;
  const [sortKeys, keys, lengths, values, rankOfPair] = [0, 1, 2, 3, 4].map(() => arena.allocate(8 * pairs.size));
  kernels.listKeys(pairs.values, pairs.counts, pairs.size, valueBitsOf(sides), sortKeys);
  const lists = arena.copyIn(Int32Array.of(sides.keys.values, sides.values.values, keys, lengths, values, rankOfPair));
  const keyCount = kernels.fillLists(sortKeys, sortPlaces(arena, sortKeys, pairs.size), pairs.size, lists);
  const out = arena.allocate(8 * child.vector.count);
  kernels.widenIndexes(pairs.indexes, child.vector.count, rankOfPair, out);
  const ranks = planLeaf(planning, new IntegerVector(arena, out, child.vector.rows));
  const tables = [
    planTable(planning, keys, keyCount, (inner, part) => planIntegers(inner, part, parent.role)),
    planTable(planning, lengths, keyCount, planLeaf),
    planTable(planning, values, pairs.size, (inner, part) => planIntegers(inner, part, child.role)),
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

/** From the counts of pairs alone: what is left to say once the key is known, and the lists. */
function estimateBits(arena: Arena, sides: Sides): number {
  const { keys, values, child } = sides;
  const { count, mask } = child.vector.rows;
  const pairs = countPairs(arena, sides);
  if (pairs === undefined) return Infinity;
  const keyCounts = mask === 0 ? keys.counts : arena.zeroed(4 * keys.size);
  if (mask !== 0) arena.kernels.countIndexes(keys.indexes, mask, count, keyCounts);
  const rankBits =
    arena.kernels.entropyBits(pairs.counts, pairs.size) - arena.kernels.entropyBits(keyCounts, keys.size);
  const entryBits = Math.max(Math.log2(values.size) - Math.log2(Math.max(pairs.size / keys.size, 1)) / 2, 1);
  return (
    1.12 * Math.max(rankBits, 0) +
    entryBits * pairs.size +
    3 * Math.min(keys.size, pairs.size) +
    COST_PER_PARENT * child.plan.bits
  );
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
  const sides = { child, parent, keys, values };
  const bits = planning.arena.scoped((arena) =>
    planning.alone ? planLookup({ ...planning, arena }, sides)?.bits : estimateBits(arena, sides),
  );
  // A codec that is given the parent as context learns a loose relation better than lists state it.
  const limit = planning.level === 'best' ? 0.45 * child.plan.bits : Infinity;
  return bits === undefined || bits > limit
    ? undefined
    : { parents: [parent], bits, plan: (inner) => planLookup(inner, sides) };
}
