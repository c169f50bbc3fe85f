// Draws the pictures of docs/orders.md, from generated points.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repeatableRandom } from '../dist/bench/synthetic.js';
import { compress, open } from '../dist/index.js';
import { plotPages } from '../dist/plot/svg.js';
import { withTemporaryFolder } from '../dist/store/temporary-folder.js';

const key = ['x', 'y'];
const PICTURES = {
  input: {},
  btree: { order: 'btree', key },
  gray: { order: 'gray', key },
  gbpack: { order: 'gbpack', key },
  quality: { quality: true, key },
  str: { order: 'str', key },
};

const random = repeatableRandom();
const bell = (range) => Math.floor((range * (random() + random())) / 2);
const points = Array.from({ length: 12_000 }, () => `${bell(24)},${bell(100_000)}\n`);
const folder = new URL('../docs/orders/', import.meta.url);
mkdirSync(folder, { recursive: true });

await withTemporaryFolder(async (scratch) => {
  for (const [name, options] of Object.entries(PICTURES)) {
    const path = join(scratch, `${name}.frpage`);
    await compress(Buffer.from(`x,y\n${points.join('')}`), path, { level: 'fast', pageSize: 1024, ...options });
    const table = await open(path);
    writeFileSync(new URL(`${name}.svg`, folder), await plotPages(table, await table.info()));
    await table.close();
  }
});
