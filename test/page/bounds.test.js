import { expect, test } from 'vitest';
import { readBounds } from '../../dist/page/bounds.js';
import { BY } from '../../dist/store/file-reader.js';
import { readColumnBytes } from '../../dist/store/segment-blocks.js';
import { csvOf, pack, readerOf } from '../support/files.js';
import { LETTERS, seeded, times } from '../support/random.js';

const ROWS = 1500;

/** Each page's bounds for a column of these cells, with the cells that the page holds. */
async function pagesOf(make) {
  const random = seeded(1);
  const cells = times(ROWS, (row) => (row > 9 && random() < 0.1 ? '' : make(random, row)));
  const text = csvOf({ noise: times(ROWS, () => random.below(2 ** 40)), cells });
  const reader = readerOf((await pack(text, { level: 'fast', pageSize: 1024 })).file);
  const { summary, pages } = reader.segment(BY.segment, 0);
  const [, bounds] = reader.readSqueezed(summary, 'summary', (source) => {
    readColumnBytes(source);
    return readBounds(source, pages.length);
  });
  expect(pages.length).toBeGreaterThan(5);
  return pages.map(({ firstRow, rows }, page) => {
    const present = cells.slice(firstRow, firstRow + rows).filter((cell) => cell !== '');
    expect(bounds[page].nulls).toBe(rows - present.length);
    return { ...bounds[page], present };
  });
}

const ascending = (values) => values.toSorted((a, b) => (a < b ? -1 : Number(a > b)));

function sortableBits(value) {
  const [bits] = new BigInt64Array(Float64Array.of(value).buffer);
  return bits < 0n ? bits ^ (2n ** 63n - 1n) : bits;
}

const instant = (random) => new Date(random.below(4e12) - 2e12).toISOString();

test.each([
  ['integers', 'decimal', 0, (random) => String(BigInt.asIntN(64, random.bits(64))), BigInt],
  [
    'decimals',
    'decimal',
    2,
    (random) => String((random.below(1e6) - 5e5) / 100),
    (cell) => BigInt(Math.round(100 * cell)),
  ],
  ['floats', 'double', 0, (random) => String((random() - 0.5) * 10 ** (random.below(40) - 25)), sortableBits],
  ['booleans', 'boolean', 0, (random, row) => String(row > 700 && random() < 0.5), (cell) => BigInt(cell === 'true')],
  ['dates', 'day', 0, (random) => instant(random).slice(0, 10), (cell) => BigInt(Date.parse(cell) / 86_400_000)],
  [
    'times',
    'secondOfDay',
    0,
    (random) => instant(random).slice(11, 19),
    (cell) => BigInt(Date.parse(`1970-01-01T${cell}Z`) / 1000),
  ],
  [
    'timestamps',
    'second',
    3,
    (random) => instant(random).replace('Z', random.pick(['Z', '-11:00'])),
    (cell) => BigInt(Date.parse(cell)),
  ],
])('the bounds of %s are their least and greatest values', async (_, unit, scale, make, toKey) => {
  for (const { numbers, text, exact, present } of await pagesOf(make)) {
    const keys = ascending(present.map((cell) => toKey(cell)));
    expect({ numbers, text, exact }).toEqual({
      numbers: { unit, scale, least: keys[0], greatest: keys.at(-1) },
      exact: true,
    });
  }
});

test('decimals that share no scale get bounds that hold them all, and are not exact', async () => {
  const make = (random) => (random() < 0.5 ? `${random.below(1e9) - 5e8}00000000` : `0.00000${1 + random.below(9)}`);
  for (const { numbers, exact, present } of await pagesOf(make)) {
    expect([numbers.unit, exact]).toEqual(['nearDouble', false]);
    expect(present.map(sortableBits).filter((key) => key < numbers.least || key > numbers.greatest)).toEqual([]);
  }
});

test.each([
  ['short words', (random) => random.string([...LETTERS, 'é'], 2), true],
  ['long words with one start', (random) => `${'x'.repeat(60)}${random.string(LETTERS, 9)}`, false],
])('the bounds of %s start their least and greatest in byte order', async (_, make, whole) => {
  for (const { text, exact, present } of await pagesOf(make)) {
    const sorted = present.map((cell) => Buffer.from(cell)).sort(Buffer.compare);
    expect([exact, text.greatestCut]).toEqual([whole, !whole]);
    expect([text.least, text.greatest]).toEqual([sorted[0], sorted.at(-1)].map((bytes) => bytes.subarray(0, 52)));
  }
});

test('an exception among numbers is in the bounds of its page alone', async () => {
  for (const { text, exact, present } of await pagesOf((_, row) => (row === 5 ? 'oops' : String(row)))) {
    const held = present.includes('oops');
    expect([text?.least.toString(), exact]).toEqual([held ? 'oops' : undefined, !held]);
  }
});
