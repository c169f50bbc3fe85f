import { expect, it } from 'vitest';
import { bitmap } from '../../dist/indexes/bitmap/index.js';
import { seeded, times } from '../support/random.js';
import { COLUMNS, conforms } from './conformance.js';
import { meets, pointOf, rangeOf } from './model.js';
import { built, casesOf, changesCheaply, drawRows, expectFinds } from './warehouse.js';

conforms(bitmap, casesOf(['constant', 'allNull', 'flag', 'skewed', 'many', 'huge', 'double', 'word', 'long']));
changesCheaply(bitmap, ['flag', 'skewed', 'many', 'text']);

it('refuses a key of two columns', () => {
  expect(() => bitmap.checkKey({ key: [[COLUMNS.few], [COLUMNS.few]] })).toThrow(/takes one column, not 2/);
});

it('spends a bit a row on a dense value, and a byte or two on each row of a sparse one', async () => {
  const bytesFor = async (values) => {
    const random = seeded(1);
    const rows = times(16_000, () => [BigInt(random.below(values))]);
    return (await built(bitmap, [COLUMNS.few], rows)).context.blocks.bytes / rows.length;
  };
  expect(await bytesFor(2)).toBeLessThan(2.1 / 8);
  expect(await bytesFor(100)).toBeLessThan(1.5);
});

it('counts a wide range from a few blocks', async () => {
  const { table, context, reader } = await built(bitmap, [COLUMNS.many], drawRows([COLUMNS.many], 9000));
  const ranges = [rangeOf(-400_000n, 400_000n)];
  context.blocks.touched.clear();
  expect(reader.count(ranges)).toBe(table.rows.filter((row) => meets([ranges], row)).length);
  expect(context.blocks.touched.size).toBeLessThanOrEqual(5);
});

it.each(['few', 'skewed'])('follows %s values over many segments, past 2^32 and in little memory', async (name) => {
  const columns = [COLUMNS[name]];
  const spread = (id) => (id % 2 === 0 ? 2 ** 32 - 5000 + id : 97 * id);
  const { table, context, state } = await built(bitmap, columns, drawRows(columns, 12_000), {
    spread,
    memory: 2 ** 20,
  });
  const edits = new Map(table.rows.filter((_, at) => at % 7 === 0).map(({ id }, at) => [id, at % 2 ? [1n] : null]));
  const reader = bitmap.open(context, await bitmap.update(context, state, table.change(edits, [[2n], [null]])));
  for (const ranges of [[pointOf(1n)], [rangeOf(0n)], times(90, (at) => pointOf(BigInt(3 * at)))])
    expectFinds({ table, reader }, [ranges]);
  await reader.check(context.workspace);
  context.workspace.close();
});
