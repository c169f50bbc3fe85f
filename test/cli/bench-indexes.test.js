import { expect, test } from 'vitest';
import { compareBtrees, generateClustered } from '../../dist/bench/btrees.js';
import { withCursor } from '../../dist/bench/indexes.js';
import { loadSqlite } from '../../dist/bench/sqlite.js';
import { indexedTable } from '../../dist/indexes/indexed-table.js';
import { seeded, times } from '../support/random.js';
import { workspace } from './workspace.js';

const random = seeded(1);
const line = (row) => {
  const [lat, lon] = [50 * random(), 100 * random() - 50];
  return `${row},p${row % 9},${lat.toFixed(5)},${lon.toFixed(5)},${(lon + random()).toFixed(5)},${random() * 1e-300}`;
};
const PLACES = `id,name,lat,lon,east,tiny\n${times(6000, line).join('\n')}\n`;
const rtreeOf = (ok, flags) => JSON.parse(ok(`bench --indexes --json t.csv ${flags}`)).indexes.rtree;

test('bench --indexes finds the coordinates, and sets the R-tree beside a full uncompressed one', () => {
  const { key, trees, queries } = rtreeOf(workspace({ 't.csv': PLACES }).ok, '--page-size 1K');
  expect(key).toEqual(['lat', 'lon']);
  // 85 entries of 12 bytes fill a leaf, and 51 of 20 an inner node.
  expect(trees.uncompressed.pages).toBe(71 + 2 + 1);
  expect(trees.gbpack.bytes).toBeLessThan(0.4 * trees.uncompressed.bytes);
  expect(queries.map(({ kind }) => kind)).toEqual(['point', 'partial', 'window', 'window', 'window', 'window']);
  const [point, , , , { rows, falseCandidates }, { pagesRead }] = queries;
  expect(point.rows).toBe(1);
  expect(rows / 60).toBeCloseTo(1, 0);
  expect(falseCandidates.gbpack).toBeLessThan(1);
  expect(pagesRead.gbpack).toBeLessThan(0.6 * pagesRead.uncompressed);
});

test('bench --indexes takes rectangles and doubles', () => {
  const { key, queries } = rtreeOf(workspace({ 't.csv': PLACES }).ok, '--key lon/east,tiny');
  expect(key).toEqual(['lon/east', 'tiny']);
  expect(queries[0].rows).toBeGreaterThanOrEqual(1);
});

test('bench --indexes says why it has no R-tree, and refuses bad input', () => {
  const { ok, fails } = workspace({ 't.csv': 'a,b,c\n1,,x\n,2,y\n', 'empty.csv': 'a,b\n' });
  expect(ok('bench --indexes t.csv')).toMatch(/R-tree on a, b: 2 rows/);
  expect(ok('bench --indexes t.csv --key c')).toContain('No R-tree');
  expect(fails(1, 'bench --indexes --json t.csv --key d')).toContain('"d"');
  expect(fails(1, 'bench --indexes --json empty.csv')).toContain('no rows');
  expect(fails(2, 'bench --indexes --json t.csv --page-size 10')).toContain('page size');
});

test('bench --indexes sets a B-tree beside an uncompressed one, and times its lookups', () => {
  const { ok } = workspace({ 't.csv': PLACES });
  const { distinct, trees, lookups } = JSON.parse(ok('bench --indexes --json t.csv --key name')).indexes.btree;
  expect(distinct).toBe(9);
  expect(trees.uncompressed.bytes).toBeGreaterThan(4 * 6000);
  expect(trees.compressed.bytes).toBeLessThan(6000);
  expect(trees.compressed.pagesRead.point).toBeLessThan(trees.uncompressed.pagesRead.point);
  expect(lookups.rows).toBeCloseTo(6000 / 9, -1);
  expect(lookups.sqlite === null).toBe(loadSqlite() === undefined);
});

test('the generated keys have the cluster ratios that they are named for', async () => {
  const compare = (cursor) => compareBtrees(indexedTable(cursor, [[0]]), 4096);
  expect((await withCursor(generateClustered(0.38), compare)).clusterRatio).toBeCloseTo(0.38, 2);
});
