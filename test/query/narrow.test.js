import { describe, expect, test } from 'vitest';
import { compileFilter } from '../../dist/query/filter.js';
import { BY } from '../../dist/store/file-reader.js';
import { LEVELS, pack } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { quote } from './conditions.js';
import { cursorOf, cursorOver, matchingRows } from './filtering.js';

const ROWS = 4000;

/** Each maps a rank to a field, in ascending order. */
const FIELDS = {
  integer: (rank) => String(7 * rank - 100),
  decimal: (rank) => (rank / 8 - 2).toFixed(rank % 50 === 7 ? 9 : 3),
  float: (rank) => ((rank + 1) / 7).toExponential(),
  bigint: (rank) => String(2n ** 63n - 20n + BigInt(rank)),
  date: (rank) => new Date(86_400_000 * (rank - 9)).toISOString().slice(0, 10),
  code: (rank) => String(rank).padStart(5, '0'),
  text: (rank) => `${'Aaé€😀'.match(/./gu)[Math.min(4, rank >> 3)]} long shared start ${1000 + rank}`,
};

/** Rows are ranks, where `Infinity` is a null. */
function sortedTable(random) {
  const keys = times(3, () => ({ field: random.pick(Object.values(FIELDS)), size: random.pick([3, 40, 500]) }));
  const ranks = times(ROWS, () => keys.map(({ size }) => (random() < 0.05 ? Infinity : random.below(size))));
  ranks.sort((left, right) => left.map((rank, place) => rank - right[place]).find(Boolean) ?? 0);
  const fieldOf = (rank, place) => (rank === Infinity ? null : keys[place].field(rank));
  const lines = ranks.map((row) => [random.below(1e9), ...row.map(fieldOf)].join(','));
  // Bisection stops at a float.
  const depth = keys.findIndex(({ field }) => field === FIELDS.float) + 1 || keys.length;
  return { ranks, fieldOf, depth, text: `noise,k0,k1,k2\n${lines.join('\n')}\n` };
}

describe.each(LEVELS)('at the %s level', (level) => {
  test.each(times(Number(process.env.FUZZ_SEEDS ?? 4), (seed) => seed))(
    'bisection in sorted table %i finds just the rows that a plain search finds',
    async (seed) => {
      const random = seeded(3 * seed + LEVELS.indexOf(level));
      const { ranks, fieldOf, depth, text } = sortedTable(random);
      const cursor = await cursorOver(text, { level, pageSize: 1024, segmentBytes: text.length >> 2 });
      for (let round = 0; round < 40; round++) {
        const model = random.pick(ranks).map((rank) => (random() < 0.15 ? random.below(45) : rank));
        const fixed = model.slice(0, random.below(depth + 1));
        const key = Object.fromEntries(fixed.map((rank, place) => [`k${place}`, fieldOf(rank, place)]));
        const next = fixed.length;
        const [low, high] = [random.below(20), random.below(60)];
        const [from, to] = next < depth ? [low, high].map((rank) => quote(fieldOf(rank, next))) : [];
        const [where, holds] = random.pick(
          [
            [undefined, () => true],
            [`k${next} BETWEEN ${from} AND ${to}`, (rank) => rank >= low && rank <= high],
            [`k${next} > ${from}`, (rank) => rank > low && rank < Infinity],
            [`NOT (k${next} >= ${to} OR k${next} IS NULL)`, (rank) => rank < high],
            [`k${next} >= ${to} OR k${next} IS NULL`, (rank) => rank >= high],
          ].slice(0, next < depth ? 5 : 1),
        );
        const matches = (row) => fixed.every((rank, place) => row[place] === rank) && holds(row[next]);
        const expected = ranks.flatMap((row, number) => (matches(row) ? [number] : []));

        const { start, end } = (await compileFilter(cursor, { key, where })).narrow([1, 2, 3]);
        const found = times(end - start, (place) => start + place);
        expect(found, JSON.stringify({ key, where })).toEqual(expected);
      }
    },
  );
});

const pairs = times(20_000, (row) => `${row >> 7},${row % 128},${seeded(row).below(1e9)}`);
const { file } = await pack(`a,b,c\n${pairs.join('\n')}\n`, { pageSize: 1024, segmentBytes: 100_000 });

test.each([0, 1, 77, 155])('finding key %i reads only the pages around it', async (a) => {
  const cursor = cursorOf(file);
  const filter = await compileFilter(cursor, { key: { a, b: 9 } });
  expect(filter.narrow([0, 1])).toEqual({ start: 128 * a + 9, end: 128 * a + 10 });
  expect(cursor.file.directories.totals[BY.page]).toBeGreaterThan(60);
  expect(cursor.file.pages.pagesRead).toBeLessThanOrEqual(2);
});

test.each([
  ['b = 5', 0, 20_000],
  ['a = 1 OR b = 5', 0, 20_000],
  ['a != 3', 0, 20_000],
  ['a IN (2, 4) AND b = 5', 256, 640],
  ['a = 2 AND b != 5 AND c > 0', 256, 384],
  ['a >= 155 AND b = 0', 19_840, 20_000],
])('the range for %s holds all its matches', async (where, start, end) => {
  const cursor = cursorOf(file);
  expect((await compileFilter(cursor, { where })).narrow([0, 1])).toEqual({ start, end });
  const rows = await matchingRows(cursor, where);
  expect(rows[0] >= start && rows.at(-1) < end).toBe(true);
});

test('without shortcuts, or without an order, the range is the whole table', async () => {
  const [cursor, criteria, whole] = [cursorOf(file), { key: { a: 3 } }, { start: 0, end: 20_000 }];
  expect((await compileFilter(cursor, criteria, { shortcuts: false })).narrow([0])).toEqual(whole);
  expect((await compileFilter(cursor, criteria)).narrow([])).toEqual(whole);
});
