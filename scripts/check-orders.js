// Checks sorting on a folder of outside data: node scripts/check-orders.js ../shared [--all]
// Each table is tried in one order, or with --all in every order.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { repeatableRandom } from '../dist/bench/synthetic.js';
import { runQueries } from '../dist/bench/windows.js';
import { compress, open } from '../dist/index.js';
import { withTemporaryFolder } from '../dist/store/temporary-folder.js';

const [shared = '../shared', all] = process.argv.slice(2);
const folder = join(shared, 'data', 'tables');
const VARIANTS = [
  { order: 'btree' },
  { order: 'gray' },
  { order: 'gbpack' },
  { order: 'gbpack', quality: true },
  { order: 'str' },
  { order: 'auto' },
];

const sortedLines = (bytes) =>
  bytes
    .toString('latin1')
    .split(/[\r\n]+/)
    .filter(Boolean)
    .sort()
    .join('\n');

async function roundTrip(original, packed, options) {
  const result = await compress(original, packed, { overwrite: true, ...options });
  const table = await open(packed);
  return { ...result, restored: await buffer(table.extract()).finally(() => table.close()) };
}

async function checkVariant(name, packed, variant) {
  const original = readFileSync(join(folder, name));
  const what = `${name} with ${JSON.stringify(variant)}`;
  const kept = await roundTrip(original, packed, variant);
  assert.ok(kept.restored.equals(original), `${what} came back changed`);
  if (variant.order === 'auto') {
    assert.ok(kept.bytes <= 1.02 * (await roundTrip(original, packed, {})).bytes, `${what} is over 2% larger`);
  }
  const key = variant.order === 'auto' ? undefined : kept.key;
  const discarded = await roundTrip(original, packed, { ...variant, key, discardOrder: true });
  assert.ok(sortedLines(discarded.restored) === sortedLines(original), `${what} lost rows with its order`);
}

async function checkDiscarding(packed) {
  const original = readFileSync(join(folder, 'taxi-fare.csv'));
  const { bytes } = await roundTrip(original, packed, {});
  const share = (await roundTrip(original, packed, { discardOrder: true })).bytes / bytes;
  console.log(`taxi-fare.csv: with its order discarded, ${share.toFixed(3)} of the default size`);
  assert.ok(share <= 0.5);
}

async function checkWindows(packed) {
  const random = repeatableRandom();
  const [header, ...rows] = readFileSync(join(folder, 'zipcodes.csv'), 'utf8').trimEnd().split('\n');
  const shuffled = rows
    .map((row) => [random(), row])
    .sort(([a], [b]) => a - b)
    .map(([, row]) => row);
  const key = ['latitude', 'longitude'];
  const windows = shuffled.slice(0, 200).map((row) =>
    key
      .map((name) => {
        const centre = Number(row.split(',')[header.split(',').indexOf(name)]);
        return `${name} between ${(centre - 0.5).toFixed(6)} and ${(centre + 0.5).toFixed(6)}`;
      })
      .join(' and '),
  );
  for (const order of ['gbpack', 'str']) {
    const { pages } = await roundTrip(Buffer.from(`${[header, ...shuffled].join('\n')}\n`), packed, {
      order,
      key,
      pageSize: 4096,
    });
    const share = (await runQueries(packed, windows, key[0])).pagesRead / pages;
    console.log(
      `zipcodes.csv in ${order} order: a one-degree window reads ${(100 * share).toFixed(1)}% of ${pages} pages`,
    );
    assert.ok(share < 0.04);
  }
}

await withTemporaryFolder(async (scratch) => {
  const packed = join(scratch, 't.frpage');
  await checkDiscarding(packed);
  await checkWindows(packed);
  const names = readdirSync(folder).filter((name) => name.endsWith('.csv'));
  for (const [at, name] of names.entries()) {
    for (const variant of all ? VARIANTS : [VARIANTS[at % VARIANTS.length]]) await checkVariant(name, packed, variant);
  }
  console.log(`tables: checked ${names.length} files in ${all ? 'every order' : 'one order each'}`);
});
