import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { append, createIndex, openTables, query } from '../../dist/index.js';
import { fileOf } from '../edit/files.js';
import { times } from '../support/random.js';

const TEXT = `id,town\n${times(3000, (id) => `${id},town ${(id * id) % 23}\n`).join('')}`;
const QUERIES = [
  'select town from t where id = 1234',
  'select town, count(*) as n from t group by town order by town',
  "select count(*) as n from t a join t b on a.id = b.id + 1 where b.town like '%2'",
  'select id from t where id between 5 and 9 order by id desc',
];
const rowsOf = async (result) => (await result).rows();

test('open tables answer as query does: in turn, side by side, and after a failure', async () => {
  const t = await fileOf(TEXT, { pageSize: 1024, segmentBytes: 9000 });
  await createIndex(t, { key: ['id'], kind: 'btree' });
  const expected = [];
  for (const sql of QUERIES) expected.push(await rowsOf(query(sql, { t })));
  const descriptors = () => (process.platform === 'linux' ? readdirSync('/proc/self/fd').length : 0);
  const before = descriptors();

  const tables = await openTables({ t });
  await append(t, [{ id: 1234, town: 'later' }]);
  for (let round = 0; round < 3; round++) {
    for (const [place, sql] of QUERIES.entries()) expect(await rowsOf(tables.query(sql))).toEqual(expected[place]);
    expect(await Promise.all(QUERIES.map((sql) => rowsOf(tables.query(sql))))).toEqual(expected);
    await expect(
      rowsOf(tables.query(['select nope from t', 'select 1 / (id - 7) from t'][round % 2])),
    ).rejects.toThrow();
  }
  await tables.close();
  expect(descriptors()).toBe(before);
  await expect(tables.query(QUERIES[0])).rejects.toThrow('the tables have been closed');
});

test('a query counts its own reads, and finds what the one before it read', async () => {
  const tables = await openTables({ t: await fileOf(TEXT, { pageSize: 1024 }) });
  const first = await tables.query(QUERIES[0]);
  await first.rows();
  const { bytesRead } = first.stats;
  const second = await tables.query(QUERIES[0]);
  await first.close();
  expect(await second.rows()).toEqual([{ town: 'town 18' }]);
  await rowsOf(tables.query(QUERIES[1]));
  expect([first.stats.bytesRead, second.stats.bytesRead, bytesRead > 0]).toEqual([bytesRead, 0, true]);
  await tables.close();
});
