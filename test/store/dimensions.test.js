import { expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { DimensionRegistry } from '../../dist/pipeline/dimension-registry.js';
import { assertSameItems } from '../support/agreement.js';
import { csvOf, extracted, pack, readerOf } from '../support/files.js';
import { LETTERS, seeded, times } from '../support/random.js';

function wish(column, strings) {
  return { column, bytes: Buffer.from(strings.join('')), lengths: Int32Array.from(strings, ({ length }) => length) };
}

async function checkWords(words, options) {
  const text = csvOf({ id: words.map((_, row) => row), word: words });
  const { file } = await pack(text, options);
  const table = await open(file);
  const backwards = words.map((_, at) => table.fieldSync(words.length - 1 - at, 'word'));
  assertSameItems(backwards.reverse(), words, 'words');
  expect((await extracted(table)).toString()).toBe(text);
  const { directories, pieces } = readerOf(file);
  return { segments: directories.totals[0], strings: pieces.totals[0] };
}

test.each(['fast', 'default'])('segments share their dimension table at the %s level', async (level) => {
  const random = seeded(1);
  const vocabulary = times(12, () => random.string(LETTERS, 8));
  const words = times(4000, (row) => vocabulary[random.below(row < 2000 ? 8 : 12)]);
  const { segments, strings } = await checkWords(words, { level, segmentBytes: 8000 });
  expect(segments).toBeGreaterThan(5);
  expect(strings).toBe(12);
});

test('a table that grew in hundreds of segments is closed, and rows of both tables read', async () => {
  const random = seeded(2);
  const words = times(300, () => random.string(LETTERS, 8)).flatMap((word) =>
    times(12, (at) => (at % 2 ? word : 'everyday')),
  );
  const { strings } = await checkWords(words, { level: 'fast', segmentBytes: 170 });
  expect(strings).toBeGreaterThan(301);
  expect(strings).toBeLessThan(310);
});

test('a string keeps its code, and each column has codes of its own', () => {
  const registry = new DimensionRegistry();
  registry.grant([wish(0, ['a', 'b']), wish(1, ['x'])]);
  const { number, firstEntry, tables } = registry.grant([wish(0, ['b', 'c']), wish(1, ['b'])]);
  expect([number, firstEntry]).toEqual([1, 3]);
  expect(tables.map(({ codes }) => [...codes])).toEqual([[1, 2], [1]]);
  expect(tables[0].extents).toEqual([
    { first: 0, count: 2 },
    { first: 3, count: 1 },
  ]);
});

test.each([
  ['strings', () => times(2 ** 17, String)],
  ['bytes', () => ['0', 'x'.repeat(2 ** 22)]],
])('a table with too many %s gives way to a fresh one', (_, make) => {
  const registry = new DimensionRegistry();
  const strings = make();
  registry.grant([wish(0, strings)]);
  expect(registry.grant([wish(0, ['0'])]).tables).toEqual([
    { extents: [{ first: strings.length, count: 1 }], codes: Int32Array.of(0), firstNewCode: 0 },
  ]);
});
