import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { checkStored } from '../errors.js';
import type { Arena } from '../kernels/arena.js';
import { type CodecColumn, defineCodec } from './codec.js';
import { isKnownPlan, middleRows, type Plan, proposePlans } from './mixing-plan.js';
import { rangeEncode } from './range-stream.js';

const MIN_TRIAL_ROWS = 512;

function runModel(arena: Arena, { values, count, contexts }: CodecColumn, plan: Plan): void {
  const state = arena.allocate(arena.kernels.integerModelBytes(count));
  arena.kernels.codeMixedIntegers(values, count, contexts[0] ?? 0, contexts[1] ?? 0, plan.bits, plan.centre, state);
}

//   | plan: byte | centre: signed varint | range-coded class tree and values |
export function encodeWithPlan(arena: Arena, column: CodecColumn, plan: Plan): Uint8Array {
  return arena.scoped((scratch) => {
    const stream = rangeEncode(scratch, column.count * 9 + 16, () => runModel(scratch, column, plan));
    return new ByteWriter().byte(plan.bits).int64(plan.centre).raw(stream).finish();
  });
}

/** Context mixing for integers: adaptive, so it stores no tables, and the only codec that uses related columns. */
export const mixing = defineCodec({
  name: 'mixing',

  encode(arena, column) {
    const plans = proposePlans(arena, column);
    if (plans.length === 1) return encodeWithPlan(arena, column, plans[0]);
    const sample = middleRows(column, Math.max(MIN_TRIAL_ROWS, column.count >> 4));
    const trials = plans.map((plan) => ({ plan, bytes: encodeWithPlan(arena, sample, plan) }));
    const best = trials.reduce((a, b) => (b.bytes.length < a.bytes.length ? b : a));
    return sample.count === column.count ? best.bytes : encodeWithPlan(arena, column, best.plan);
  },

  decode(arena, bytes, length, column) {
    const header = new ByteReader(arena.heap.view(bytes, length));
    const plan = { bits: header.byte(), centre: header.int64() };
    checkStored(isKnownPlan(plan), 'a column has an unknown mixing plan');
    arena.kernels.startRangeDecoder(bytes + header.position, header.remaining);
    runModel(arena, column, plan);
  },
});
