// Asks frc and DuckDB the same, and holds the answers against each other.
import assert from 'node:assert/strict';
import { query } from '../../dist/index.js';

const TOLERANCE = 1e-9;

/** A value of DuckDB's as the library gives it. */
function converted(value, type) {
  if (value === null || type === 'VARCHAR' || type === 'BOOLEAN' || type === 'DOUBLE' || type === 'FLOAT') return value;
  if (type.startsWith('TIMESTAMP')) return String(value).replace(' ', 'T');
  if (type === 'DATE' || type === 'TIME') return String(value);
  if (!type.startsWith('DECIMAL') || value.scale === 0) {
    const whole = BigInt(value.value ?? value);
    return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;
  }
  return value.value < 10n ** 15n && value.value > -(10n ** 15n)
    ? Number(`${value.value}e-${value.scale}`)
    : String(value);
}

export async function duckAnswer(connection, sql) {
  const reader = await connection.runAndReadAll(sql);
  const types = reader.columnTypes().map(String);
  const rows = reader.getRows().map((row) => row.map((value, at) => converted(value, types[at])));
  return { rows, inexact: types.map((type) => type === 'DOUBLE') };
}

export async function ownAnswer(sql, tables, options) {
  const result = await query(sql, tables, options);
  const names = result.columns.map(({ name }) => name);
  return { rows: (await result.rows()).map((row) => names.map((name) => row[name])), result };
}

function sorted(rows, inexact) {
  const keyOf = (row) =>
    row
      .map((value, at) => (inexact[at] && value !== null ? Math.fround(value + 1e-3) : `${typeof value}${value}`))
      .join('\0');
  return rows
    .map((row) => [keyOf(row), row])
    .sort(([left], [right]) => (left < right ? -1 : Number(left > right)))
    .map(([, row]) => row);
}

/** Doubles may differ in their last digits, since sums are taken in another order. All else must be the same. */
export function assertSame(rows, expected, { ordered, label }) {
  assert.equal(rows.length, expected.rows.length, `${rows.length} rows, and not ${expected.rows.length}: ${label}`);
  const [found, wanted] = [rows, expected.rows].map((list) => (ordered ? list : sorted(list, expected.inexact)));
  for (const [number, row] of wanted.entries()) {
    const isSame = (value, at) => {
      const own = found[number][at];
      if (own === value || Object.is(own, value)) return true;
      return (
        expected.inexact[at] &&
        own !== null &&
        value !== null &&
        Math.abs(own - value) <= TOLERANCE * Math.max(1, Math.abs(value))
      );
    };
    if (row.length !== found[number].length || !row.every(isSame))
      assert.deepEqual(
        found[number],
        row,
        `row ${number} is ${found[number].join('|')}, and not ${row.join('|')}: ${label}`,
      );
  }
}
