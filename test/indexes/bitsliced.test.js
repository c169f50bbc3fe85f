import { expect, it } from 'vitest';
import { bitsliced } from '../../dist/indexes/bitsliced/index.js';
import { RowSet } from '../../dist/indexes/row-set.js';
import { seeded } from '../support/random.js';
import { COLUMNS, conforms } from './conformance.js';
import { rangeOf } from './model.js';
import { built, casesOf, changesCheaply, drawRows, expectFinds } from './warehouse.js';

conforms(bitsliced, casesOf(['constant', 'allNull', 'flag', 'many', 'wide', 'huge', 'day', 'double']));
changesCheaply(bitsliced, ['few', 'wide']);

function totalOf(rows) {
  const values = rows.map(({ values }) => values[0]).filter((value) => value !== null);
  return { sum: values.reduce((sum, value) => sum + value, 0n), count: values.length };
}

it.each(['constant', 'allNull', 'flag', 'many', 'wide', 'huge'])('sums %s values exactly', async (name) => {
  const [random, columns] = [seeded(4), [COLUMNS[name]]];
  const spread = (id) => 2 ** 32 - 3001 + 2 * id;
  const { table, reader } = await built(bitsliced, columns, drawRows(columns, 3000), { spread });
  expect(reader.sum()).toEqual(totalOf(table.rows));
  for (const share of [0, 0.01, 0.6]) {
    const rows = table.rows.filter(() => random() < share);
    expect(reader.sum(RowSet.of(Float64Array.from(rows, ({ id }) => id)))).toEqual(totalOf(rows));
  }
});

it('takes values far outside those that it was built on', async () => {
  const { table, context, state } = await built(bitsliced, [COLUMNS.few], drawRows([COLUMNS.few], 3000));
  const change = table.change(new Map([[700, [-(10n ** 40n)]]]), [[10n ** 200n]]);
  const reader = bitsliced.open(context, await bitsliced.update(context, state, change));
  expectFinds({ table, reader }, [[rangeOf(undefined, -3n), rangeOf(3n)]]);
  expect(reader.sum()).toEqual(totalOf(table.rows));
  await reader.check(context.workspace);
});

it.each(['double', 'day'])('gives no sum of %s values', async (name) => {
  expect((await built(bitsliced, [COLUMNS[name]], [[1n]])).reader.sum()).toBeUndefined();
});

it('refuses text', () => {
  expect(() => bitsliced.checkKey({ key: [[{ name: 'city', type: 'text' }]] })).toThrow('the text of column city');
});
