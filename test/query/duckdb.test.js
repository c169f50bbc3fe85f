import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, describe, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { LEVELS, pack } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { conditionMaker, inUtc } from './conditions.js';
import { cursorOf, matchingRows, segmentsOf } from './filtering.js';
import { variedTable } from './tables.js';

const SEEDS = times(Number(process.env.FUZZ_SEEDS ?? 1), (seed) => seed);
const CONDITIONS = 150;

const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
const duckdb = await instance.connect();
afterAll(() => instance.closeSync());

function sqlType({ type, scale }) {
  const named = { integer: 'BIGINT', bigint: 'DECIMAL(35, 0)', decimal: `DECIMAL(32, ${scale})`, float: 'DOUBLE' };
  return type === 'timestamp' && scale > 6 ? 'TIMESTAMP_NS' : (named[type] ?? type);
}

async function load(columns, rows) {
  await duckdb.run(`CREATE OR REPLACE TABLE texts (${columns.map(({ name }) => `${name} TEXT`)})`);
  const appender = await duckdb.createAppender('texts');
  for (const row of rows) {
    for (const { name, type } of columns) {
      const value = row[name];
      if (value === null) appender.appendNull();
      else appender.appendVarchar(type === 'timestamp' ? inUtc(value) : Object.is(value, -0) ? '-0.0' : String(value));
    }
    appender.endRow();
  }
  appender.closeSync();
  const casts = columns.map((column) => `${column.name}::${sqlType(column)} AS ${column.name}`);
  await duckdb.run(`CREATE OR REPLACE TABLE t AS SELECT ${casts} FROM texts`);
}

/** Undefined where DuckDB's numbers are too narrow, as frc's never are. */
async function duckRows(where) {
  try {
    return (await duckdb.runAndReadAll(`SELECT id::INT FROM t WHERE ${where} ORDER BY id`)).getRows().flat();
  } catch (error) {
    if (/overflow|out of range|Could not cast value/i.test(error.message)) return undefined;
    throw error;
  }
}

describe.each(LEVELS)('at the %s level', (level) => {
  test.each(SEEDS)('random conditions on table %i give the rows that DuckDB gives', async (seed) => {
    const random = seeded(3 * seed + LEVELS.indexOf(level));
    const text = variedTable(random, 900);
    const options = { level, pageSize: random.pick([1024, 4096]), segmentBytes: Math.ceil(text.length / 4.5) };
    const { file } = await pack(text, options);
    const table = await open(file);
    const rows = times(table.rowCount, (row) => table.rowSync(row));
    await load(table.columns, rows);
    // With no room for tables, every move drops what was decoded.
    const cursor = cursorOf(file, (seed + LEVELS.indexOf(level)) % 2 ? { pages: 0, tables: 40_000 } : undefined);
    expect(segmentsOf(cursor).length).toBeGreaterThan(3);

    const makeCondition = conditionMaker(random, table.columns, rows);
    let selective = 0;
    for (const where of times(CONDITIONS, () => makeCondition())) {
      const expected = await duckRows(where);
      if (expected === undefined) continue;
      expect(await matchingRows(cursor, where, random.pick([37, 2048])), where).toEqual(expected);
      selective += Number(expected.length > 0 && expected.length < rows.length);
    }
    expect(selective).toBeGreaterThan(CONDITIONS / 2);
  });
});
