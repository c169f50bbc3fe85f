import { describe, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { csvOf, extracted, listOf, pack, readerOf, tableOf } from '../support/files.js';
import { LETTERS, seeded, times } from '../support/random.js';
import { KINDS } from '../support/typed-tables.js';
import { compareRows, countOverlaps, framesOf, storedPages, storedRows, VARIANTS } from './model.js';

function points(seed, rows, ranges) {
  const random = seeded(seed);
  return csvOf(Object.fromEntries(ranges.map((range, axis) => ['xyz'[axis], times(rows, () => random.below(range))])));
}

describe('B-tree order is a stable sort by value, with nulls last', () => {
  const check = async (text, key, options) => {
    const plain = await tableOf(text);
    const columns = key.map((name) => plain.columns.find((column) => column.name === name));
    const expected = times(plain.rowCount, (row) => plain.rowSync(row)).sort(compareRows(columns));
    const { file } = await pack(text, { order: 'btree', key, ...options });
    expect(await storedRows(await open(file))).toEqual(expected);
    expect(readerOf(file).order.searchable).toBe(true);
  };

  test.each(Object.keys(KINDS))('on a column of the kind %s', async (kind) => {
    const random = seeded(3);
    const make = KINDS[kind](random);
    const cells = times(300, (row) => (row % 17 === 5 ? '' : `"${make(row)[0].replaceAll('"', '""')}"`));
    await check(csvOf({ id: cells.map((_, row) => row), value: cells }), ['value']);
  });

  test.each([
    [
      'numbers of every size',
      ['1e300', '-1e300', '0.5', '-0.5', '0', '1e-70', '-1e-70', '10', '9.99', '-10', '-9.99', '1e70'],
    ],
    [
      'instants that UTC puts outside four-digit years',
      [
        '9999-12-31T23:59:59-05:00',
        '2020-01-01T00:00:00-05:00',
        '0000-01-01T00:00:00+01:00',
        '0500-01-01T00:00:00+01:00',
        '9999-12-31T23:00:00+01:00',
      ],
    ],
    ['long integers', ['9007199254740993', '9007199254740992', '-123456789012345678901234567890', '7', '']],
    [
      'instants in several zones',
      ['2024-01-01T10:00:00+05:00', '2024-01-01T06:00:00Z', '2024-01-01T00:30:00.5-06:00', '2024-01-01T06:30:00Z'],
    ],
    [
      'text that shares a start',
      ['ab', 'a', 'a\u0001', 'a\u0000b', 'é', 'Z', '""', '', `${'x'.repeat(400)}b`, `${'x'.repeat(400)}a`],
    ],
  ])('on %s', async (_, cells) => {
    await check(csvOf({ id: cells.map((_, row) => row), value: cells }), ['value']);
  });

  test('on several columns, through spilled runs and many segments', async () => {
    const random = seeded(4);
    const column = (make) => times(40_000, make);
    const text = csvOf({
      a: column(() => random.string('ab', 3)),
      b: column(() => random.below(50) - 9),
      c: column((row) => row),
    });
    await check(text, ['a', 'b'], { memory: 2 ** 20, segmentBytes: 100_000 });
  });

  test.each([
    ['numbers turn out to be text', (row) => String((row * 7919) % 1000), 'n/k'],
    ['dates turn out to start with the day', (row) => `${1 + (row % 12)}/${1 + ((row * 5) % 11)}/2020`, '25/1/2020'],
  ])('when %s in a row that no sample sees', async (_, make, late) => {
    const cells = [...times(30_000, make), late];
    await check(csvOf({ pad: cells.map(() => 'p'.repeat(30)), value: cells }), ['value']);
  });
});

test('Gray order turns round at each change, so that neighbours differ in one column by one step', async () => {
  const rows = await storedRows(await tableOf(points(1, 2000, [3, 4, 5]), { order: 'gray', key: ['x', 'y', 'z'] }));
  const steps = rows
    .slice(1)
    .map((row, at) => ['x', 'y', 'z'].reduce((sum, name) => sum + Math.abs(row[name] - rows[at][name]), 0));
  expect(Math.max(...steps)).toBe(1);
  expect(steps.filter(Boolean)).toHaveLength(3 * 4 * 5 - 1);
});

/** Cuts rows sorted within slabs where the second column turns round or starts again. */
function slabsOf(rows, alternating) {
  const slabs = [[]];
  for (const row of rows) {
    const [slab, sign] = [slabs.at(-1), alternating && slabs.length % 2 === 0 ? -1 : 1];
    const [top, last] = [Math.max(...slab.map(({ x }) => x)), slab.at(-1)];
    if (last && (sign * (row.y - last.y) < 0 || (alternating && slab.length > 200 && row.x > top))) slabs.push([]);
    slabs.at(-1).push(row);
  }
  return slabs;
}

test('GBPack cuts between values, into the root of its pages, and alternates', async () => {
  const table = await tableOf(points(2, 6000, [40, 2 ** 20]), {
    order: 'gbpack',
    key: ['x', 'y'],
    level: 'fast',
    pageSize: 1024,
    discardOrder: true,
  });
  const frames = framesOf(slabsOf(await storedRows(table), true), ['x']);
  // 6 and 20 bits a row in one frame are 19 pages.
  expect(frames).toHaveLength(4);
  expect(countOverlaps(frames)).toBe(0);
});

test('STR makes equal slabs that all ascend, and starts a page with each', async () => {
  const table = await tableOf(points(2, 6000, [40, 2 ** 20]), {
    order: 'str',
    key: ['x', 'y'],
    level: 'fast',
    pageSize: 1024,
    discardOrder: true,
  });
  const sizes = slabsOf(await storedRows(table), false).map((slab) => slab.length);
  expect(sizes).toHaveLength(5);
  expect(new Set(sizes.slice(0, -1)).size).toBe(1);
  const starts = (await listOf(table.pages())).map(({ firstRow }) => firstRow);
  expect(starts).toEqual(expect.arrayContaining(sizes.map((_, slab) => slab * sizes[0])));
});

test.each([
  [[1000, 1000], {}],
  [[30, 40], { level: 'fast' }],
  [[500, 20, 60], { segmentBytes: 20_000 }],
])("the quality variant's pages do not overlap, and the plain one's do: %j", async (ranges, options) => {
  const key = ['x', 'y', 'z'].slice(0, ranges.length);
  const overlaps = async (quality) => {
    const table = await tableOf(points(5, 12_000, ranges), {
      order: 'gbpack',
      key,
      quality,
      pageSize: 1024,
      ...options,
    });
    return countOverlaps(framesOf(await storedPages(table), key));
  };
  expect(await overlaps(true)).toBe(0);
  expect(await overlaps(false)).toBeGreaterThan(0);
});

test.each(VARIANTS)('the file does not depend on memory or threads: %j', async (variant) => {
  const text = points(6, 30_000, [300, 70, 5000]);
  const options = { ...variant, key: ['x', 'y', 'z'], level: 'fast', pageSize: 1024, segmentBytes: 90_000 };
  const { file } = await pack(text, options);
  expect((await pack(text, { ...options, memory: 2 ** 20, threads: 2 })).file.equals(file)).toBe(true);
});

test('a hierarchy is one dimension, whose lower level is numbered along it', async () => {
  const random = seeded(7);
  const cities = times(600, (city) => [`s${city % 30}x`, random.string(LETTERS, 8)]);
  const rows = times(6000, () => random.pick(cities));
  const text = csvOf({ state: rows.map(([state]) => state), city: rows.map(([, city]) => city) });
  const sorted = (key) => pack(text, { order: 'btree', key, level: 'fast', pageSize: 1024, discardOrder: true });
  const [along, apart] = [await sorted(['state/city']), await sorted(['state', 'city'])];
  expect(along.key).toEqual(['state/city']);
  expect(await extracted(await open(along.file))).toEqual(await extracted(await open(apart.file)));
  expect(along.pages).toBeLessThan(apart.pages);
});
