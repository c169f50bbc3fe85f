// Values as users give them, whatever a column's spelling: plain numbers, ISO 8601, true and false.
import { formatDate, formatTime, formatTimestamp } from '../../arrow/temporal-text.js';
import { FrcError } from '../../errors.js';
import { quotedCell } from '../../pipeline/wording.js';
import { DAY_TICKS, parseExact, parseInstant, parseScalar, TICK_SCALE, tenTo } from '../../query/scalars.js';
import type { ColumnType } from '../../types.js';

/** A character for each byte of its UTF-8. */
export type CellText = string | null;

export interface PlainValue {
  /** Equal values have the same. */
  text: string;
  /** A finite number, or seconds, in the fewest places. */
  exact?: { digits: bigint; scale: number };
}

/** One of some cells that were to be written. Whoever knows the rows and the column names them. */
export class Misfit extends FrcError {
  readonly row: number;

  constructor(row: number, text: CellText, cause: string) {
    super('unsupported', `${text === null ? 'a null' : quotedCell(text)} ${cause}`);
    this.row = row;
  }
}

const MAX_NUMBER_LENGTH = 250;

export const EXPECTED: Record<ColumnType, string> = {
  boolean: 'is not true or false',
  integer: 'is not an integer',
  bigint: 'is not an integer',
  decimal: 'is not a decimal number',
  float: 'is not a number',
  date: 'is not a date, such as 2024-03-28',
  time: 'is not a time, such as 23:26:35',
  timestamp: 'is not a timestamp, such as 2024-03-28T23:26:35',
  text: "cannot be written in this file's dialect",
};

function reduced(digits: bigint, scale: number): NonNullable<PlainValue['exact']> {
  const value = { digits, scale };
  for (; value.scale > 0 && value.digits % 10n === 0n; value.scale--) value.digits /= 10n;
  return value;
}

function exactValue(text: string, whole: boolean): PlainValue | undefined {
  const parsed = parseExact(text);
  if (parsed === undefined) return undefined;
  const exact = reduced(parsed.digits, parsed.scale);
  const unit = tenTo(exact.scale);
  const size = exact.digits < 0n ? -exact.digits : exact.digits;
  const fraction = exact.scale > 0 ? `.${String(size % unit).padStart(exact.scale, '0')}` : '';
  const plain = `${exact.digits < 0n ? '-' : ''}${size / unit}${fraction}`;
  return (whole && fraction) || plain.length > MAX_NUMBER_LENGTH ? undefined : { text: plain, exact };
}

function floatValue(text: string): PlainValue | undefined {
  const value = parseScalar(text, { type: 'double', scale: 0 });
  if (typeof value !== 'number' || Number.isNaN(value)) return undefined;
  if (!Number.isFinite(value)) return { text: value > 0 ? 'inf' : '-inf' };
  if (Object.is(value, -0)) return { text: '-0.0' };
  return {
    text: String(value),
    exact: String(value).includes('e') ? undefined : exactValue(String(value), false)?.exact,
  };
}

function instantValue(text: string, type: ColumnType): PlainValue | undefined {
  const instant = parseInstant(text);
  if (instant === undefined) return undefined;
  const { ticks } = instant;
  const exact = reduced(ticks, TICK_SCALE);
  if (type === 'timestamp') return { text: formatTimestamp(ticks, TICK_SCALE), exact };
  return ticks % DAY_TICKS === 0n ? { text: formatDate(ticks / DAY_TICKS), exact } : undefined;
}

/** Undefined unless the text is exactly a value of the type. */
export function plainValue(given: string, type: ColumnType): PlainValue | undefined {
  if (type === 'text') return { text: given };
  const text = given.trim();
  if (type === 'float') return floatValue(text);
  if (type === 'date' || type === 'timestamp') return instantValue(text, type);
  if (type !== 'boolean' && type !== 'time') return exactValue(text, type !== 'decimal');
  const value = parseScalar(text, { type, scale: 0 });
  if (typeof value !== 'bigint') return undefined;
  if (type === 'boolean') return { text: String(value === 1n), exact: { digits: value, scale: 0 } };
  return { text: formatTime(value, TICK_SCALE), exact: reduced(value, TICK_SCALE) };
}
