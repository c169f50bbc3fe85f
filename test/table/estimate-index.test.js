import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { compress, createIndex, estimateIndex } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { LETTERS, seeded, times } from '../support/random.js';

const ROWS = 20_000;
const random = seeded(1);
const runs = times(ROWS / 10, () => random.below(300));
const COLUMNS = {
  serial: (row) => 1000 + row,
  scattered: () => random.below(700),
  few: () => random.pick(['AIR', 'MAIL', 'SHIP']),
  runs: (row) => runs[Math.floor(row / 10)],
  turns: (row) => row % 400,
  sparse: () => (random() < 0.9 ? '' : random.below(1e6)),
  text: () => `https://example.org/${random.string(LETTERS, 3 + random.below(9))}`,
};
const names = Object.keys(COLUMNS);
const text = [names, ...times(ROWS, (row) => names.map((name) => COLUMNS[name](row)))].join('\n');
const errorOf = (found, wanted) => Math.abs(found / wanted - 1);

async function packed(options) {
  const path = scratchFolder()('t.frpage');
  await compress(Buffer.from(text), path, { level: 'fast', ...options });
  return path;
}

it.each([...names, 'few,scattered'])('is within 15%% of a B-tree on %s, and exact when asked', async (name) => {
  const [path, key] = [await packed(), name.split(',')];
  const [predicted] = (await estimateIndex(path, { key })).indexes;
  const [exact] = (await estimateIndex(path, { key, exact: true })).indexes;
  const { bytes } = await createIndex(path, { key, kind: 'btree' });
  expect([predicted.exact, exact.exact, exact.bytes]).toEqual([false, true, bytes]);
  expect(errorOf(predicted.bytes, bytes)).toBeLessThan(0.15);
  expect(errorOf(predicted.uncompressedBytes, exact.uncompressedBytes)).toBeLessThan(0.15);
});

it('lays out the tree over a file that is sorted on the key', async () => {
  const path = await packed({ order: 'btree', key: ['scattered'], pageSize: 4096 });
  const { indexes } = await estimateIndex(path, { key: ['scattered'] });
  const { bytes } = await createIndex(path, { key: ['scattered'], kind: 'btree' });
  expect(indexes).toMatchObject([{ bytes, exact: true, clusterRatio: 1 }]);
  expect(bytes).toBeLessThan(indexes[0].uncompressedBytes / 2);
});

it('comes close from four figures alone', async () => {
  const path = await packed();
  for (const name of ['scattered', 'few', 'runs']) {
    const [{ bytes, rows, distinct, keyBytes, clusterRatio }] = (
      await estimateIndex(path, { key: [name], exact: true })
    ).indexes;
    const [predicted] = (await estimateIndex({ rows, distinct, keyBytes, clusterRatio })).indexes;
    expect(errorOf(predicted.bytes, bytes), name).toBeLessThan(0.15);
  }
});

it('gives no bytes for a table with no rows', async () => {
  const path = scratchFolder()('t.csv');
  writeFileSync(path, 'a,b\n');
  const { indexes } = await estimateIndex(path, { header: true });
  expect(indexes).toMatchObject([{ key: ['a'], bytes: 0, uncompressedBytes: 0, distinct: 0 }, { key: ['b'] }]);
});

it.each([
  [{ rows: 0 }, {}, 'the rows'],
  [{ rows: 5, distinct: 6 }, {}, 'from 1 to 5, not 6'],
  [{ rows: 5, keyBytes: Number.NaN }, {}, 'bytes'],
  [{ rows: 5, clusterRatio: 38 }, {}, 'cluster ratio'],
  [{ rows: 5 }, { exact: true }, 'needs a table'],
  [{ rows: 5 }, { pageSize: 1 }, 'page size'],
])('refuses %j with %j', async (figures, options, message) => {
  await expect(estimateIndex(figures, options)).rejects.toMatchObject({
    kind: 'usage',
    message: expect.stringContaining(message),
  });
});
