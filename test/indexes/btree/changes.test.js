import { describe, expect, it } from 'vitest';
import { seeded, times } from '../../support/random.js';
import { COLUMNS } from '../conformance.js';
import { tableOf, treeOf } from './trees.js';

const lengths = (payloads) => payloads.map(({ length }) => length);

it.each([
  ['clustered keys', (row) => BigInt((row >> 3) % 11), 1],
  ['keys in turns', (row) => BigInt(row % 9), 150],
  ['keys in turns, far apart', (row) => BigInt(row % 5), 1600],
  ['scattered keys', (_, random) => BigInt(random.below(6)), 40],
  ['strings with prefixes', (_, random) => `${random.pick(['north/', 'northeast/', 's'])}${random.string('ab', 7)}`, 3],
  ['long strings', (_, random) => COLUMNS.long.draw(random), 1],
])('never grows a page by deleting an entry: %s', async (_, draw, spacing) => {
  const random = seeded(1);
  const table = tableOf(times(300, (row) => [draw(row, random)]));
  for (const row of table.rows) row.id *= spacing;
  table.idLimit *= spacing;
  const tree = await treeOf(table, 160);
  const pages = () => times(8, (height) => lengths(tree.level(height)));
  for (let before = pages(); table.rowCount > 0; ) {
    await tree.change([[random.pick(table.rows).id, null]]);
    const after = pages();
    expect(after.flat().length).toBeLessThanOrEqual(before.flat().length);
    // Where two pages became one, no page is the same page any more.
    if (after.flat().length === before.flat().length)
      expect(after.flat().filter((bytes, page) => bytes > before.flat()[page])).toEqual([]);
    before = after;
  }
});

it.each([false, true])('writes only a path for one changed row (sorted: %s)', async (sorted) => {
  const random = seeded(2);
  const table = tableOf(
    times(15_000, () => [random.bits(30)]),
    sorted,
  );
  const tree = await treeOf(table, 128);
  const levels = times(8, tree.level).filter(({ length }) => length > 0).length;
  expect(levels).toBeGreaterThan(2);
  for (let trial = 0; trial < 6; trial++) {
    const before = tree.blocks.payloads.size;
    await tree.change([], [[random.bits(30)]]);
    expect(tree.blocks.payloads.size - before).toBeLessThanOrEqual(2 * levels);
  }
  await tree.check();
});

it('splits leaves as they fill, and merges them as they empty', async () => {
  const random = seeded(3);
  const tree = await treeOf(tableOf([[0n]]), 256);
  for (let step = 0; step < 60; step++)
    await tree.change(
      [],
      times(25, () => [random.bits(20)]),
    );
  const grown = lengths(tree.level(0));
  expect(Math.max(...grown)).toBeLessThanOrEqual(256);
  expect(Math.min(...grown)).toBeGreaterThan(100);
  await tree.change(tree.table.rows.filter(({ id }) => id % 10 > 0).map(({ id }) => [id, null]));
  expect(tree.level(0).length).toBeLessThan(grown.length / 4);
  await tree.check();
});

describe('over a sorted table', () => {
  /** A data page for each pair. */
  const pagesOf = (pairs) => pairs.flatMap((pair) => times(90, () => pair));
  const pageCounts = (tree) => tree.level(1).map((payload) => payload[1]);

  it('splits a node in three when a key in its middle widens a frame', async () => {
    const tree = await treeOf(tableOf(pagesOf(times(40, (page) => [BigInt(page), 0n])), true), 128);
    expect(pageCounts(tree)).toEqual([40]);
    await tree.change([], [[20n, 2n ** 62n]]);
    expect(pageCounts(tree)).toHaveLength(3);
    expect(Math.max(...lengths(tree.level(1)))).toBeLessThanOrEqual(128);
    await tree.check();
  });

  it.each([
    ['keeps small neighbours apart if their frames do not fit together', 2n ** 62n, [8, 8]],
    ['merges them if they do', 1n, [16]],
  ])('%s', async (_, far, wanted) => {
    const pairs = times(100, (page) => [BigInt(page), page < 50 ? 0n : far]);
    const tree = await treeOf(tableOf(pagesOf(pairs), true), 128);
    expect(pageCounts(tree)).toHaveLength(2);
    const isKept = (page) => page < 8 || page >= 92;
    await tree.change(tree.table.rows.filter(({ values }) => !isKept(Number(values[0]))).map(({ id }) => [id, null]));
    expect(pageCounts(tree)).toEqual(wanted);
    expect(lengths(tree.level(1)).reduce((sum, bytes) => sum + bytes)).toBeLessThan(128);
    await tree.check();
  });
});
