import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { estimate } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { csvOf, pack } from '../support/files.js';
import { seeded, times } from '../support/random.js';

/** Sensors that report in no fixed turn, each with a reading that drifts. */
function interleaved(rows) {
  const random = seeded(21);
  const readings = times(40, () => times(4, () => random.below(1e9)));
  const reports = times(rows, () => {
    const sensor = random.below(40);
    readings[sensor] = readings[sensor].map((reading) => reading + 1000 + random.below(4));
    return `s${sensor}x,${readings[sensor]}\n`;
  });
  return `sensor,a,b,c,d\n${reports.join('')}`;
}

function series(rows) {
  const random = seeded(22);
  let level = 1e6;
  return csvOf({
    id: times(rows, (row) => row),
    level: times(rows, () => (level += random.below(5))),
    kind: times(rows, () => random.below(9)),
  });
}

test('auto sorts where that pays for the row numbers, and says so', async () => {
  const text = interleaved(30_000);
  const result = await pack(text, { order: 'auto' });
  expect(result).toMatchObject({ order: 'btree', orderDiscarded: false });
  expect(result.bytes).toBeLessThan(0.7 * (await pack(text)).bytes);
  expect(result.notices).toEqual([expect.stringMatching(/^sorted in btree order on \w+.*row numbers.* \d+% smaller/)]);
});

test('auto keeps the input order where sorting would lose, and the file is then the plain one', async () => {
  const text = series(20_000);
  const result = await pack(text, { order: 'auto' });
  expect(result.notices).toEqual([expect.stringMatching(/^kept the input order: .*larger$/)]);
  expect(result.file.equals((await pack(text)).file)).toBe(true);
});

test('a key alone always sorts', async () => {
  expect(await pack(series(3000), { key: ['kind'] })).toMatchObject({ order: 'btree', key: ['kind'] });
});

test('discarding the order alone picks a key, and estimate foresees the size', async () => {
  const random = seeded(23);
  const text = csvOf({ a: times(20_000, () => random.below(50)), b: times(20_000, () => random.below(3000)) });
  const result = await pack(text, { discardOrder: true });
  expect(result.orderDiscarded).toBe(true);
  expect(result.bytes).toBeLessThan(0.4 * (await pack(text)).bytes);
  const path = scratchFolder()('t.csv');
  writeFileSync(path, text);
  const { sorted } = await estimate(path);
  expect(sorted.discardedBytes / result.bytes).toBeCloseTo(1, 1);
  expect(sorted.bytes / (await pack(text, { order: sorted.order, key: sorted.key })).bytes).toBeCloseTo(1, 1);
});

test.each([
  [{ key: ['levle'] }, /no column "levle".*"level"/],
  [{ key: ['id', 'kind/id'] }, /names "id" twice/],
  [{ key: [] }, /names no columns/],
  [{ key: 'id' }, /must be a list/],
  [{ order: 'zigzag' }, /auto or one of input, btree/],
  [{ order: 'input', discardOrder: true }, /cannot be discarded/],
  [{ order: 'str', quality: true }, /only gbpack/],
  [{ key: ['id'], memory: 1000 }, /at least 1M/],
])('%j is refused', async (options, message) => {
  await expect(pack(series(10), options)).rejects.toThrow(message);
});
