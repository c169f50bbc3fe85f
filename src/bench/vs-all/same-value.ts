import type { ColumnType, Value } from '../../types.js';

/** A cell of the table: as the original spells it, and as frc reads that. */
export interface Cell {
  type: ColumnType;
  text: string;
  value: Value;
}

/** SQLite prints 15 digits. */
const FLOAT_TOLERANCE = 1e-14;

/**
 * Whether a tool's value is this cell. Tools guess types in their own ways, so either the text or the value will do.
 * Dates may come as `Date`, and times of day as a `bigint` of microseconds.
 */
export function isSameValue(found: unknown, { type, text, value }: Cell): boolean {
  if (found === null) return value === null || text.trim() === '';
  if (found instanceof Date) return isSameInstant(found.getTime(), String(value));
  if (found === value || String(found).trim() === text.trim()) return true;
  if (found === '') return value === null;
  if (text.trim() !== '' && isSameNumber(found, text, type)) return true;
  if (value === null) return false;
  if (type === 'date' || type === 'timestamp') return isSameInstant(milliseconds(String(found)), String(value));
  if (type === 'time') {
    const since = typeof found === 'bigint' ? Number(found) / 1000 : milliseconds(`1970-01-01T${found}`);
    return isSameInstant(since, `1970-01-01T${value}`);
  }
  return type !== 'text' && isSameNumber(found, value, type);
}

function isSameNumber(found: unknown, expected: Value, type: ColumnType): boolean {
  // Doubles cannot tell neighbouring bigints apart.
  if (type === 'bigint') return String(found) === String(expected);
  const [a, b] = [Number(found), Number(expected)];
  return a === b || ((type === 'float' || type === 'decimal') && Math.abs(a / b - 1) <= FLOAT_TOLERANCE);
}

/** A `Date` has no digits past the millisecond, and tools round them differently. */
function isSameInstant(found: number, expected: string): boolean {
  return Math.abs(found - milliseconds(expected)) <= 1;
}

/** A time with no zone is in UTC. */
function milliseconds(iso: string): number {
  return Date.parse(/:[\d.]+$/.test(iso) && !/[+-]\d\d:\d\d$/.test(iso) ? `${iso.replace(' ', 'T')}Z` : iso);
}
