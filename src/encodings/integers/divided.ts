// value = quotient * divisor + remainder. A common divisor leaves a constant remainder, round numbers leave one
// that is mostly 0, and a power of two splits a double's high bits from its low ones.
//
// header:  | divisor: int64 | encoding of the quotients | encoding of the remainders |
import type { Address } from '../../kernels/heap.js';
import { choiceBits } from '../distinct.js';
import type { Encoding, Framing, IntegerSource, VectorReader } from '../reading.js';
import { IntegerVector } from '../vector.js';
import type { IntegerPlan, IntegerSink, Planning } from '../writing.js';
import type { Planner } from './table.js';

function framingOf({ framing }: VectorReader, divisor: bigint, { constant }: VectorReader): Framing | undefined {
  if (framing === undefined || constant === undefined || divisor < 1n) return undefined;
  const quotientOf = (value: bigint): bigint => value / divisor + (value % divisor > 0n ? 1n : 0n);
  return { ...framing, direct: false, reaching: (value) => framing.reaching(quotientOf(value - constant)) };
}

export const divided: Encoding<IntegerSource> = {
  id: 8,
  read(source) {
    const divisor = source.header.int64();
    const quotients = source.child();
    const remainders = source.child();
    const address = source.arena.copyIn(BigInt64Array.of(divisor, remainders.constant ?? 0n));
    return {
      read(window, from) {
        const out = quotients.read(window, from);
        if (remainders.constant !== undefined) window.kernels.undoEvenDivision(out, window.to - from, address);
        else window.kernels.undoDivision(out, remainders.read(window, from), window.to - from, address, 0);
        return out;
      },
      probe: (stream) => ({
        kind: 'undivide',
        inputs: [quotients.probe?.(stream), remainders.probe?.(stream), { kind: 'constant', table: address }],
      }),
      describe: (naming) =>
        `${divisor === SPLIT_BITS ? 'split bits' : `steps of ${divisor}`}, ${quotients.describe(naming)}`,
      framing: framingOf(quotients, divisor, remainders),
    };
  },
};

/** Leaves a double's sign, exponent and first four bits in the quotient. */
export const SPLIT_BITS = 1n << 48n;

/** `divisors` is one value if `stride` is 0, and one for each row if it is 1. */
export function planDivision(
  planning: Planning,
  vector: IntegerVector,
  divisors: { address: Address; stride: 0 | 1; write(sink: IntegerSink): void },
  planner: Planner,
): IntegerPlan {
  const { arena } = planning;
  const parts = [arena.allocate(8 * vector.count), arena.allocate(8 * vector.count)];
  arena.kernels.divideIntegers(vector.values, vector.count, divisors.address, divisors.stride, parts[0], parts[1]);
  const [quotients, remainders] = parts.map((part) => planner(planning, new IntegerVector(arena, part, vector.rows)));
  return {
    bits: (quotients.bits + remainders.bits) * 1.01 + 40,
    core: quotients.core,
    write(sink) {
      divisors.write(sink);
      quotients.write(sink);
      remainders.write(sink);
    },
  };
}

export function planDivided(planning: Planning, vector: IntegerVector, divisor: bigint, planner: Planner): IntegerPlan {
  const address = planning.arena.copyIn(BigInt64Array.of(divisor));
  return planDivision(
    planning,
    vector,
    { address, stride: 0, write: ({ header }) => void header.byte(divided.id).int64(divisor) },
    planner,
  );
}

/** The common step of the sample, or else the round number whose multiples save the most. */
export function findDivisor(vector: IntegerVector): bigint | undefined {
  const { kernels } = vector.arena;
  const { values, count } = vector.sample;
  const step = kernels.commonStep(values, count);
  if (step > 1n) return step;
  const { quantiles } = vector;
  const common = quantiles[quantiles.length >> 1];
  const commonShare = 1 - kernels.countOutside(values, count, common, common) / count;
  let best: bigint | undefined;
  let bestSaving = 0.2;
  for (let divisor = 5n, turn = 0; divisor < 10n ** 17n; divisor *= turn++ % 2 === 0 ? 2n : 5n) {
    // One very common value is cheap already, round or not.
    const free = common % divisor === 0n ? commonShare : 0;
    const share = kernels.countMultiples(values, count, divisor) / count - free;
    if (share < 0.1) break;
    const others = 1 - free - share;
    const saving = share * Math.log2(Number(divisor)) - choiceBits(share, others);
    if (saving > bestSaving) [best, bestSaving] = [divisor, saving];
  }
  return best;
}
