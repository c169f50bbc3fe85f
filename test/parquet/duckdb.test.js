// DuckDB writes the Parquet that frc reads, and reads the Parquet that frc writes.
import { readFileSync, writeFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, test } from 'vitest';
import { arrowOf, contentsOf, generatedTable, ipcOf, jsonOf } from '../arrow/tables.js';
import { scratchFolder } from '../scratch-folder.js';
import { extracted, tableOf } from '../support/files.js';

const database = await (await DuckDBInstance.create()).connect();
const rowsOf = async (sql) => (await database.runAndReadAll(sql)).getRows();

const COLUMNS = `
  i, nullif(i % 7, 3)::utinyint as small, (i * -1.25)::decimal(9, 2) as short, (i::hugeint << 90)::decimal(38, 4) as long,
  i % 3 = 0 as flag, sqrt(i) as root, (i / 8)::float as single, 'row ' || i as text, ['NA', '', null][1 + i % 3] as word,
  date '2024-02-28' + i::int as day, to_timestamp(i * 1e5) as instant, make_time(i % 24, 0, 0.5) as clock,
  to_days(i::int) as gap, md5(i::text)::uuid as uuid, unhex(md5(i::text)) as blob,
  [null, [], [[i, null], null, []]][1 + i % 3] as lists, case when i % 4 > 0 then {'a': i, 'b': map([i], [[i]])} end as nested`;

async function duckParquet(options, query = `select ${COLUMNS} from range(2500) as t(i)`) {
  const path = scratchFolder()('duck.parquet');
  await database.run(`copy (${query}) to '${path}' (row_group_size 2048, ${options})`);
  return path;
}

async function saved(table, options) {
  const path = scratchFolder()('frc.parquet');
  writeFileSync(path, await extracted(table, options));
  return path;
}

async function seenIn(query) {
  const types = (await rowsOf(`describe ${query}`)).map(([name, type]) => `${name} ${type}`);
  return [types, (await rowsOf(`select t::text from (${query}) as t`)).flat()];
}

test.each([
  'compression uncompressed',
  'compression snappy, parquet_version v2',
  'compression gzip',
  'compression zstd, parquet_version v2',
  'compression lz4_raw',
  'compression brotli',
])('Parquet with %s comes back with its types and values', async (options) => {
  const path = await duckParquet(options);
  const table = await tableOf(readFileSync(path), { level: 'fast' });
  expect(await seenIn(`from '${await saved(table)}'`)).toEqual(await seenIn(`from '${path}'`));
});

test('a selection from a sorted file is the one that DuckDB makes', async () => {
  const path = await duckParquet('compression snappy');
  const table = await tableOf(readFileSync(path), { order: 'btree', key: ['small', 'word'] });
  const where = "day > date '2025-01-01' and short > -900.5";
  const part = await saved(table, { columns: ['nested', 'long', 'uuid'], where });
  expect(await seenIn(`from '${part}'`)).toEqual(
    await seenIn(`select nested, long, uuid from '${path}' where ${where}`),
  );
});

test('nested values read as JSON', async () => {
  const query =
    "select * from (values ([1, null], {'a': 'x\"'}, map(['k'], [date '2024-01-02'])), ([], null, null)) as t(l, s, m)";
  expect(await jsonOf(await tableOf(readFileSync(await duckParquet('compression snappy', query))))).toEqual([
    '{"l":[1,null],"s":{"a":"x\\""},"m":[{"key":"k","value":"2024-01-02"}]}',
    '{"l":[],"s":null,"m":null}',
  ]);
});

test('Parquet from CSV holds what DuckDB reads from that CSV', async () => {
  const csv = new URL('../../fixtures/sales.csv', import.meta.url).pathname;
  const found = await seenIn(`from '${await saved(await tableOf(readFileSync(csv)), { format: 'parquet' })}'`);
  const types = found[0].map((column) => `'${column.split(' ')[1]}'`);
  expect(found).toEqual(await seenIn(`from read_csv('${csv}', types = [${types}])`));
});

test('Arrow keeps its types and values through Parquet', async () => {
  const whole = generatedTable(4, 400);
  // Parquet has no column of nulls that allows none, as apache-arrow makes.
  const original = whole.select(whole.schema.names.filter((name) => name !== 'nothing'));
  const parquet = await extracted(await tableOf(ipcOf(original)), { format: 'parquet' });
  expect(contentsOf(await arrowOf(await tableOf(parquet), { format: 'arrow' }))).toEqual(contentsOf(original));
});
