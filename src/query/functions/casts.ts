// Casts round, and spell values, as DuckDB does.
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import { DOUBLE, type ExpressionOf, type Scalar, TEXT, type Typed, type ValueType } from '../expression.js';
import { DAY_TICKS, parseExact, parseInstant, parseScalar, TICK_SCALE, tenTo, textOf } from '../scalars.js';
import { dateOf } from './dates.js';
import type { Definition } from './definition.js';
import { floorDivide, rescale, roundAway } from './numbers.js';
import { checkRange, overflow } from './range.js';

const NUMERIC: ValueType[] = ['boolean', 'exact', 'double'];

export function canCast(from: ValueType, to: ValueType): boolean {
  if (from === to || from === 'text' || to === 'text' || (NUMERIC.includes(from) && NUMERIC.includes(to))) return true;
  return from === 'timestamp' ? to === 'date' || to === 'time' : from === 'date' && to === 'timestamp';
}

function spellExact(digits: bigint, scale: number): string {
  if (scale === 0) return String(digits);
  const padded = String(digits < 0n ? -digits : digits).padStart(scale + 1, '0');
  return `${digits < 0n ? '-' : ''}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
}

function spellDouble(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value < 0 ? '-inf' : 'inf';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return value.toExponential().replace(/(e.)(\d)$/, '$10$2');
  return Object.is(value, -0) ? '-0.0' : Number.isInteger(value) ? `${value}.0` : String(value);
}

/** ISO 8601, with `between` between a timestamp's date and time. */
export function spell(value: Scalar, { type, scale }: Typed, between = ' '): string {
  if (typeof value !== 'bigint') return typeof value === 'number' ? spellDouble(value) : value;
  if (type === 'boolean') return String(value === 1n);
  if (type === 'exact') return spellExact(value, scale);
  const [day, clock] = dateOf(type === 'date' ? value * DAY_TICKS : value)
    .toISOString()
    .split('T');
  if (type === 'date') return day;
  const second = tenTo(TICK_SCALE);
  const fraction = spellExact(value - floorDivide(value, second) * second, TICK_SCALE).replace(/^0|\.?0+$/g, '');
  if (type === 'time') return (value === DAY_TICKS ? '24:00:00' : clock.slice(0, 8)) + fraction;
  return day + between + clock.slice(0, 8) + fraction;
}

function fromText(bytes: string, target: Typed): Scalar {
  const text = textOf(bytes).trim();
  const exact = target.type === 'exact' ? parseExact(text) : undefined;
  if (exact) return rescale(exact.digits, exact.scale, target.scale);
  const instant = target.type === 'date' ? parseInstant(text) : undefined;
  const value = instant ? floorDivide(instant.ticks, DAY_TICKS) : parseScalar(text, target);
  if (value !== undefined) return value;
  const wanted = /exact|double/.test(target.type) ? 'number' : target.type;
  throw new FrcError('usage', `cannot cast '${printable(text.slice(0, 40))}' to a ${wanted}`);
}

/** To an integer type, halves go to the even side; to a decimal, away from zero. */
function fromDouble(value: number, scale: number, isInteger: boolean): bigint {
  const scaled = value * Number(`1e${scale}`);
  if (!Number.isFinite(scaled)) throw overflow(`${value} does not fit the type that it is cast to`);
  return BigInt(isInteger && Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : roundAway(scaled));
}

function convert([value, least, greatest]: Scalar[], call: ExpressionOf<'call'>): Scalar {
  const [from] = call.inputs;
  const { type, scale } = call;
  if (type === 'text') return spell(value, from);
  let result: Scalar;
  if (typeof value === 'string') result = fromText(value, call);
  else if (type === 'boolean') result = BigInt(value !== 0 && value !== 0n);
  else if (type === 'double') result = Number(value);
  else if (typeof value === 'number') result = fromDouble(value, scale, BigInt(least) + BigInt(greatest) !== 0n);
  else if (type === 'exact') result = rescale(value, from.scale, scale);
  else result = type === 'date' ? floorDivide(value, DAY_TICKS) : value - floorDivide(value, DAY_TICKS) * DAY_TICKS;
  if (type === 'exact' && (result < least || result > greatest))
    throw overflow(`${printable(textOf(spell(value, from)).slice(0, 60))} does not fit the type that it is cast to`);
  return result;
}

export const CASTS: Record<string, Definition> = {
  /** Its call has the type to cast to, and after the value an exact type's least and greatest. */
  'cast as': { takes: ['any'], gives: TEXT, apply: convert },
  'as float': {
    takes: ['double'],
    gives: DOUBLE,
    apply: (values: number[]) => checkRange(Math.fround(values[0]), DOUBLE, values),
  },
};
