import { describe, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { csvOf, extracted, LEVELS, listOf, pack, tableOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { typedTable } from '../support/typed-tables.js';
import { storedRows, VARIANTS } from './model.js';

const linesOf = (bytes) =>
  bytes
    .toString('latin1')
    .split(/[\r\n]+/)
    .filter(Boolean)
    .sort();

async function checkRestores(input, options) {
  const bytes = Buffer.from(input, 'latin1');
  const table = await tableOf(bytes, options);
  expect((await extracted(table, { memory: options.memory })).toString('latin1')).toBe(bytes.toString('latin1'));
  expect((await table.verify()).problems).toEqual([]);
  const discarded = await tableOf(bytes, { ...options, discardOrder: true });
  expect(linesOf(await extracted(discarded))).toEqual(linesOf(bytes));
  expect([discarded.rowCount, (await discarded.verify()).problems]).toEqual([table.rowCount, []]);
}

describe.each([...VARIANTS, { order: 'auto' }])('%j', (variant) => {
  test.each([
    '',
    '\n\n',
    'a,b\n',
    'a,b\n\n\n',
    'a,b\n2,1',
    'a,b\n1,1\n1,1\n1,1\n',
    'a,b\r\n\r\n3,x\r\n\r\n\r\n1,"y\r\nz"\n2,\xff\r0',
    'a,b\n9,"open\n5\n7,1,2,3\n1,"shut"\n',
    'word\nb\n\na\n\n\nc',
  ])('restores %j', (text) => checkRestores(text, variant));

  test('restores seeded soups of quotes, delimiters and line ends', async () => {
    const random = seeded(11);
    for (let round = 0; round < 12; round++) {
      await checkRestores(`a,b\n1,2\n3,4\n${random.string([...'ab12,,"\n\n\r\0', '\r\n'], 400)}`, {
        ...variant,
        segmentBytes: 150,
      });
    }
  });
});

test.each(LEVELS)('typed tables restore through spill files at the %s level', async (level) => {
  const { text } = typedTable(seeded(12), 4000);
  await checkRestores(Buffer.from(text), { order: 'gbpack', level, memory: 2 ** 20, segmentBytes: 200_000 });
});

describe('a sorted file reads like the unsorted one', async () => {
  const random = seeded(13);
  const column = (make) => times(5000, make);
  const text = csvOf({
    id: column((row) => row),
    x: column(() => random.below(100)),
    name: column(() => random.pick(['"a,\nb"', 'é', 'c', ''])),
  });
  const plain = await tableOf(text);
  const { file } = await pack(text, { order: 'btree', key: ['x', 'name'], pageSize: 1024, segmentBytes: 20_000 });

  test.each([
    { format: 'jsonl' },
    { format: 'tsv', columns: ['name', 'id'] },
    { rows: { start: 1234, end: 1235 } },
    { rows: { start: 700, end: 3000 }, columns: ['x'] },
    { rows: { start: 5, end: 5 } },
    { where: "x between 10 and 12 and name <> 'c'" },
    { where: 'x > 50', rows: { start: 100, end: 200 }, format: 'jsonl' },
    { key: { x: '7', name: null } },
  ])('in extract: %j', async (options) => {
    expect((await extracted(await open(file), options)).toString()).toBe((await extracted(plain, options)).toString());
  });

  test('row by row', async () => {
    const table = await open(file);
    for (const row of [4999, 0, ...times(200, () => random.below(5000))]) {
      expect(table.rowSync(row)).toEqual(plain.rowSync(row));
      expect(table.fieldSync(row, 'id')).toBe(row);
    }
  });

  test('but pages and scans go by storage, and name their rows', async () => {
    const table = await open(file);
    const ids = (await storedRows(table)).map(({ id }) => id);
    const batches = await listOf(table.scan({ columns: ['id'] }));
    expect(batches.flatMap(({ columns }) => [...columns[0].values])).toEqual(ids);
    expect(batches.flatMap(({ rowNumbers }) => [...rowNumbers])).toEqual(ids);
    const { firstRow, rows } = (await listOf(table.pages()))[3];
    const page = await extracted(table, { pages: { start: 3, end: 4 }, columns: ['id'], header: false });
    expect(page.toString()).toBe(`${ids.slice(firstRow, firstRow + rows).join('\n')}\n`);
    expect(await table.rowAt(3, 2)).toBe(ids[firstRow + 2]);
  });

  test('and a row named by its page and slot takes one page to read', async () => {
    const table = await open(file);
    const start = await table.rowAt(5, 1);
    await extracted(table, { rows: { start, end: start + 1 } });
    expect(table.stats.pagesRead).toBe(1);
  });

  test("and a filtered scan of either gives its rows' numbers", async () => {
    for (const table of [plain, await open(file)]) {
      const batches = await listOf(table.scan({ columns: ['id'], where: 'x = 3 and id > 9' }));
      const ids = batches.flatMap(({ columns }) => [...columns[0].values]);
      expect(ids.length).toBeGreaterThan(20);
      expect(batches.flatMap(({ rowNumbers, firstRow }) => [...(rowNumbers ?? [firstRow])])).toEqual(ids);
    }
  });
});

test('a key finds a float however it is spelt', async () => {
  const table = await tableOf('k,j\n0.1,2\n0.10000000000000001,1\n1e0,3\n', { order: 'btree', key: ['k', 'j'] });
  for (const j of [1, 2])
    expect((await extracted(table, { key: { k: 0.1, j }, columns: ['j'] })).toString()).toBe(`j\n${j}\n`);
});
