import { expect, it, vi } from 'vitest';
import { CLEANUP_CHANGES } from '../../dist/indexes/rtree/update.js';
import { seeded, times } from '../support/random.js';
import { DOUBLES, POINTS, plant } from './rtree-model.js';

const scatter = (random, count) => times(count, () => [random.below(1e6), random.below(1e6)]);
const SMALL_PAGES = { pageSize: 256 };

function nodesByLevel(tree) {
  const counts = [];
  for (const { level } of tree.nodes()) counts[level] = (counts[level] ?? 0) + 1;
  return counts;
}

it('widens every frame on the path of a value that lies outside, and no other', async () => {
  const tree = await plant(POINTS, scatter(seeded(1), 2000), SMALL_PAGES);
  await tree.change([], [[1_000_500, 500]]);
  const widened = tree.nodes().filter(({ frames }) => frames[0].high === 1_000_500);
  expect(widened.map(({ level }) => level)).toEqual([2, 1, 0]);
  expect(tree.find([[1_000_500]])).toContain(2000);
});

it('loses no precision to values inside the frame', async () => {
  const random = seeded(2);
  const tree = await plant(DOUBLES, [[0, 0], [1, 1], ...times(20, () => [random(), random()])]);
  const [before] = tree.nodes();
  for (let turn = 0; turn < 10; turn++) await tree.change([], [[random(), random()]]);
  const [after] = tree.nodes();
  expect(after).toMatchObject({ changes: 0, frames: before.frames });
  expect(after.entries.slice(0, 22)).toEqual(before.entries);
});

it('splits a node in at most two, and writes only along one path', async () => {
  const random = seeded(3);
  const tree = await plant(POINTS, scatter(random, 300), { pageSize: 160 });
  const start = nodesByLevel(tree);
  for (let turn = 0, before = start; turn < 120; turn++) {
    const written = tree.context.blocks.payloads.size;
    await tree.change([], [times(2, () => (random() < 0.05 ? null : Math.round(1e6 * random() ** -2)))]);
    const after = nodesByLevel(tree);
    expect(Math.max(...after.map((count, level) => count - (before[level] ?? 1)))).toBeLessThanOrEqual(1);
    expect(tree.context.blocks.payloads.size - written).toBeLessThanOrEqual(2 * after.length);
    before = after;
  }
  expect(nodesByLevel(tree)[1]).toBeGreaterThan(start[1]);
  expect(Math.max(...tree.nodes().map(({ bytes }) => bytes))).toBeLessThanOrEqual(160);
  await tree.check();
});

it('gives a value a leaf of its own if half a leaf has no room for it', async () => {
  const tree = await plant(
    POINTS,
    times(190, () => [5, 5]),
    SMALL_PAGES,
  );
  expect(tree.leaves()).toHaveLength(1);
  await tree.change([], [[1e9, 1e9]]);
  expect(tree.leaves().map(({ entries }) => entries.length)).toEqual([190, 1]);
});

it('blurs a leaf by a cell at each change of frame, until the count has it cleaned from the rows', async () => {
  const random = seeded(4);
  const tree = await plant(
    DOUBLES,
    times(100, () => [random(), random()]),
  );
  const fetches = vi.spyOn(tree.table, 'keysOf');
  for (let changes = 1; changes < CLEANUP_CHANGES; changes++) {
    await tree.change([], [[1 + changes / 97, 0.5]]);
    expect(tree.nodes()).toMatchObject([{ changes, frames: [{ spread: changes }, { spread: 0 }] }]);
  }
  expect(fetches).not.toHaveBeenCalled();
  await tree.change([], [[1.1, 0.5]]);
  expect(fetches).toHaveBeenCalledOnce();
  expect(tree.nodes()).toMatchObject([{ changes: 0, frames: [{ spread: 0 }, { spread: 0 }] }]);
  await tree.check();
});

it('stays right if the table cannot give rows by id', async () => {
  const tree = await plant(POINTS, scatter(seeded(5), 50));
  tree.table.keysOf = undefined;
  for (let turn = 1; turn <= 10; turn++) await tree.change([], [[1e6 + 9973 * turn, 5e5]]);
  expect(tree.nodes()[0].changes).toBe(10);
  await tree.check();
});

it("cleans an inner node from its children's frames when its count is reached", async () => {
  const tree = await plant(POINTS, scatter(seeded(6), 1500), { bits: 3, pageSize: 512 });
  const looseEntries = () => {
    const [root, ...leaves] = tree.nodes();
    const cell = root.entries.map(({ axes: [{ from, below }] }, slot) => {
      const { low, high } = leaves[slot].frames[0];
      return Math.max(low - from, below === Infinity ? 0 : below - high);
    });
    return cell.filter((slack) => slack > (root.frames[0].high - root.frames[0].low) / 63).length;
  };
  for (let changes = 1; changes < CLEANUP_CHANGES; changes++) {
    await tree.change([], [[1e6 + 30_011 * changes, 5e5]]);
    expect(tree.nodes()[0]).toMatchObject({ level: 1, changes });
  }
  expect(looseEntries()).toBeGreaterThan(0);
  await tree.change([], [[1.2e6, 5e5]]);
  expect(tree.nodes()[0].changes).toBe(0);
  expect(looseEntries()).toBe(0);
});

it('never makes a node grow by deleting, and shrinks to nothing', async () => {
  const random = seeded(7);
  const draw = () => [random() < 0.1 ? null : random(), random()];
  const tree = await plant(DOUBLES, times(100, draw), { pageSize: 160 });
  await tree.change([], times(30, draw));
  // Deleting keeps every frame, so a node is known by its frame.
  const sizes = () =>
    new Map(
      tree.nodes().map(({ level, frames, bytes }) => [`${level} ${frames.map(({ low, high }) => [low, high])}`, bytes]),
    );
  for (let before = sizes(); tree.table.rowCount > 0; ) {
    await tree.change([random.pick(tree.table.rows).id]);
    const after = sizes();
    expect([...after].filter(([node, bytes]) => !(bytes <= before.get(node)))).toEqual([]);
    before = after;
    if (tree.table.rowCount === 1) expect(after.size).toBe(1);
  }
  expect(tree.nodes()).toEqual([]);
});

it('rewrites one path to delete one of many equal points', async () => {
  const tree = await plant(
    POINTS,
    times(5000, () => [1, null]),
    SMALL_PAGES,
  );
  const written = tree.context.blocks.payloads.size;
  await tree.change([2500]);
  expect(tree.context.blocks.payloads.size - written).toBe(nodesByLevel(tree).length);
  await tree.check();
});

it('searches nearly as well when it has grown by insertions as when it is bulk-loaded', async () => {
  const random = seeded(8);
  const rows = scatter(random, 4000);
  const [loaded, grown] = [await plant(POINTS, rows), await plant(POINTS, [])];
  for (let first = 0; first < rows.length; first += 100) await grown.change([], rows.slice(first, first + 100));
  const corners = scatter(random, 50);
  const [best, ours] = [loaded, grown].map(({ find, context: { blocks } }) => {
    const total = { pages: 0, rows: 0 };
    for (const corner of corners) {
      blocks.touched.clear();
      total.rows += find(corner.map((low) => [low, low + 1e5])).length;
      total.pages += blocks.touched.size;
    }
    return total;
  });
  expect(ours.pages).toBeLessThan(1.5 * best.pages);
  expect(ours.rows).toBeLessThan(1.1 * best.rows);
});
