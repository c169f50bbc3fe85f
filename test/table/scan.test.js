import { expect, test } from 'vitest';
import { csvOf, tableOf } from '../support/files.js';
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
