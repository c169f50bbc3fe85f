import { expect, it } from 'vitest';
import { projection } from '../../dist/indexes/projection/index.js';
import { seeded, times } from '../support/random.js';
import { COLUMNS, conforms } from './conformance.js';
import { pointOf, rangeOf } from './model.js';
import { built, casesOf, changesCheaply, drawRows, expectFinds } from './warehouse.js';

conforms(projection, casesOf(['allNull', 'flag', 'many', 'wide', 'huge', 'double', 'word', 'text', 'long']));
changesCheaply(projection, ['many', 'text']);

it.each(Object.keys(COLUMNS))('gives the %s values of ids that are far apart and in no order', async (name) => {
  const [random, columns] = [seeded(3), [COLUMNS[name]]];
  const spread = (id) => (id % 3) * 2 ** 33 + id;
  const { table, reader } = await built(projection, columns, drawRows(columns, 900), { spread });
  const rows = times(200, () => random.pick(table.rows));
  expect(reader.values(Float64Array.from(rows, ({ id }) => id))).toEqual(rows.map(({ values }) => values[0]));
  expect(() => reader.values(Float64Array.of(1))).toThrow('no row with the id 1');
});

it.each([
  ['a frame', (random) => 10n ** 15n + 3600n * BigInt(random.below(1000)), 10],
  ['a dictionary', (random) => random.pick([-(2n ** 60n), 5n, 7n ** 20n]), 2],
])('keeps numbers in %s where that is smaller, within the page size', async (_, draw, bits) => {
  const { context } = await built(projection, [COLUMNS.few], drawRows([{ draw }], 20_000));
  expect(context.blocks.bytes).toBeLessThan((1.1 * bits * 20_000) / 8);
  expect(Math.max(...[...context.blocks.payloads.values()].map(({ length }) => length))).toBeLessThanOrEqual(1024);
});

it.each([1, 7, 16, 31, 32, 33])('searches codes of %i bits', async (bits) => {
  const top = 2n ** BigInt(bits) - 2n;
  const rows = [[0n], [top], ...drawRows([{ draw: (random) => random.bits(bits) % (top + 1n) }], 150)];
  const index = await built(projection, [COLUMNS.few], rows);
  for (const ranges of [[rangeOf()], [pointOf(top)], [rangeOf(top / 3n, top)], [pointOf(0n), rangeOf(top / 2n + 1n)]])
    expectFinds(index, [ranges]);
  expectFinds(index, [[pointOf(null)]]);
});

it('deflates a dictionary of wordy text', async () => {
  const draw = (random) => times(8, () => random.pick(['quick', 'brown', 'foxes', 'sleep'])).join(' ');
  const { context } = await built(projection, [COLUMNS.text], drawRows([{ draw }], 2000));
  expect(context.blocks.bytes / 2000).toBeLessThan(12);
});
