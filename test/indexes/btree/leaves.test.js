import { expect, it } from 'vitest';
import { uncompressedBtree } from '../../../dist/indexes/btree/index.js';
import { LIST_TAGS } from '../../../dist/indexes/btree/lists/coding.js';
import { LETTERS, seeded, times } from '../../support/random.js';
import { pointOf } from '../model.js';
import { tableOf, treeOf } from './trees.js';

/** A stretch of keys for each technique. */
function mixedRows(random) {
  const runs = times(2000, () => random.below(400));
  return [
    ...times(6000, (row) => [`clustered ${runs[Math.floor(row / 3)]}`]),
    ...times(6000, (row) => [`in turns ${row % 300}`]),
    ...times(3000, () => [`scattered ${random.below(6)}`]),
    ...times(300, () => [random.string('tuvwxyz', 1) + random.string(LETTERS, 40)]),
  ];
}

it('chooses a technique for each leaf, and keeps within the page', async () => {
  const tree = await treeOf(tableOf(mixedRows(seeded(1))), 256);
  const leaves = tree.leaves();
  const layoutAt = (start) => leaves.filter(({ postings }) => postings.keys[0] > `\x02${start}`)[1].layout;
  expect(['clustered', 'in turns', 'scattered', 't'].map((start) => layoutAt(start).coding.tag)).toEqual([
    LIST_TAGS.deltas,
    LIST_TAGS.patterns,
    LIST_TAGS.eliasFano,
    LIST_TAGS.plain,
  ]);
  expect(layoutAt('in turns').groups[0].length).toBeGreaterThan('in turns'.length);
  expect(layoutAt('scattered').groups).toEqual([]);
  expect(Math.max(...[...tree.blocks.payloads.values()].map(({ length }) => length))).toBeLessThanOrEqual(256);
  await tree.check();
});

it('stores whole keys and 4-byte ids when it is told not to compress', async () => {
  const tree = await treeOf(tableOf(mixedRows(seeded(1))), 1024, uncompressedBtree);
  const techniques = tree.leaves().map(({ layout }) => [layout.coding.tag, layout.frame.width, layout.groups.length]);
  expect(new Set(techniques.map(String))).toEqual(new Set([`${LIST_TAGS.plain},4,0`]));
});

it('stores a key that is longer than a page once for many rows', async () => {
  const keys = times(3, (at) => 'k'.repeat(70_000) + at);
  const tree = await treeOf(tableOf(times(90, (row) => [keys[row % 3]])), 256);
  expect(tree.blocks.bytes).toBeLessThan(3 * 71_000);
  expect([
    ...tree
      .open()
      .search([[pointOf(keys[1])]])
      .run()
      .ids(),
  ]).toEqual(times(30, (at) => 3 * at + 1));
  await tree.check();
});

it('holds ids past 2^32', async () => {
  const random = seeded(2);
  const table = tableOf(times(2000, () => [BigInt(random.below(40))]));
  for (const row of table.rows) row.id = 2 ** 32 - 1e9 + row.id ** 3 * 999;
  table.idLimit = 2 ** 47;
  const tree = await treeOf(table, 256);
  await tree.check();
  const wanted = table.rows.filter(({ values }) => values[0] === 7n).map(({ id }) => id);
  expect([
    ...tree
      .open()
      .search([[pointOf(7n)]])
      .run()
      .ids(),
  ]).toEqual(wanted);
});
