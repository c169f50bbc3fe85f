import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { expect, test } from 'vitest';
import { csvOf, extracted } from '../../support/files.js';
import { LETTERS, seeded, times } from '../../support/random.js';
import { expectFullScanRows, indexedFile, opened, rowsOf, scanned, tryColumns } from './indexed.js';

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
    await tryColumns(table, random, columns.slice(3), rows, 12);
    const { path } = rows.find((row) => row.path !== null);
    for (const text of ["kind = 'élm'", `path = '${path}'`, `path like '${path.slice(0, 600)}%'`])
      expect(await expectFullScanRows(table, text), text).not.toEqual([]);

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
