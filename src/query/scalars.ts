// Reads values from text: the constants of a condition, and cells as `jsonl` spells them.
import { DAY_SECONDS, ERA } from '../columns/day.js';
import type { Scalar, Typed } from './expression.js';

export const TICK_SCALE = 9;
export const DAY_TICKS = DAY_SECONDS * tenTo(TICK_SCALE);

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,4}))?$/i;
const NOT_FINITE = /^([+-]?)(?:(inf|infinity)|nan(?::0x[\da-f]+)?)$/i;
const CLOCK = /^(\d\d?):([0-5]?\d)(?::([0-5]?\d)(?:\.(\d{1,9}))?)?$/;
const INSTANT =
  /^(\d{4}|[+-]\d{6,12})([-/])(\d\d?)\2(\d\d?)(?:[T ]([\d:.]+) ?(?:Z|UTC|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?)?$/i;

export function tenTo(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

export function bytesOf(text: string): string {
  return Buffer.from(text).toString('latin1');
}

export function textOf(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString();
}

export function exactToDouble(digits: bigint, scale: number): number {
  return Number(`${digits}e-${scale}`);
}

/** The number is `digits / 10^scale`. */
export function parseExact(text: string): { digits: bigint; scale: number } | undefined {
  const match = DECIMAL.exec(text);
  if (match === null) return undefined;
  const [, sign, whole, fraction, exponent = 0] = match;
  const scale = fraction.length - Number(exponent);
  return { digits: BigInt(sign + whole + fraction) * tenTo(Math.max(-scale, 0)), scale: Math.max(scale, 0) };
}

function parseDouble(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  const match = NOT_FINITE.exec(text);
  return match ? Number(match[2] && `${match[1]}Infinity`) : undefined;
}

function parseBoolean(text: string): bigint | undefined {
  if (/^(?:true|t|yes|y|1)$/i.test(text)) return 1n;
  return /^(?:false|f|no|n|0)$/i.test(text) ? 0n : undefined;
}

function parseTime(text: string): bigint | undefined {
  const match = CLOCK.exec(text);
  if (match === null) return undefined;
  const [, hours, minutes, seconds = 0, fraction = ''] = match;
  const whole = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
  const ticks = BigInt(whole + fraction.padEnd(TICK_SCALE, '0'));
  return ticks <= DAY_TICKS ? ticks : undefined;
}

/** `ticks` are in UTC, which the text is `offset` minutes ahead of. */
export function parseInstant(text: string): { ticks: bigint; offset: number } | undefined {
  const match = INSTANT.exec(text);
  if (match === null) return undefined;
  const [, year, , month, day, clock = '0:0', sign = '', hours = 0, minutes = 0] = match;
  const date = new Date(0);
  // Arrow's dates reach further than Date does, but the calendar repeats.
  const eras = BigInt(year) / ERA.years;
  date.setUTCFullYear(Number(BigInt(year) % ERA.years), Number(month) - 1, Number(day));
  const time = parseTime(clock);
  if (time === undefined || date.getUTCMonth() !== Number(month) - 1) return undefined;
  const offset = (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes));
  const ticks = BigInt(date.getTime() / 1000 - 60 * offset) * tenTo(TICK_SCALE) + time;
  return { ticks: ticks + eras * ERA.days * DAY_TICKS, offset };
}

function divideExactly(dividend: bigint, divisor: bigint): bigint | undefined {
  return dividend % divisor === 0n ? dividend / divisor : undefined;
}

/** Undefined unless the text is exactly a value of the type, which must not be text. Nothing is rounded. */
export function parseScalar(text: string, { type, scale }: Typed): Scalar | undefined {
  if (type === 'boolean') return parseBoolean(text);
  if (type === 'double') return parseDouble(text);
  if (type === 'time') return parseTime(text);
  if (type === 'exact') {
    const exact = parseExact(text);
    return exact && divideExactly(exact.digits * tenTo(scale), tenTo(exact.scale));
  }
  const instant = parseInstant(text);
  return instant && divideExactly(instant.ticks, type === 'date' ? DAY_TICKS : 1n);
}
