// header:  | table of values | encoding of each row's place in it |
import { type Distinct, entropyBits } from '../distinct.js';
import type { Encoding, IntegerSource } from '../reading.js';
import { IntegerVector } from '../vector.js';
import type { IntegerPlan, Planning } from '../writing.js';
import { type Planner, planTable } from './table.js';

export const dictionary: Encoding<IntegerSource> = {
  id: 7,
  read(source) {
    const { values, count } = source.table();
    const places = source.child();
    return {
      read(window, from) {
        const out = places.read(window, from);
        window.kernels.gatherIntegers(out, window.to - from, values, count);
        return out;
      },
      describe: (naming) => `dictionary, ${places.describe(naming)}`,
    };
  },
};

export interface Planners {
  /** For vectors that are small numbers already. */
  leaf: Planner;
  table: Planner;
}

/** Most frequent first. Values of about the same frequency stay ascending, which keeps the table small. */
export function frequencyKey(count: number): number {
  return 63 - Math.round(2 * Math.log2(count + 1));
}

function planOrdered(
  planning: Planning,
  vector: IntegerVector,
  distinct: Distinct,
  order: Int32Array | undefined,
  planners: Planners,
): IntegerPlan {
  const { arena } = planning;
  let entries = distinct.values;
  let placeOf = 0;
  if (order) {
    const places = new Int32Array(order.length);
    entries = new BigInt64Array(order.length);
    for (let place = 0; place < order.length; place++) {
      places[order[place]] = place;
      entries[place] = distinct.values[order[place]];
    }
    placeOf = arena.copyIn(places);
  }
  const out = arena.allocate(8 * vector.count);
  arena.kernels.widenIndexes(distinct.indexes, vector.count, placeOf, out);
  const table = planTable(planning, entries, planners.table);
  const child = planners.leaf(planning, new IntegerVector(arena, out, vector.rows));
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
): IntegerPlan | undefined {
  const { distinct } = vector;
  if (distinct === undefined) return undefined;
  const { values } = distinct;
  if (Number(values[values.length - 1] - values[0]) < 1.2 * values.length) return undefined;
  return planOrdered(planning, vector, distinct, undefined, planners);
}

export function planFrequencyDictionary(
  planning: Planning,
  vector: IntegerVector,
  planners: Planners,
  bitsToBeat: number,
): IntegerPlan | undefined {
  const { distinct } = vector;
  if (distinct === undefined || distinct.counts.length < 5) return undefined;
  const { counts } = distinct;
  const changes =
    planning.arena.kernels.countChanges(vector.sample.values, vector.sample.count) / vector.sample.rows.present;
  if (1.03 * entropyBits(counts) * (changes < 0.8 ? changes : 1) + 2 * counts.length > bitsToBeat) return undefined;
  const order = counts.map((count, index) => (frequencyKey(count) << 20) | index).sort();
  return planOrdered(
    planning,
    vector,
    distinct,
    order.map((key) => key & 0xfffff),
    planners,
  );
}
