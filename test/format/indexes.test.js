import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { indexedFile } from '../indexes/files/indexed.js';
import { scratchFolder } from '../scratch-folder.js';
import { csvOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { readBtree } from './reader/btree.js';
import { readFile } from './reader/file.js';
import { readIndexedRows } from './reader/warehouse.js';

const random = seeded(4);
const column = (make) => times(4000, make);
const COLUMNS = {
  scattered: column(() => BigInt(random.below(9) - 4)),
  runs: column((row) => (row % 500 === 7 ? null : BigInt((row >> 6) % 5))),
  steady: column((row) => BigInt(row % 300)),
  pairs: column(() => BigInt(random.below(4000))),
  name: column(() => `a long shared start ${random.below(3000)}`),
};
const TEXT = csvOf(COLUMNS);
const btree = (key) => ({ kind: 'btree', key, pageSize: 256 });

function compareKeys(left, right) {
  const at = left.findIndex((value, column) => value !== right[column]);
  return at < 0 ? 0 : left[at] === null || (right[at] !== null && left[at] > right[at]) ? 1 : -1;
}

const entriesOf = (key) =>
  column((id) => [id, key.map((name) => COLUMNS[name][id])]).sort((a, b) => compareKeys(a[1], b[1]));

test('secondary B-trees are as the format page says, in three codings', async () => {
  const keys = [...Object.keys(COLUMNS).map((name) => [name]), ['runs', 'name']];
  const { original, root, payloadAt } = readFile(readFileSync(await indexedFile(TEXT, {}, keys.map(btree))));
  expect(original.toString()).toBe(TEXT);
  const used = keys.flatMap((key, at) => {
    const tree = readBtree(root.indexes[at].state, payloadAt);
    expect(tree.entries).toEqual(entriesOf(key));
    return [...tree.used];
  });
  expect(new Set(used)).toEqual(new Set(['prefixes', 'coding 0', 'coding 2', 'coding 3']));
});

test('a key whose rows lie in clusters far apart has deltas, with a primer', async () => {
  const keys = times(30_000, (row) => BigInt(row < 40 || row >= 29_960 ? 0 : row));
  const path = await indexedFile(csvOf({ keys }), { level: 'fast' }, [{ kind: 'btree', key: ['keys'] }]);
  const { root, payloadAt } = readFile(readFileSync(path));
  const { entries, used } = readBtree(root.indexes[0].state, payloadAt);
  expect(entries.slice(0, 80).map(([id]) => id)).toEqual([...keys.keys()].filter((row) => keys[row] === 0n));
  expect([...used]).toEqual(expect.arrayContaining(['coding 1', 'primer']));
});

test('a tree over sorted pages has the first and last key of each', async () => {
  const key = ['runs', 'name'];
  const path = await indexedFile(TEXT, { level: 'fast', order: 'btree', key, pageSize: 1024 }, [btree(key)]);
  const { root, payloadAt } = readFile(readFileSync(path));
  const { height, pages } = readBtree(root.indexes[0].state, payloadAt, [false, true]);
  const entries = entriesOf(key);
  for (const { rows, first, last } of pages) {
    const own = entries.splice(0, rows);
    expect([first, last]).toEqual([own[0][1], own.at(-1)[1]]);
  }
  expect([height > 1, entries]).toEqual([true, []]);
});

test("the catalog has each index's settings, and the fingerprint of a join's dimension", async () => {
  const path = scratchFolder();
  const dimension = readFileSync(await indexedFile(csvOf({ é: times(300, (row) => row) }), {}, [], path('d.frpage')));
  const indexes = [
    { kind: 'rtree', key: ['scattered/pairs', 'steady'], name: 'é', bits: 5, packing: 'str', pageSize: 1000 },
    { kind: 'join', key: ['steady'], references: { file: path('d.frpage'), column: 'é' } },
  ];
  const { root, payloadAt } = readFile(readFileSync(await indexedFile(TEXT, {}, indexes, path('t.frpage'))));
  const [rtree, join] = root.indexes;
  expect(rtree).toMatchObject({ name: 'é', kind: 'rtree', key: [[0, 3], [2]], pageSize: 1000, bits: 5, packing: 2 });
  expect(readIndexedRows(join.kind, join.state, payloadAt)).toEqual(COLUMNS.steady.map((place, id) => [id, place]));

  const {
    root: { columns },
    segments: [{ place }],
  } = readFile(dimension);
  const hash = createHash('sha256').update(JSON.stringify([['é'], columns]));
  hash.update(dimension.subarray(place.offset + place.length - 4, place.offset + place.length)).update('0 300');
  expect(join.references).toEqual({ path: 'd.frpage', column: 'é', fingerprint: hash.digest('hex').slice(0, 32) });
});
