// A query must see the values that a table gives, however irregular their spelling and storage.
import { expect, test } from 'vitest';
import { open, query } from '../../dist/index.js';
import { inUtc } from '../query/conditions.js';
import { variedTable } from '../query/tables.js';
import { LEVELS, pack } from '../support/files.js';
import { seeded, times } from '../support/random.js';

const trimmed = (text) => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);

/** The same for all spellings of a value. */
function canonical(value, type) {
  if (value === null || type === 'text' || type === 'boolean' || type === 'date') return value;
  if (type === 'timestamp' || type === 'time') return trimmed(type === 'time' ? value : inUtc(value));
  if (type === 'float') return value + 0;
  const digits =
    typeof value === 'number'
      ? value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 })
      : String(value);
  return trimmed(digits).replace(/^-0$/, '0');
}

test.each(LEVELS)('at the %s level, every kind of column comes through in any form, and from bounds', async (level) => {
  const text = variedTable(seeded(40 + LEVELS.indexOf(level)), 500);
  const t = (await pack(text, { level, pageSize: 4096, segmentBytes: Math.ceil(text.length / 3.5) })).file;
  const table = await open(t);
  const rowsOf = async (sql, options) => (await query(sql, { t }, options)).rows();
  const valuesOf = (row) =>
    Object.fromEntries(table.columns.map(({ name, type }) => [name, canonical(row[name], type)]));
  const expected = times(table.rowCount, (row) => valuesOf(table.rowSync(row)));
  for (const options of [{ optimizer: 'eager' }, { optimizer: 'transient' }, { optimizer: 'lazy', memory: 64 * 1024 }])
    expect((await rowsOf('select * from t order by id', options)).map(valuesOf)).toEqual(expected);

  for (const { name } of table.columns) {
    const sql = `select count("${name}") as n, min("${name}"), max("${name}") from t`;
    const scanned = await rowsOf(`${sql} where id + 1 > 0`);
    expect(await rowsOf(sql), name).toEqual(scanned);
    expect(scanned[0].n).toBe(expected.filter((row) => row[name] !== null).length);
  }
});
