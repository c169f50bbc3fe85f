import { describe, expect, it } from 'vitest';
import { bitmapJoin } from '../../dist/indexes/bitmap-join/index.js';
import { join } from '../../dist/indexes/join/index.js';
import { keyOf } from '../../dist/query/keys.js';
import { seeded, times } from '../support/random.js';
import { COLUMNS, conforms } from './conformance.js';
import { ModelTable, rangeOf } from './model.js';
import { built, changesCheaply, drawRows, expectFinds } from './warehouse.js';

function dimensionOf({ type, scale }, keys) {
  return new ModelTable(
    [[{ name: 'id', type, scale }]],
    keys.map((key) => [key]),
  );
}

/** It has two null keys, and lacks some that the facts have. */
function drawDimension(column, count, random = seeded(9)) {
  return dimensionOf(column, [null, ...new Set(times(count, () => column.draw(random))), null]);
}

const CASES = [
  ['few', 200],
  ['few', 0],
  ['day', 500],
  ['text', 400],
].map(([name, count]) => ({
  name: `${name}, with ${count} drawn for the dimension`,
  key: [[COLUMNS[name]]],
  rows: 900,
  referenced: (random) => drawDimension(COLUMNS[name], count, random),
}));

async function star(kind, options) {
  const referenced = drawDimension(COLUMNS.text, 12_000);
  const index = await built(kind, [COLUMNS.text], drawRows([COLUMNS.text], 3000), { referenced, ...options });
  const places = new Map(referenced.rows.map(({ values }, place) => [values[0], place]));
  places.delete(null);
  return { ...index, wanted: index.table.rows.map(({ values }) => places.get(values[0]) ?? -1) };
}

describe.each([
  ['join', join],
  ['bitmap-join', bitmapJoin],
])('%s', (_, kind) => {
  conforms(kind, CASES);
  changesCheaply(kind, ['skewed'], { referenced: drawDimension(COLUMNS.skewed, 300) });

  it.each([
    ['exact', 2, -5n, '-0.05'],
    ['text', 0, 'caf\xc3\xa9\x1b', "'café\\x1b'"],
    ['date', 0, 19_000n, '2022-01-08'],
    ['timestamp', 3, -1n, '1969-12-31 23:59:59.999'],
    ['time', 0, 3661n, '01:01:01'],
    ['double', 0, keyOf(-1.5), '-1.5'],
    ['boolean', 0, 1n, 'true'],
  ])('names a %s key that the dimension has twice', async (type, scale, key, spelled) => {
    const referenced = dimensionOf({ type, scale }, [key, null, key]);
    await expect(built(kind, [{ type, scale }], [], { referenced })).rejects.toMatchObject({
      kind: 'usage',
      message: expect.stringContaining(`column id of the dimension has ${spelled} more than once`),
    });
  });

  it('refuses a dimension that would take too many passes', async () => {
    const keys = times(300, (at) => `${at}`.padEnd(10_000));
    const options = { referenced: dimensionOf(COLUMNS.text, keys), memory: 2 ** 20 };
    await expect(built(kind, [COLUMNS.text], [], options)).rejects.toMatchObject({ kind: 'limit' });
  });
});

it.each([undefined, 2 ** 20])('gives the place that each fact row refers to, in a memory of %s', async (memory) => {
  const { table, reader, wanted } = await star(join, { memory });
  expect([...reader.places(Float64Array.from(table.rows, ({ id }) => id))]).toEqual(wanted);
  expect([...reader.places(Float64Array.of(2999, 4, 1500))]).toEqual([wanted[2999], wanted[4], wanted[1500]]);
});

it('gives the fact rows that refer to some places', async () => {
  const { reader, wanted } = await star(bitmapJoin);
  const random = seeded(6);
  for (const count of [0, 3, 2000]) {
    const places = times(count, () => random.below(4000));
    const chosen = new Set(places);
    expect([...reader.factRows(places).ids()]).toEqual([...wanted.keys()].filter((id) => chosen.has(wanted[id])));
  }
});

it('searches exactly while every fact row has its match', async () => {
  const referenced = drawDimension(COLUMNS.few, 200);
  const index = await built(bitmapJoin, [COLUMNS.few], drawRows([COLUMNS.few], 500), { referenced });
  expect(index.reader.search([[rangeOf(0n)]]).exact).toBe(true);
  expectFinds(index, [[rangeOf(0n)]]);
});
