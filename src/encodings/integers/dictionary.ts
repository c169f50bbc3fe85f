// header:  | table of values | encoding of each row's place in it |
import type { Address, Heap } from '../../kernels/heap.js';
import { type Distinct, sortPlaces } from '../distinct.js';
import type { Encoding, Framing, IntegerSource, VectorReader } from '../reading.js';
import { IntegerVector, type Rows, sampleBlocks } from '../vector.js';
import type { IntegerPlan, Planning } from '../writing.js';
import { type Planner, planTable } from './table.js';

/** Only a table in ascending order keeps the order of its places. */
function framingOf(
  heap: Heap,
  table: ReturnType<IntegerSource['table']>,
  { framing }: VectorReader,
): Framing | undefined {
  if (framing === undefined || !heap.kernels.isAscending(table.values, table.count)) return undefined;
  const { values, count } = table;
  const placeOf = (value: bigint): number => {
    let [low, high] = [0, count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (heap.i64[values / 8 + middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return { ...framing, direct: false, reaching: (value) => framing.reaching(BigInt(placeOf(value))) };
}

export const dictionary: Encoding<IntegerSource> = {
  id: 7,
  read(source) {
    const table = source.table();
    const places = source.child();
    return {
      read(window, from) {
        const out = places.read(window, from);
        window.kernels.gatherIntegers(out, window.to - from, table.values, table.count);
        return out;
      },
      probe: (stream) => ({ kind: 'gather', inputs: [places.probe?.(stream)], table: table.values, size: table.count }),
      describe: (naming) => `dictionary, ${places.describe(naming)}`,
      framing: framingOf(source.arena.heap, table, places),
    };
  },
};

export interface Planners {
  /** For vectors that are small numbers already. */
  leaf: Planner;
  table: Planner;
}

/** `entries` are the distinct values in the dictionary's order, and `placeOf` (i32) is 0 if that is ascending. */
function planOrdered(
  planning: Planning,
  vector: IntegerVector,
  distinct: Distinct,
  order: { entries: Address; placeOf: Address },
  planners: Planners,
  bitsToBeat: number,
): IntegerPlan | undefined {
  const { arena } = planning;
  const placesOf = (indexes: Address, rows: Rows): IntegerVector => {
    const out = arena.allocate(8 * rows.count);
    arena.kernels.widenIndexes(indexes, rows.count, order.placeOf, out);
    return new IntegerVector(arena, out, rows);
  };
  const table = planTable(planning, order.entries, distinct.size, planners.table);
  const { rows } = vector.sample;
  if (vector.sample !== vector) {
    const sampled = planners.leaf(planning, placesOf(sampleBlocks(arena, distinct.indexes, vector.count, 4), rows));
    if (table.bits + (0.97 * sampled.bits * vector.rows.present) / rows.present > bitsToBeat) return undefined;
  }
  const child = planners.leaf(planning, placesOf(distinct.indexes, vector.rows));
  return {
    bits: table.bits + child.bits * 1.01,
    core: child.core,
    write(sink) {
      sink.header.byte(dictionary.id);
      table.write(sink);
      child.write(sink);
    },
  };
}

/** Closes the gaps between values and keeps their order, so that trends and deltas survive. */
export function planSortedDictionary(
  planning: Planning,
  vector: IntegerVector,
  planners: Planners,
  bitsToBeat: number,
): IntegerPlan | undefined {
  const { distinct, range } = vector;
  if (distinct === undefined || Number(range.high - range.low) < 1.2 * distinct.size) return undefined;
  return planOrdered(planning, vector, distinct, { entries: distinct.values, placeOf: 0 }, planners, bitsToBeat);
}

export function planFrequencyDictionary(
  planning: Planning,
  vector: IntegerVector,
  planners: Planners,
  bitsToBeat: number,
): IntegerPlan | undefined {
  const { arena } = planning;
  const { kernels } = arena;
  const { distinct, sample } = vector;
  if (distinct === undefined || distinct.size < 5) return undefined;
  const { size, counts } = distinct;
  const changes = kernels.countChanges(sample.values, sample.count) / sample.rows.present;
  if (1.05 * kernels.entropyBits(counts, size) * (changes < 0.8 ? changes : 1) + 3 * size > bitsToBeat)
    return undefined;
  const [keys, entries, placeOf] = [arena.allocate(8 * size), arena.allocate(8 * size), arena.allocate(4 * size)];
  kernels.frequencyKeys(counts, size, keys);
  kernels.applyOrder(distinct.values, sortPlaces(arena, keys, size), size, entries, placeOf);
  return planOrdered(planning, vector, distinct, { entries, placeOf }, planners, bitsToBeat);
}
