// Doubles that began as decimals or as float32: see kernels/assembly/integers/floats.ts.
//
// header:  | places: u8, or 255 for float32 | encodings of the digits, the narrow flags and the corrections |
import { checkStored } from '../../errors.js';
import type { Encoding, IntegerSource } from '../reading.js';
import { IntegerVector } from '../vector.js';
import type { IntegerPlan, Planning } from '../writing.js';
import type { Planner } from './table.js';

const FLOAT32 = 255;
const MAX_PLACES = 18;

function powerOf(places: number): number {
  return places === FLOAT32 ? 0 : Number(`1e${places}`);
}

export const decimalFloat: Encoding<IntegerSource> = {
  id: 9,
  read(source) {
    const places = source.header.byte();
    checkStored(places <= MAX_PLACES || places === FLOAT32, 'a float has too many decimal places');
    const power = powerOf(places);
    const [digits, narrow, corrections] = [source.child(), source.child(), source.child()];
    return {
      read(window, from) {
        const out = digits.read(window, from);
        window.kernels.joinFloats(
          out,
          narrow.read(window, from),
          corrections.read(window, from),
          window.to - from,
          power,
        );
        return out;
      },
      probe: (stream) => ({
        kind: 'joinFloat',
        inputs: [digits, narrow, corrections].map((part) => part.probe?.(stream)),
        factor: power,
      }),
      describe: (naming) =>
        `${places === FLOAT32 ? 'float32' : `decimals of ${places} places`}, ${digits.describe(naming)}`,
    };
  },
};

/** The number of decimal places that leaves the least to correct, or FLOAT32 if that does better. */
export function findFloatPlaces(vector: IntegerVector): number {
  const quantiles = new Float64Array(vector.quantiles.buffer);
  const size = quantiles.length;
  return vector.arena.scoped((scratch) => {
    const values = scratch.copyIn(quantiles);
    const out = scratch.allocate(8 * size);
    const correctionBits = (places: number): number =>
      scratch.kernels.splitFloats(values, size, powerOf(places), out, out, out);
    let best = FLOAT32;
    let bestBits = correctionBits(FLOAT32) * 1.1 + 25 * size;
    for (let places = 0; places <= MAX_PLACES; places++) {
      const digitBits = quantiles.reduce(
        (sum, value) => sum + (Math.min(Math.log2(Math.abs(value) * powerOf(places) + 1), 64) || 0),
        0,
      );
      const bits = correctionBits(places) * 1.1 + digitBits;
      if (bits < bestBits) [best, bestBits] = [places, bits];
    }
    return best;
  });
}

export function planDecimalFloat(
  planning: Planning,
  vector: IntegerVector,
  places: number,
  planner: Planner,
): IntegerPlan {
  const { arena } = planning;
  const parts = [0, 1, 2].map(() => arena.allocate(8 * vector.count));
  arena.kernels.splitFloats(vector.values, vector.count, powerOf(places), parts[0], parts[1], parts[2]);
  const plans = parts.map((part) => planner(planning, new IntegerVector(arena, part, vector.rows)));
  return {
    bits: plans.reduce((sum, plan) => sum + plan.bits, 48),
    core: plans[0].core,
    write(sink) {
      sink.header.byte(decimalFloat.id).byte(places);
      for (const plan of plans) plan.write(sink);
    },
  };
}
