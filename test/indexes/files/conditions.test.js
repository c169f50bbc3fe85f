import { expect, test } from 'vitest';
import { createIndex } from '../../../dist/index.js';
import { variedTable } from '../../query/tables.js';
import { extracted, LEVELS } from '../../support/files.js';
import { seeded, times } from '../../support/random.js';
import { indexedFile, opened, rowsOf, tryColumns } from './indexed.js';

const SEEDS = times(Number(process.env.FUZZ_SEEDS ?? 1), (seed) => seed);
const KINDS = ['btree', 'bitmap', 'bitsliced', 'projection', 'rtree'];
const suits = (kind, { type }) => type !== 'text' || !['bitsliced', 'rtree'].includes(kind);
const cases = (kinds) => SEEDS.flatMap((seed) => kinds.map((kind, at) => [kind, seed * kinds.length + at]));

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
