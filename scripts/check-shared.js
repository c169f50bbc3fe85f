// Checks the build against a folder of outside data: node scripts/check-shared.js ../shared
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { compress, open } from '../dist/index.js';
import { withTemporaryFolder } from '../dist/store/temporary-folder.js';

const shared = process.argv[2] ?? '../shared';

const text = async (table, options) => (await buffer(table.extract(options))).toString();
const lines = async (table, options) => (await text(table, options)).split('\n').slice(0, -1);
const csvColumn = (table, name) => lines(table, { columns: [name], format: 'csv', header: false });
const jsonRows = async (table) => (await lines(table, { format: 'jsonl' })).map((line) => JSON.parse(line));
const jsonColumn = async (table, name) => (await jsonRows(table)).map((row) => row[name]);

/** What each file in data/pitfalls must give, beyond coming back whole. */
const PITFALLS = {
  async 'leading-zeros.csv'(table) {
    assert.deepEqual(await csvColumn(table, 'code'), ['0042', '0007', '1200']);
    assert.deepEqual(await jsonColumn(table, 'code'), ['0042', '0007', '1200']);
  },
  async 'big-integers-with-gap.csv'(table) {
    const [first, gap, last] = await lines(table, { format: 'jsonl' });
    assert.match(first, /"id":9007199254740993,/);
    assert.match(gap, /"id":null,/);
    assert.match(last, /"id":9223372036854775807,/);
  },
  async 'late-text.csv'(table) {
    assert.equal((await jsonColumn(table, 'id')).at(-1), '103-x');
    assert.equal((await csvColumn(table, 'id')).at(-1), '103-x');
    assert.ok((await table.info()).bytes < 2.1 * table.rowCount, 'the numbers take more than 16 bits each');
  },
  async 'signed-zero.csv'(table, original) {
    const zeros = original.trim().split('\n').slice(1);
    assert.deepEqual(await csvColumn(table, 'z'), zeros);
    assert.deepEqual(await jsonColumn(table, 'z'), zeros.map(Number));
  },
  async 'na-is-a-value.csv'(table) {
    const [namibia, unknown] = await jsonColumn(table, 'iso');
    assert.equal(namibia, 'NA');
    assert.notEqual(unknown, 'NA');
  },
  async 'kinds-of-empty.csv'(table, original) {
    assert.equal(await text(table, { columns: ['a', 'b'] }), original);
    assert.equal(await text(table, { columns: ['a', 'b'], format: 'csv' }), original);
  },
  async 'duplicate-names.csv'(table) {
    const cells = await Promise.all(table.columns.map(({ name }) => csvColumn(table, name)));
    assert.deepEqual(cells.flat(), ['1', '2', '3', '4']);
  },
  async 'short-row.csv'(table) {
    assert.equal(table.rowCount, 3);
    assert.deepEqual((await jsonRows(table))[1], { p: 'oops', q: null, r: null });
  },
  async 'byte-order-mark.csv'(table) {
    assert.deepEqual(await jsonRows(table), [{ key: 1, v: 'x' }]);
  },
  async 'newline-in-quotes.csv'(table) {
    assert.deepEqual(await jsonColumn(table, 't'), ['up\n2,down', 'x\r\ny']);
  },
};

async function checkFile(path, packed, level, checkResults) {
  const original = readFileSync(path);
  const { bytes } = await compress(path, packed, { level, overwrite: true });
  assert.ok(bytes <= original.length * 1.01 + 1024, `grew from ${original.length} to ${bytes} bytes`);
  const table = await open(packed);
  try {
    assert.ok((await buffer(table.extract())).equals(original), 'came back changed');
    assert.deepEqual((await table.verify()).problems, []);
    assert.equal((await jsonRows(table)).length, table.rowCount);
    await checkResults?.(table, original.toString());
  } finally {
    await table.close();
  }
}

await withTemporaryFolder(async (scratch) => {
  for (const set of ['dialects', 'pitfalls']) {
    const folder = join(shared, 'data', set);
    const names = readdirSync(folder).filter((name) => /\.[ct]sv$/.test(name));
    for (const name of names) {
      for (const level of ['fast', 'default', 'best']) {
        await checkFile(join(folder, name), join(scratch, 't.frpage'), level, PITFALLS[name]).catch((error) => {
          console.error(`${set}/${name} at the ${level} level: ${error.message}`);
          process.exitCode = 1;
        });
      }
    }
    console.log(`${set}: checked ${names.length} files at each level`);
  }
});
if (spawnSync(join(shared, 'score'), { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
