import { describe, expect, it } from 'vitest';
import { Leaf } from '../../../dist/indexes/btree/secondary/leaf.js';
import { partOf } from '../../../dist/indexes/key-part.js';
import { seeded, times } from '../../support/random.js';
import { COLUMNS } from '../conformance.js';
import { meets, pointOf, rangeOf } from '../model.js';
import { tableOf, treeOf } from './trees.js';

const keyOf = ({ values }) => values.map(partOf).join('');
const isLeaf = ([height]) => height === 0;

describe.each([
  ['a secondary tree', false],
  ['a tree over a sorted table', true],
])('%s', (_, sorted) => {
  it.each([[['flag']], [['skewed']], [['few', 'word', 'day']]])(
    'scans, counts and finds the ends of %j',
    async (names) => {
      const random = seeded(1);
      const table = tableOf(
        times(1200, () => names.map((name) => COLUMNS[name].draw(random))),
        sorted,
      );
      const reader = (await treeOf(table, 128)).open();
      const ordered = table.rows
        .map((row) => ({ ...row, key: keyOf(row) }))
        .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
      for (let trial = 0; trial < 25; trial++) {
        const query = names.map((_, column) => {
          const [one, other] = times(2, () => random.pick(ordered).values[column]).sort((a, b) =>
            partOf(a) < partOf(b) ? -1 : 1,
          );
          const points = [...new Set([one, other])].map(pointOf);
          return random.pick([
            undefined,
            points,
            [rangeOf(one ?? undefined)],
            [rangeOf(undefined, other ?? undefined)],
            points,
          ]);
        });
        const wanted = ordered.filter((row) => meets(query, row)).map(({ key, id }) => `${key}${id}`);
        const scanned = (reverse) =>
          [...reader.scan(query, reverse)].flatMap(({ key, ids }) => ids.map((id) => `${key.join('')}${id}`));
        expect(scanned(false)).toEqual(wanted);
        expect(scanned(true).reverse()).toEqual(wanted);
        expect(reader.count(query)).toBe(wanted.length);
        expect([reader.min(query), reader.max(query)].map((key) => key?.join(''))).toEqual(
          [wanted[0], wanted.at(-1)].map((entry) => entry?.replace(/\d+$/, '')),
        );
      }
    },
  );
});

describe('what a secondary tree reads', async () => {
  const random = seeded(2);
  const rows = times(12_000, () => [BigInt(Math.floor(random() ** 4 * 3000)), BigInt(random.below(3))]);
  const tree = await treeOf(tableOf(rows), 200);
  const height = Math.max(...[1, 2, 3, 4, 5].filter((level) => tree.level(level).length > 0));

  it('is the path and the leaves that hold the key', () => {
    const leaves = tree.level(0).map((payload) => ({ payload, keys: new Leaf(payload).decode().postings.keys }));
    expect(height).toBeGreaterThan(1);
    for (const values of rows.slice(0, 300)) {
      const read = tree.reads((reader) => reader.search(values.map((value) => [pointOf(value)])).run());
      const holding = leaves.filter(({ keys }) => keys.includes(keyOf({ values }).slice(0, -1)));
      expect(
        read
          .filter(isLeaf)
          .map((leaf) => leaves.findIndex(({ payload }) => payload === leaf))
          .sort(),
      ).toEqual(holding.map((leaf) => leaves.indexOf(leaf)).sort());
      expect(read.length - holding.length).toBeLessThanOrEqual(holding.length === 1 ? height : 2 * height - 1);
    }
  });

  it('is two paths for a count, and one for an end or the start of a scan', () => {
    const query = [[rangeOf(1n, 2500n)]];
    expect(tree.reads((reader) => reader.search(query)).length).toBeLessThanOrEqual(2 * height + 1);
    expect(tree.reads((reader) => reader.count(query)).length).toBeLessThanOrEqual(2 * height + 1);
    expect(tree.reads((reader) => reader.max([]))).toHaveLength(height + 1);
    expect(tree.reads((reader) => reader.scan([], true).next())).toHaveLength(height + 1);
  });
});

it('names just the pages that hold a key of a sorted table, and reads none for that or for its ends', async () => {
  const table = tableOf(
    times(5000, (row) => [BigInt(2 * Math.floor(row / 45))]),
    true,
  );
  const reader = (await treeOf(table, 48)).open();
  table.batches = () => expect.unreachable();
  const placesOf = (value) => reader.search([[pointOf(value)]]).run();
  expect([4n, 6n, 7n].map(placesOf)).toEqual([[{ start: 90, end: 180 }], [{ start: 90, end: 180 }], []]);
  expect(reader.search([[rangeOf(4n, 100n)]])).toMatchObject({ rows: 2160, exact: true });
  expect([reader.min([]), reader.max([]), reader.count([])]).toEqual([[partOf(0n)], [partOf(222n)], 5000]);
});
