import { FrcError } from '../../errors.js';
import { DOUBLE, type Expression, INTEGER, type Typed } from '../expression.js';
import { tenTo } from '../scalars.js';
import type { Definition } from './definition.js';
import { checkRange } from './range.js';

const MAX_PLACES = 300n;

export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

/** Halves go away from zero. */
export function rescale(digits: bigint, from: number, to: number): bigint {
  if (to >= from) return digits * tenTo(to - from);
  const unit = tenTo(from - to);
  return (digits + (digits < 0n ? -unit : unit) / 2n) / unit;
}

export function roundAway(value: number): number {
  return Math.sign(value) * Math.round(Math.abs(value));
}

function roundedType([number, places]: Expression[]): Typed {
  if (number.type !== 'exact' || places === undefined) return { type: number.type, scale: 0 };
  if (places.kind !== 'constant' || Math.abs(Number(places.value)) > MAX_PLACES)
    throw new FrcError('usage', `round of an exact number needs a constant number of places, up to ${MAX_PLACES}`);
  return { type: 'exact', scale: Math.max(0, Math.min(number.scale, Number(places.value))) };
}

function roundDouble(value: number, places: number): number {
  const unit = Number(`1e${Math.abs(places)}`);
  const rounded = places < 0 ? roundAway(value / unit) * unit : roundAway(value * unit) / unit;
  return Number.isFinite(rounded) ? rounded : places < 0 && Number.isFinite(value) ? 0 : value;
}

function toWhole(ofDouble: (value: number) => number, sign: bigint): Definition {
  return {
    takes: ['number'],
    gives: ([{ type }]) => (type === 'double' ? DOUBLE : INTEGER),
    apply: ([value]: (bigint | number)[], { inputs }) =>
      typeof value === 'number' ? ofDouble(value) : sign * floorDivide(sign * value, tenTo(inputs[0].scale)),
  };
}

function ofDoubles(count: number, compute: (...values: number[]) => number, fails = (_: number) => false): Definition {
  return {
    takes: Array(count).fill('double'),
    gives: DOUBLE,
    apply(values: number[], { name }) {
      if (fails(values[0])) throw new FrcError('usage', `${name} is not defined for ${values[0]}`);
      return checkRange(compute(...values), DOUBLE, values);
    },
  };
}

export const NUMBER_FUNCTIONS: Record<string, Definition> = {
  abs: {
    takes: ['number'],
    gives: ([number]) => number,
    apply: ([value]: (bigint | number)[]) =>
      typeof value === 'number' ? Math.abs(value) : value < 0n ? -value : value,
  },
  round: {
    takes: ['number', 'integer'],
    optional: 1,
    gives: roundedType,
    apply([value, places = 0n]: (bigint | number)[], { inputs: [{ scale: from }], scale }) {
      if (typeof value === 'number') return roundDouble(value, Number(places));
      return rescale(rescale(value, from, Number(places)), Number(places), scale);
    },
  },
  floor: toWhole(Math.floor, 1n),
  ceil: toWhole(Math.ceil, -1n),
  sqrt: ofDoubles(1, Math.sqrt, (value) => value < 0),
  ln: ofDoubles(1, Math.log, (value) => value <= 0),
  log10: ofDoubles(1, Math.log10, (value) => value <= 0),
  exp: ofDoubles(1, Math.exp),
  power: ofDoubles(2, Math.pow),
};
