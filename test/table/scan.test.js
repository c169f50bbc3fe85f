import { expect, test } from 'vitest';
import { csvOf, listOf, tableOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';

test('a scan may give text as codes, with nulls, and use its arrays again', async () => {
  const random = seeded(1);
  const words = times(3000, () => random.pick(['red', 'green', 'blue', null]));
  const table = await tableOf(csvOf({ id: words.map((_, row) => row), word: words }), {
    pageSize: 1024,
    segmentBytes: 9000,
  });
  const [seen, buffers] = [[], []];
  for await (const { columns } of table.scan({ columns: ['word'], codes: true, reuse: true })) {
    const [{ values, nulls, dictionary }] = columns;
    seen.push(...Array.from(values, (code, row) => (nulls[row] ? null : dictionary[code])));
    buffers.push(values.buffer);
  }
  expect(seen).toEqual(words);
  expect(new Set(buffers).size).toBeLessThan(buffers.length);
});

test('a caller cannot change the dictionary that later scans share', async () => {
  const random = seeded(2);
  const words = ['red', ...times(3000, () => random.pick(['red', 'green', 'blue']))];
  const table = await tableOf(csvOf({ id: words.map((_, row) => row), word: words }));
  const scanned = async () => (await listOf(table.scan({ columns: ['word'], codes: true }))).map((b) => b.columns[0]);
  const [{ dictionary }] = await scanned();
  expect(() => dictionary.reverse()).toThrow(TypeError);
  const seen = (await scanned()).flatMap(({ values, dictionary }) => Array.from(values, (code) => dictionary[code]));
  expect(seen).toEqual(words);
});

test("a scan's options leave the chunks of an extract whole", async () => {
  const csv = csvOf({ id: times(3000, String), square: times(3000, (row) => row * row) });
  const table = await tableOf(csv, { segmentBytes: 9000 });
  expect(Buffer.concat(await listOf(table.extract({ reuse: true }))).toString()).toBe(csv.toString());
});
