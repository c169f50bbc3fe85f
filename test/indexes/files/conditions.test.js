import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { expect, test } from 'vitest';
import { createIndex } from '../../../dist/index.js';
import { conditionMaker } from '../../query/conditions.js';
import { variedTable } from '../../query/tables.js';
import { csvOf, extracted, LEVELS } from '../../support/files.js';
import { LETTERS, seeded, times } from '../../support/random.js';
import { expectFullScanRows, indexedFile, opened, scanned } from './indexed.js';

const SEEDS = times(Number(process.env.FUZZ_SEEDS ?? 1), (seed) => seed);
const KINDS = ['btree', 'bitmap', 'bitsliced', 'projection', 'rtree'];
const suits = (kind, { type }) => type !== 'text' || !['bitsliced', 'rtree'].includes(kind);
const rowsOf = (table) => times(table.rowCount, (row) => table.rowSync(row));
const cases = (kinds) => SEEDS.flatMap((seed) => kinds.map((kind, at) => [kind, seed * kinds.length + at]));

/** Tries conditions and keys on some columns, and counts the conditions for which an index was used. */
async function tryColumns(table, random, columns, rows, count) {
  const makeCondition = conditionMaker(random, columns, rows);
  let used = 0;
  for (const where of times(count, () => makeCondition(random.below(2))))
    used += Number((await expectFullScanRows(table, where)).length > 0);
  for (const row of times(3, () => random.pick(rows))) {
    const key = Object.fromEntries(columns.map(({ name }) => [name, row[name]]));
    const expected = (await scanned(table, { key, shortcuts: false })).map((number) => rows[number]);
    expect(expected).toContain(row);
    expect(await table.find(key), JSON.stringify(Object.keys(key))).toEqual(expected);
  }
  return used;
}

test.each(cases(KINDS))('a %s on a column of any type gives the rows of a full scan (seed %i)', async (kind, seed) => {
  const random = seeded(seed);
  const text = variedTable(random, 600);
  const options = { level: LEVELS[seed % 3], pageSize: 4096, segmentBytes: Math.ceil(text.length / 3.5) };
  const path = await indexedFile(text, options);
  const plain = await opened(path);
  const [rows, columns] = [rowsOf(plain), plain.columns.filter((column) => suits(kind, column))];
  for (const { name } of columns) await createIndex(path, { kind, key: [name], pageSize: 256 });
  const table = await opened(path);
  let used = 0;
  for (const column of columns) used += await tryColumns(table, random, [column], rows, 8);
  expect(used).toBeGreaterThan(2 * columns.length);
  expect(await tryColumns(table, random, columns, rows, 20)).toBeGreaterThan(2);
  expect((await table.verify()).problems).toEqual([]);
  expect((await extracted(table)).toString()).toBe(text);
});

test.each(cases(['btree', 'groupset']))(
  'a %s over sorted rows gives those of a full scan (seed %i)',
  async (kind, seed) => {
    const random = seeded(100 + seed);
    const text = variedTable(random, 400);
    const names = text.slice(0, text.indexOf('\n')).split(',');
    let used = 0;
    for (let round = 0; round < 6; round++) {
      const key = [...new Set([random.pick(['word', 'share', ...names]), random.pick(names)])];
      const path = await indexedFile(text, { level: 'fast', order: 'btree', key, pageSize: 1024 });
      await createIndex(path, { kind, key: kind === 'btree' ? key : key.slice(0, 1), pageSize: 256 });
      const table = await opened(path);
      const [rows, columns] = [rowsOf(table), key.map((name) => table.columns.find((column) => column.name === name))];
      for (const some of [columns, columns.slice(0, 1)]) used += await tryColumns(table, random, some, rows, 10);
      expect((await table.verify()).problems).toEqual([]);
    }
    expect(used).toBeGreaterThan(20);
  },
);

function places(random, count) {
  const stems = times(5, () => random.string(LETTERS, 700));
  const orNull = (make) => times(count, (row) => (random() < 0.05 ? null : make(row)));
  const x = orNull(() => random.below(4000) / 8 - 200);
  return {
    id: times(count, (row) => row),
    x,
    east: x.map((left) => left && left + random.below(40)),
    y: orNull(() => random.below(300)),
    kind: orNull(() => random.pick(['oak', 'ash', 'élm', 'fir'])),
    path: orNull(() => random.pick(stems) + random.string('ab', random.below(6))),
  };
}

const INPUTS = {
  text: (columns) => csvOf(columns),
  Arrow: (columns) => tableToIPC(tableFromArrays(columns), 'file'),
};
const ORDERS = [
  {},
  { order: 'btree', key: ['kind', 'path'] },
  { order: 'gbpack', key: ['x', 'y'], discardOrder: true },
];
const SEVERAL = [
  { kind: 'btree', key: ['kind', 'path'], pageSize: 256 },
  { kind: 'btree', key: ['path', 'y'] },
  { kind: 'rtree', key: ['x/east', 'y'], pageSize: 256, bits: 3, packing: 'str' },
  { kind: 'bitmap', key: ['kind'] },
  { kind: 'bitsliced', key: ['y'] },
];

test.each(Object.keys(INPUTS).flatMap((input) => ORDERS.map((order) => [input, order])))(
  'several indexes with long keys and rectangles work together, from %s in the order %j',
  async (input, order) => {
    const random = seeded(7);
    const table = await opened(
      await indexedFile(INPUTS[input](places(random, 1200)), { pageSize: 2048, ...order }, SEVERAL),
    );
    const [rows, [, ...columns]] = [rowsOf(table), table.columns];
    expect(await tryColumns(table, random, columns, rows, 50)).toBeGreaterThan(10);
    expect(await tryColumns(table, random, columns.slice(3), rows, 20)).toBeGreaterThan(5);

    const where = "x <= 20 and east >= 10 and y < 150 and kind = 'oak'";
    const passes = ({ x, east, y, kind }) =>
      ![x, east, y].includes(null) && x <= 20 && east >= 10 && y < 150 && kind === 'oak';
    const lines = await extracted(table, { where, columns: ['id'], format: 'csv', header: false });
    expect(lines.toString().trim().split(/\s+/).map(Number)).toEqual(rows.filter(passes).map(({ id }) => id));
    expect(table.stats.index).toContain('rtree');
    expect((await table.verify()).problems).toEqual([]);
  },
);

test('bitmaps combine by AND and by OR', async () => {
  const columns = { a: times(5000, (row) => row % 7), b: times(5000, (row) => row % 11), c: times(5000, (row) => row) };
  const indexes = ['a', 'b'].map((name) => ({ kind: 'bitmap', key: [name], name }));
  const table = await opened(await indexedFile(csvOf(columns), {}, indexes));
  expect(await scanned(table, { where: 'a = 3 and b = 5' })).toEqual(columns.c.filter((row) => row % 77 === 38));
  expect(table.stats.index).toBe('b, a');
  expect(await expectFullScanRows(table, 'a = 3 or b in (5, 6)')).toEqual(['a', 'b']);
  expect(await expectFullScanRows(table, 'a = 3 or c = 1')).toEqual([]);
});

test.each(['btree', 'bitmap', 'projection'])('a %s takes a table with no rows, or with only nulls', async (kind) => {
  for (const nulls of [[], [0, 1]]) {
    const text = `a,b\n${nulls.map((row) => `,${row}\n`).join('')}`;
    const table = await opened(await indexedFile(text, { header: true }, [{ kind, key: ['a'] }]));
    expect(await scanned(table, { where: 'a is null' })).toEqual(nulls);
    expect(await table.find({ a: '5' })).toEqual([]);
    expect(await table.find({ a: null })).toHaveLength(nulls.length);
    expect((await table.verify()).problems).toEqual([]);
  }
});
