// Measures what changes cost on a large table, and rewrites every page of other tables to see that no value moves.
//
//   node scripts/check-changes.js LARGE.csv|- [TABLE.csv...]
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { append, compress, createIndex, decompress, deleteRows, open, update, vacuum } from '../dist/index.js';
import { times } from '../test/support/random.js';

const folder = mkdtempSync(join(tmpdir(), 'frc-changes-'));
const [path, other, restored] = ['a.frpage', 'b.frpage', 'restored.csv'].map((name) => join(folder, name));
const sizeOf = (file) => statSync(file).size;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function withTable(file, use) {
  const table = await open(file);
  return use(table).finally(() => table.close());
}

async function hashOf(table, options) {
  const hash = createHash('sha256');
  for await (const chunk of table.extract(options)) hash.update(chunk);
  return hash.digest('hex');
}

async function cost(file, change) {
  const [size, started] = [sizeOf(file), performance.now()];
  await change();
  return { bytes: sizeOf(file) - size, ms: performance.now() - started };
}

/** The size after a vacuum, as a share of compressing the same text and building the same index. */
async function againstFresh(index) {
  await vacuum(path);
  await decompress(path, restored, { overwrite: true });
  await compress(restored, other, { overwrite: true });
  if (index) await createIndex(other, index);
  return (sizeOf(path) / sizeOf(other)).toFixed(4);
}

async function measure(input) {
  const text = readFileSync(input);
  const body = text.subarray(text.indexOf(10) + 1);
  await compress(input, path);
  await compress(
    (async function* () {
      yield* [text, ...times(9, () => body)];
    })(),
    other,
  );
  const rows = await withTable(path, async (table) =>
    times(1000, (row) => table.rowSync(Math.floor((row * table.rowCount) / 1000))),
  );
  const [, second] = Object.keys(rows[0]);
  const index = { key: [second], kind: 'btree' };
  for (const indexed of [false, true]) {
    for (const file of indexed ? [path, other] : []) await createIndex(file, index);
    const costs = [[], []];
    for (let round = 0; round < 9; round++)
      for (const [place, file] of [path, other].entries())
        costs[place].push(await cost(file, () => append(file, rows)));
    const [small, large] = costs.map(
      (all) => `${median(all.map(({ ms }) => ms)).toFixed(0)} ms, ${median(all.map(({ bytes }) => bytes))} bytes`,
    );
    console.log(
      `1,000 rows appended, ${indexed ? `index on ${second}` : 'no index'}: ${small}; at ten times the size: ${large}`,
    );
  }
  const grown = [];
  for (let row = 1; row < 1000; row += 50) {
    const key = await withTable(path, (table) => table.row(row * 599));
    grown.push((await cost(path, () => update(path, { key, set: { [second]: rows[row][second] } }))).bytes);
  }
  console.log(
    `One row's ${second} updated: the file grows by ${median(grown)} bytes, and at most by ${Math.max(...grown)}`,
  );
  console.log(`After vacuum: ${await againstFresh(index)} of a fresh compression`);
}

/** Deletes scattered rows, vacuums, and appends the input again. */
async function rewrite(input) {
  await compress(input, path, { overwrite: true });
  copyFileSync(path, other);
  const { name } = await withTable(path, async ({ columns }) => columns[0]);
  const where = await withTable(path, async (table) => {
    const values = times(40, (row) => table.fieldSync(Math.floor((row * table.rowCount) / 40), name));
    const listed = values.filter((value) => value !== null).map((value) => `'${String(value).replaceAll("'", "''")}'`);
    return `"${name.replaceAll('"', '""')}" in (${[...new Set(listed)].filter((_, place) => place % 2 === 1 || listed.length < 2).join() || listed[0]})`;
  });
  const { rows } = await deleteRows(path, { where });
  const kept = await withTable(other, (table) => hashOf(table, { format: 'jsonl', where: `(${where}) is not true` }));
  const valuesAreKept = () =>
    withTable(path, async (table) => {
      assert.deepEqual((await table.verify()).problems, []);
      assert.equal(await hashOf(table, { format: 'jsonl' }), kept, input);
    });
  await valuesAreKept();
  const share = await againstFresh();
  await valuesAreKept();
  const added = await append(path, input);
  const last = await withTable(path, (table) =>
    hashOf(table, { format: 'csv', rows: { start: table.rowCount - added.rows } }),
  );
  await compress(input, other, { overwrite: true });
  const same = last === (await withTable(other, (table) => hashOf(table, { format: 'csv' })));
  console.log(
    `${basename(input)}: ${rows} rows deleted, ${share} of fresh after vacuum, ${added.rows} appended ${same ? 'as written' : 'and respelt'}`,
  );
}

try {
  const [large, ...tables] = process.argv.slice(2);
  if (large !== '-') await measure(large);
  for (const input of tables) await rewrite(input);
} finally {
  rmSync(folder, { recursive: true });
}
