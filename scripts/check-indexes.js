// Measures the figures of docs/indexes.md, and fails if one misses its target:
//   node scripts/check-indexes.js lineitem.csv zipcodes.csv
// lineitem.csv is TPC-H's at scale 0.1, with a header.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { withCursor } from '../dist/bench/indexes.js';
import { windowsAround } from '../dist/bench/rtree-queries.js';
import { compareRtrees } from '../dist/bench/rtrees.js';
import { compress, createIndex, estimateIndex } from '../dist/index.js';
import { indexedTable } from '../dist/indexes/indexed-table.js';
import { withTemporaryFolder } from '../dist/store/temporary-folder.js';

/** The bytes of SQLite's index on each. */
const SQLITE_BYTES = { l_partkey: 6_602_752, l_shipdate: 11_448_320, l_shipmode: 7_991_296 };
const [lineitem, zipcodes] = process.argv.slice(2);

await withTemporaryFolder(async (folder) => {
  const path = join(folder, 'lineitem.frpage');
  await compress(lineitem, path, { level: 'fast' });
  const total = { bytes: 0, uncompressed: 0 };
  for (const [column, sqlite] of Object.entries(SQLITE_BYTES)) {
    const key = [column];
    const [predicted] = (await estimateIndex(path, { key })).indexes;
    const [exact] = (await estimateIndex(path, { key, exact: true })).indexes;
    const { bytes } = await createIndex(path, { key, kind: 'btree' });
    const figures = { bytes, uncompressed: exact.uncompressedBytes, ofSqlite: bytes / sqlite };
    const errors = { estimate: predicted.bytes / bytes - 1, exact: exact.bytes / bytes - 1 };
    console.log(column, JSON.stringify({ ...figures, errors }));
    assert.ok(figures.ofSqlite <= 0.3 && Math.abs(errors.estimate) <= 0.15 && Math.abs(errors.exact) <= 0.01);
    for (const name of Object.keys(total)) total[name] += figures[name];
  }
  const saving = 1 - total.bytes / total.uncompressed;
  console.log('together', JSON.stringify({ ...total, saving }));
  assert.ok(saving >= 0.57);
});

await withCursor(zipcodes, async (cursor) => {
  const columns = ['latitude', 'longitude'].map((name) => cursor.columns.find((column) => column.name === name));
  const halfSide = (dimension) => 2.5 * (columns[dimension].type === 'float' ? 1 : 10 ** columns[dimension].scale);
  const table = indexedTable(
    cursor,
    columns.map(({ index }) => [index]),
  );
  const { rows, trees, queries } = await compareRtrees(table, 4096, (entries, shape) => [
    { kind: 'window', windows: windowsAround(entries, shape, halfSide) },
  ]);
  const [{ pagesRead }] = queries;
  const [bytesAPoint, share] = [trees.gbpack.bytes / rows, pagesRead.gbpack / pagesRead.uncompressed];
  console.log('zipcodes', JSON.stringify({ rows, trees, bytesAPoint, window: queries[0], share }));
  assert.ok(bytesAPoint <= 9.6 && share <= 0.6);
});
