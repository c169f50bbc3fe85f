// One suite for every encoding: data of each kind must get small, and read back in every way.
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { INTEGER_ENCODINGS } from '../../dist/encodings/integers/registry.js';
import { TEXT_ENCODINGS } from '../../dist/encodings/text/registry.js';
import { assertSameItems, checkAllReads } from '../support/agreement.js';
import { csvOf, tableOf } from '../support/files.js';
import { LETTERS, seeded, times } from '../support/random.js';

const ROWS = 3000;
const HEX = '0123456789abcdef';
const EXTREMES = [-(2n ** 63n), 2n ** 63n - 1n];

const wordsOf = (random, count) => times(count, () => random.string(LETTERS, 4 + random.below(6)));

/** Columns `a` and `b` of random numbers, and `x`, which follows from them in all but one row of a hundred. */
const related = (limit, derive) => (random) => () => {
  const [a, b] = [random.below(limit), random.below(limit)];
  return { a, b, x: random() < 0.01 ? random.below(limit) : derive(a, b, random) };
};

/**
 * For each kind of data, the most bits that a row may take at the default level, and a maker of rows. A bound is a
 * little above what the row's random choices need, and well below what frames and dimension tables take.
 */
const KINDS = {
  constants: [0.1, () => () => ({ x: 42 })],
  'uniform numbers': [20.3, (random) => () => ({ x: random.below(2 ** 20) })],
  'a common divisor': [8.5, (random) => () => ({ x: 3600 * random.below(256) })],
  outliers: [9.5, (random) => () => ({ x: random.below(random() < 0.01 ? 2 ** 40 : 256) })],
  'skewed numbers': [12, (random) => () => ({ x: Math.floor(2 ** (16 * random())) })],
  'a trend': [5, (random) => (row) => ({ x: 1e9 + 977 * row + random.below(8) })],
  'a random walk': [
    5.5,
    (random) => {
      let x = 1e9;
      return () => {
        x += random.below(16) - 8;
        return { x };
      };
    },
  ],
  runs: [
    1,
    (random) => {
      let x = 0;
      return () => {
        if (random() < 0.01) x = random.below(2 ** 30);
        return { x };
      };
    },
  ],
  'a sparse column': [1, (random) => () => ({ x: random() < 0.01 ? random.below(2 ** 30) : 0 })],
  'a column of nearly all nulls': [
    1.2,
    (random) => (row) => ({ x: row < 3 || random() < 0.01 ? random.below(2 ** 30) : '' }),
  ],
  'few large values': [
    5,
    (random) => {
      const values = times(16, () => random.below(2 ** 40));
      return () => ({ x: random.pick(values) });
    },
  ],
  'doubles that are float32': [27, (random) => () => ({ x: Math.fround(1 + random()) })],
  'doubles that are mostly decimals': [
    20,
    (random) => () => ({ x: random() < 0.05 ? random() : random.below(2 ** 14) / 100 }),
  ],
  'full doubles': [56, (random) => () => ({ x: 1 + random() / 3 + random() / 2 ** 31 })],
  ids: [3.5, (random) => (row) => ({ x: `INV-${2020 + random.below(4)}-${String(row).padStart(5, '0')}` })],
  hex: [66, (random) => () => ({ x: random.string(HEX, 16) })],
  UUIDs: [
    126,
    (random) => () => ({
      x: 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (mark) => random.pick(mark === 'x' ? HEX : '89ab')),
    }),
  ],
  'few words': [
    5,
    (random) => {
      const words = wordsOf(random, 16);
      return () => ({ x: random.pick(words) });
    },
  ],
  sentences: [
    75,
    (random) => {
      const words = wordsOf(random, 64);
      return () => ({ x: times(6, () => random.pick(words)).join(' ') });
    },
  ],
  'text that starts as another column does': [
    80,
    (random) => () => {
      const a = random.string(LETTERS, 12);
      return { a, x: `${a}@example.org` };
    },
  ],
  'an equal column': [42, related(2 ** 20, (a) => a)],
  'a determined column': [15.5, related(64, (a) => (a * a * 7919) % 10_007)],
  'a hierarchy': [17.5, related(64, (a, _, random) => (a * a * 7919 + 131 * random.below(4) * (a + 1)) % 10_007)],
  'a nearby column': [46, related(2 ** 20, (a, _, random) => a + random.below(16))],
  'a sum': [42, related(2 ** 20, (a, b) => a + b)],
  'a product': [22, related(2 ** 10, (a, b) => a * b)],
  'a multiple of a price': [
    18,
    (random) => () => {
      const [a, b] = [random.below(64), 1 + random.below(32)];
      return { a, b, x: b * (1000 + ((a * a * 7919) % 10_007)) };
    },
  ],
  'a state determined by its city': [
    8.5,
    (random) => {
      const [cities, states] = [wordsOf(random, 64), wordsOf(random, 16)];
      return () => {
        const city = random.below(64);
        return { a: cities[city], x: states[random() < 0.01 ? random.below(16) : (city * 7) % 16] };
      };
    },
  ],
};

function columnsOf(kind, spoil = (cell) => cell) {
  const rows = times(ROWS, KINDS[kind][1](seeded(1)));
  const columns = Object.keys(rows[0]).map((name) => [name, rows.map((row, at) => spoil(row[name], at))]);
  return { id: times(ROWS, (row) => row), ...Object.fromEntries(columns) };
}

/** Puts nulls among the cells, and the extremes of 64 bits among integers. */
function spoiler() {
  const random = seeded(2);
  return (cell, row) => {
    if (row > 20 && random() < 0.01) return '';
    return row % 701 === 700 && Number.isInteger(cell) ? random.pick(EXTREMES) : cell;
  };
}

async function checkKind(columns, options) {
  const { values } = await checkAllReads(csvOf(columns), options);
  const textOf = (value) => String(value ?? '');
  for (const [name, cells] of Object.entries(columns))
    assertSameItems(values.get(name).map(textOf), cells.map(textOf), name);
}

test.each(Object.keys(KINDS))('%s: the default level makes it small', async (kind) => {
  const { columns } = await (await tableOf(csvOf(columnsOf(kind)))).info();
  const bits = (8 * columns.slice(1).reduce((sum, { bytes }) => sum + bytes, 0)) / ROWS;
  expect(bits, columns.map(({ encoding }) => encoding).join(' | ')).toBeLessThan(KINDS[kind][0]);
});

const ENCODINGS = [
  ...INTEGER_ENCODINGS.map((encoding) => [`integer encoding ${encoding.id}`, encoding]),
  ...TEXT_ENCODINGS.map((encoding) => [`text encoding ${encoding.id}`, encoding]),
];

describe.each([
  ['clean data', () => undefined],
  ['nulls and extreme values', spoiler],
])('with %s', (_, makeSpoiler) => {
  beforeAll(() => {
    for (const [, encoding] of ENCODINGS) vi.spyOn(encoding, 'read');
  });
  afterAll(() => vi.restoreAllMocks());

  test('every registered encoding is used, and its rows read alone, in ranges and in full', async () => {
    const check = (kind, options) =>
      checkKind(columnsOf(kind, makeSpoiler()), options).catch((cause) => {
        throw new Error(`${kind}, ${JSON.stringify(options)}: ${cause.message}`, { cause });
      });
    for (const kind of Object.keys(KINDS)) await check(kind, { pageSize: 4096 });
    await check('sentences', { segmentBytes: 80_000 });
    await check('sentences', { level: 'fast' });
    for (const kind of ['skewed numbers', 'a random walk', 'a hierarchy', 'sentences'])
      await check(kind, { level: 'best' });
    expect(ENCODINGS.filter(([, { read }]) => read.mock.calls.length === 0).map(([name]) => name)).toEqual([]);
  });
});
