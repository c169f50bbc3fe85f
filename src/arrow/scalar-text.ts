// A fixed-width value as text that gives its bits back: for the cells that no form holds, and inside nested values.
import { DAY_MILLISECONDS, DAY_SECONDS } from '../columns/day.js';
import { FrcError } from '../errors.js';
import { printable } from '../printable.js';
import { DATE_UNIT, type Field, INTERVAL_UNIT, isSigned, scaleOf, valueWidth } from './field.js';
import { formatDate, formatTime, formatTimestamp, parseTicks } from './temporal-text.js';

// biome-ignore format: a table
const INTERVAL_PARTS: Record<number, [name: string, start: number, width: number][]> = {
  [INTERVAL_UNIT.dayTime]: [['days', 0, 4], ['milliseconds', 4, 4]],
  [INTERVAL_UNIT.monthDayNano]: [['months', 0, 4], ['days', 4, 4], ['nanoseconds', 8, 8]],
};
/** The bits of the usual NaN, for each width. Any other is written with its bits. */
const USUAL_NAN: Record<number, bigint> = { 2: 0x7e00n, 4: 0x7fc00000n, 8: 0x7ff8000000000000n };

function readInteger(bytes: Buffer, at: number, width: number, signed: boolean): bigint {
  if (width < 8) return BigInt(signed ? bytes.readIntLE(at, width) : bytes.readUIntLE(at, width));
  let value = 0n;
  for (let word = width - 8; word >= 0; word -= 8) value = (value << 64n) | bytes.readBigUInt64LE(at + word);
  return signed ? BigInt.asIntN(8 * width, value) : value;
}

function writeInteger(bytes: Buffer, at: number, width: number, signed: boolean, value: bigint | undefined): boolean {
  if (value === undefined || value !== (signed ? BigInt.asIntN : BigInt.asUintN)(8 * width, value)) return false;
  if (width < 8) bytes.writeUIntLE(Number(BigInt.asUintN(8 * width, value)), at, width);
  for (let word = 0; word + 8 <= width; word += 8)
    bytes.writeBigUInt64LE(BigInt.asUintN(64, value >> BigInt(8 * word)), at + word);
  return true;
}

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const finite = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? finite : fraction === 0 ? Infinity : NaN);
}

/** `value` must be one that `fromHalf` gives. */
function toHalf(value: number): number {
  const magnitude = Math.abs(value);
  const exponent = Math.max(Math.floor(Math.log2(magnitude)), -14);
  const bits = magnitude > 65504 ? 0x7c00 : (exponent + 14) * 1024 + magnitude * 2 ** (10 - exponent);
  return bits | (value < 0 || Object.is(value, -0) ? 0x8000 : 0);
}

function formatFloat(bytes: Buffer, at: number, width: number): string {
  const value =
    width === 8 ? bytes.readDoubleLE(at) : width === 4 ? bytes.readFloatLE(at) : fromHalf(bytes.readUInt16LE(at));
  if (!Number.isNaN(value)) return Object.is(value, -0) ? '-0.0' : String(value);
  const bits = readInteger(bytes, at, width, false);
  return bits === USUAL_NAN[width] ? 'NaN' : `NaN:0x${bits.toString(16)}`;
}

function parseFloatInto(text: string, bytes: Buffer, at: number, width: number): boolean {
  const nan = /^NaN(?::(0x[0-9a-f]+))?$/.exec(text);
  if (nan) return writeInteger(bytes, at, width, false, nan[1] ? BigInt(nan[1]) : USUAL_NAN[width]);
  const value = Number(text);
  if (width === 8) bytes.writeDoubleLE(value, at);
  else if (width === 4) bytes.writeFloatLE(value, at);
  else bytes.writeUInt16LE(toHalf(value), at);
  return !Number.isNaN(value);
}

function formatDecimal(value: bigint, scale: number): string {
  if (scale <= 0) return String(value * 10n ** BigInt(-scale));
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, '0');
  return `${value < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function divideExactly(value: bigint | undefined, divisor: bigint): bigint | undefined {
  return value !== undefined && value % divisor === 0n ? value / divisor : undefined;
}

function parseDecimal(text: string, scale: number): bigint | undefined {
  const [, whole, fraction = ''] = /^(-?\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const [digits, shift] = [BigInt(whole + fraction), BigInt(scale - fraction.length)];
  return shift >= 0n ? digits * 10n ** shift : divideExactly(digits, 10n ** -shift);
}

export function formatScalar(field: Field, bytes: Buffer, at: number): string {
  const { kind, unit } = field;
  const width = valueWidth(field);
  if (kind === 'bool') return String(bytes[at] !== 0);
  if (kind === 'float') return formatFloat(bytes, at, width);
  if (kind === 'interval' && unit in INTERVAL_PARTS)
    return `{${INTERVAL_PARTS[unit].map(([name, start, size]) => `"${name}":${readInteger(bytes, at + start, size, true)}`)}}`;
  const value = readInteger(bytes, at, width, isSigned(field));
  if (kind === 'time') return formatTime(value, scaleOf(field));
  if (kind === 'timestamp') return formatTimestamp(value, scaleOf(field)) + (field.zone && 'Z');
  if (kind !== 'date') return formatDecimal(value, field.scale);
  const days = unit === DATE_UNIT.day ? value : divideExactly(value, BigInt(DAY_MILLISECONDS));
  return days === undefined ? formatTimestamp(value, 3) : formatDate(days);
}

function parseInteger(field: Field, text: string): bigint | undefined {
  const { kind, unit } = field;
  if (kind === 'bool') return BigInt(text === 'true');
  if (kind === 'time' || kind === 'timestamp') return parseTicks(text, scaleOf(field));
  if (kind !== 'date') return parseDecimal(text, field.scale);
  return unit === DATE_UNIT.day ? divideExactly(parseTicks(text, 0), DAY_SECONDS) : parseTicks(text, 3);
}

function parseScalar(field: Field, text: string, bytes: Buffer, at: number): boolean {
  const width = valueWidth(field);
  if (field.kind === 'float') return parseFloatInto(text, bytes, at, width);
  if (field.kind !== 'interval' || !(field.unit in INTERVAL_PARTS))
    return writeInteger(bytes, at, width, isSigned(field), parseInteger(field, text));
  const numbers = text.match(/-?\d+/g)?.map(BigInt) ?? [];
  return INTERVAL_PARTS[field.unit].every(([, start, size], part) =>
    writeInteger(bytes, at + start, size, true, numbers[part]),
  );
}

export function writeScalar(field: Field, text: string, bytes: Buffer, at: number): void {
  if (!parseScalar(field, text, bytes, at))
    throw new FrcError('unsupported', `the output's ${field.kind} type cannot hold ${printable(text.slice(0, 80))}`);
}
