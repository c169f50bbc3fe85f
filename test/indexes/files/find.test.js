import { expect, test } from 'vitest';
import { csvOf } from '../../support/files.js';
import { seeded, times } from '../../support/random.js';
import { indexedFile, opened } from './indexed.js';

const random = seeded(5);
const ROWS = times(20_000, (row) => ({
  id: ((row * 7919) % 20_011) - 5000,
  part: random.below(700),
  price: random.below(4000) / 4,
  day: random() < 0.01 ? null : `2024-03-${10 + random.below(20)}`,
  name: `né ${random.below(3000)}`,
}));
const TEXT = csvOf(Object.fromEntries(Object.keys(ROWS[0]).map((name) => [name, ROWS.map((row) => row[name])])));
const btree = (...key) => ({ kind: 'btree', key, name: key.join(), pageSize: 512 });
const matching = (key) => ROWS.filter((row) => Object.entries(key).every(([name, value]) => row[name] === value));
const byId = (rows) => rows.toSorted((a, b) => a.id - b.id);

test.each([
  ['no index', {}, []],
  ['B-trees', {}, [btree('id'), btree('part', 'day'), btree('price'), btree('name'), btree('day')]],
  [
    'other kinds',
    {},
    [
      { kind: 'bitmap', key: ['day'] },
      { kind: 'rtree', key: ['id', 'part'] },
    ],
  ],
  ['a tree over sorted numbers', { order: 'btree', key: ['part', 'day'] }, [btree('part', 'day'), btree('id')]],
  ['a tree over sorted text', { order: 'btree', key: ['name'] }, [btree('name')]],
])('find gives the matching rows with %s', async (_, order, indexes) => {
  const table = await opened(await indexedFile(TEXT, { pageSize: 1024, ...order }, indexes));
  const arranged = order.key ? byId : (rows) => rows;
  for (const names of [['id'], ['part'], ['day', 'part'], ['price'], ['name'], ['day'], ['name', 'price']]) {
    const samples = [ROWS[0], ROWS.find(({ day }) => day === null), ...times(6, () => random.pick(ROWS))];
    for (const row of [...samples, { id: 99_999, part: -1, price: 0.1, day: '2030-01-01', name: 'né' }]) {
      const key = Object.fromEntries(names.map((name) => [name, row[name]]));
      expect(arranged(await table.find(key)), JSON.stringify(key)).toEqual(arranged(matching(key)));
    }
  }
});

test('a lookup reads only the path of the tree and the pages of its rows', async () => {
  const path = await indexedFile(TEXT, { pageSize: 1024 }, [btree('id'), btree('part')]);
  const pageOf = [];
  for await (const { page, rows } of (await opened(path)).pages()) pageOf.push(...times(rows, () => page));
  for (const key of [{ id: ROWS[77].id }, { part: 5 }]) {
    const table = await opened(path);
    const pages = new Set(matching(key).map((row) => pageOf[ROWS.indexOf(row)]));
    await table.find(key);
    expect(table.stats).toMatchObject({ pagesRead: pages.size, index: Object.keys(key)[0], indexPagesRead: 3 });
  }
  const sorted = await opened(await indexedFile(TEXT, { pageSize: 1024, order: 'btree', key: ['id'] }, [btree('id')]));
  expect(await sorted.find({ id: ROWS[77].id })).toEqual([ROWS[77]]);
  expect(sorted.stats).toMatchObject({ pagesRead: 1, indexPagesRead: 1 });
});

test('a value is read as the type of its column, and findSync works once find has', async () => {
  const table = await opened(
    await indexedFile('id,price,__proto__\n1,9.50,a\n2,3.00,b\n', {}, [btree('id'), btree('price')]),
  );
  expect(() => table.findSync({ id: 1 })).toThrow('await find() with these columns once');
  const [row] = await table.find({ id: 2 });
  expect(Object.entries(row)).toEqual([
    ['id', 2],
    ['price', 3],
    ['__proto__', 'b'],
  ]);
  for (const id of [2n, '2', '2.0', ' 02']) expect(table.findSync({ id })).toEqual([row]);
  for (const id of [2.5, Number.NaN, 1e300, null]) expect(table.findSync({ id })).toEqual([]);
  for (const key of [{ price: 3 }, { price: '3.000' }, { ID: 2 }]) expect(await table.find(key)).toEqual([row]);
  expect(await table.find({ price: 3.001 })).toEqual([]);
  await expect(table.find({ id: 'two' })).rejects.toThrow(`t.frpage: in the key "id": 'two' is not a whole number`);
  await expect(table.find({ id: undefined })).rejects.toThrow('the value must be a string');
  await expect(table.find({ nope: 1 })).rejects.toThrow(/t.frpage: .*"nope"/);
  for (const key of [{}, null, [1], 'id']) await expect(table.find(key)).rejects.toThrow('a key is an object');
  await table.close();
  expect(() => table.findSync({ id: 1 })).toThrow('closed');
});
