import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { query } from '../../dist/index.js';
import { grayOrder } from '../../dist/sql/run/joins/gray-order.js';
import { JOIN_METHODS } from '../../dist/sql/settings.js';
import { csvOf, pack } from '../support/files.js';
import { times } from '../support/random.js';
import { assertSame, duckAnswer, ownAnswer } from './oracle.js';
import { loadDuck, storeTables } from './tables.js';

const [duck, plain, indexed] = [await loadDuck(), await storeTables({}), await storeTables({ indexed: true })];
afterAll(() => [plain, indexed].map(({ remove }) => remove()));
const TIGHT = 64 * 1024;

/** Checks the answer too. */
async function run(sql, { tables }, options) {
  const { rows, result } = await ownAnswer(sql, tables, options);
  assertSame(rows, await duckAnswer(duck, sql), { label: sql });
  return { plan: result.explain(), ...result.stats };
}

test('the baselines decompress at the scan, before the first use, or only within operators', async () => {
  const sql = 'select kind, sale.note from sale, shop where shop = shop.id and city <> sale.note order by 2';
  const [eager, lazy, transient] = await Promise.all(
    ['eager', 'lazy', 'transient'].map((optimizer) => run(sql, plain, { optimizer })),
  );
  expect(eager.plan).not.toMatch(/tag:|transient:|decompress/);
  expect(lazy.plan).toMatch(/tag: kind \(code\)/);
  expect(lazy.plan).not.toMatch(/transient:|note \(place\)/);
  expect(transient.plan).toMatch(/sort by note\n.*note \(place\); transient: note/);
});

test('text that stays compressed spills fewer bytes', async () => {
  const sql = 'select id, note, mode from sale order by qty';
  const [eager, lazy] = await Promise.all(
    ['eager', 'lazy'].map((optimizer) => run(sql, plain, { optimizer, memory: TIGHT })),
  );
  expect(lazy.bytesSpilled).toBeGreaterThan(0);
  expect(lazy.bytesSpilled).toBeLessThan(0.9 * eager.bytesSpilled);
});

const STAR =
  'select sale.id, city, item.note from sale, shop, item where sale.shop = shop.id and item = item.id and shop.qty = 2';
const TITLES = {
  hash: 'hash join',
  merge: 'sort-merge',
  block: 'block nested',
  index: 'index nested',
  sjl: '(SJL)',
  sjs: '(SJS)',
  gray: '(Gray-code',
};

test.each(JOIN_METHODS)('the method %s can be forced', async (join) => {
  const { plan } = await run(STAR, indexed, { join });
  expect(plan.split(TITLES[join])).toHaveLength(3);
});

test('a star join follows the join index, and reads the rows that the bitmap join index gives', async () => {
  const { plan, index } = await run(STAR, indexed, { join: 'sjl' });
  expect(plan).toContain('row for shop = row of id');
  expect(index).toMatch(/shop.bitmap.join/);
});

test('a join index is not used for another table with the same column', async () => {
  const shop = (await pack('id,city\n2,b\n1,a\n')).file;
  const sql =
    'select city, min(shop) as least, max(shop) as most from sale join shop on shop = shop.id group by 1 order by 1';
  expect((await ownAnswer(sql, { ...indexed.tables, shop }, { join: 'sjl' })).rows).toEqual([
    ['a', 1, 1],
    ['b', 2, 2],
  ]);
});

test.each(['hash', 'merge', 'block', 'sjs', 'gray'])(
  '%s joins spill, and keep the rows that a left join must',
  async (join) => {
    for (const kind of ['', 'left']) {
      const sql = `select a.id, b.note, c.note, b.mode from sale a ${kind} join sale b on a.qty = b.id ${kind} join sale c on a.item = c.id`;
      expect((await run(sql, plain, { join, memory: TIGHT, optimizer: 'eager' })).bytesSpilled).toBeGreaterThan(0);
    }
  },
);

test('many rows with one key are joined in pieces, and many groups are split again and again', async () => {
  const t = (await pack(csvOf({ n: times(30_000, (row) => row), k: times(30_000, (row) => row % 2) }))).file;
  const answer = async (sql, join) => (await ownAnswer(sql, { t }, { memory: TIGHT, join })).rows;
  for (const join of ['hash', 'merge'])
    expect(
      await answer('select count(*), count(b.n) from (select n from t limit 3) a left join t b on a.n = b.k', join),
    ).toEqual([[30_001, 30_000]]);
  expect(await answer('select count(*), max(c) from (select count(*) as c from t group by n % 25000)')).toEqual([
    [25_000, 2],
  ]);
});

test('Gray order visits every combination once, and changes one place at a time', () => {
  const visits = Array.from(grayOrder([2, 3, 1, 4]), (digits) => [...digits]);
  expect(new Set(visits.map(String)).size).toBe(24);
  expect(visits).toHaveLength(24);
  for (const [at, digits] of visits.slice(1).entries())
    expect(digits.filter((digit, place) => digit !== visits[at][place])).toHaveLength(1);
});

test('counts and extremes come from bounds or indexes, with no page read', async () => {
  expect(await run('select count(*), count(qty), min(day), max(id) from sale', plain)).toMatchObject({ pagesRead: 0 });
  expect(await run("select count(*), sum(qty) from sale where kind = 'oak'", indexed)).toMatchObject({ pagesRead: 0 });
  expect(await run('select min(note), max(note) from sale', indexed)).toMatchObject({ pagesRead: 0 });
});

test('an index leads to few pages, for a filter and for the first rows of an order', async () => {
  for (const sql of [
    "select id from sale where note = 'oak 5'",
    'select id, note from sale order by id desc limit 2',
  ]) {
    const { pagesRead, pagesTotal } = await run(sql, indexed);
    expect(pagesRead).toBeLessThan(pagesTotal / 3);
  }
});

test('other threads give the rows in stored order, report errors, and stop at a limit', async () => {
  const options = { threads: 3, offloadRows: 100 };
  const ids = async (sql) => (await ownAnswer(sql, plain.tables, options)).rows.map(([id]) => id);
  expect(await ids('select id, kind from sale')).toEqual(times(1500, (row) => row));
  expect(await ids('select id from sale limit 2')).toEqual([0, 1]);
  await expect(ids('select 1 / (id - 1200) from sale')).rejects.toMatchObject({
    name: 'FrcError',
    message: /division by zero/,
  });
});

test('a query can be aborted, is read once, and leaves its files as they were', async () => {
  const before = readFileSync(plain.tables.sale);
  const endless = 'select count(*) from sale a, sale b, sale c, sale d where a.id + b.id + c.id + d.id < 0';
  await expect((await query(endless, plain.tables, { signal: AbortSignal.timeout(300) })).rows()).rejects.toMatchObject(
    { name: 'TimeoutError' },
  );
  const result = await query('select id from sale', plain.tables);
  await result.rows();
  await expect(result.rows()).rejects.toThrow('can be read once');
  expect(readFileSync(plain.tables.sale).equals(before)).toBe(true);
});
