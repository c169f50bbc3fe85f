import { readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, test } from 'vitest';
import { scratchFolder } from '../scratch-folder.js';
import { listOf, tableOf } from '../support/files.js';

test('32-bit floats compare with constants as in DuckDB', async () => {
  const path = scratchFolder()('t.parquet');
  const duck = await (await DuckDBInstance.create(':memory:')).connect();
  await duck.run(
    'create table t as select i::int id, ([0.1, 0.5, -1.1, 16777216, null])[i]::float g from range(1, 6) r(i)',
  );
  await duck.run(`copy t to '${path}'`);
  const table = await tableOf(readFileSync(path));
  for (const where of [
    'g = 0.1',
    'g > 0.1',
    "g = '0.1'",
    'g = 1e-1',
    'g in (0.1, -1.1)',
    'g between -1.1 and 0.1',
    'g = 16777217',
  ]) {
    const expected = (await duck.runAndReadAll(`select id from t where ${where} order by id`)).getRows().flat();
    const batches = await listOf(table.scan({ where, columns: ['id'] }));
    expect(
      batches.flatMap(({ columns }) => [...columns[0].values]),
      where,
    ).toEqual(expected);
  }
});
