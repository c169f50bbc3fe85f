import Flatbush from 'flatbush';
import { expect, it, vi } from 'vitest';
import { rtree } from '../../dist/indexes/rtree/index.js';
import { seeded, times } from '../support/random.js';
import { DOUBLES, POINTS, plant } from './rtree-model.js';

const scatter = (random, count) => times(count, () => [random.below(1e6), random.below(1e6)]);
const ascending = (left, right) => left - right;

it("codes the paper's three points as the paper does", async () => {
  const points = [
    [511, 1001],
    [517, 1007],
    [514, 1031],
  ];
  const codes = async (bits) => {
    const [{ entries }] = (await plant(POINTS, points, { bits })).nodes();
    return entries.sort((a, b) => a.pointer - b.pointer).map(({ axes }) => axes.map(({ code }) => code));
  };
  expect(await codes(2)).toEqual([
    [0b00, 0b00],
    [0b11, 0b00],
    [0b01, 0b11],
  ]);
  expect(await codes(5)).toEqual([
    [0b000, 0b00000],
    [0b110, 0b00110],
    [0b011, 0b11110],
  ]);
});

it.each(['gbpack', 'str'])('offers the rectangles that Flatbush finds, and few more, packed by %s', async (packing) => {
  const random = seeded(1);
  const draw = (size) => [0, 1].map(() => 360 * random() - 180).flatMap((low) => [low, low + size * random()]);
  const rows = times(8000, () => draw(3));
  const oracle = new Flatbush(rows.length);
  for (const [left, right, bottom, top] of rows) oracle.add(left, bottom, right, top);
  oracle.finish();
  const edges = ['double', 'double'];
  const tree = await plant([edges, edges], rows, { packing });
  let [wanted, offered] = [0, 0];
  for (const [left, right, bottom, top] of times(60, () => draw(40))) {
    const found = tree.find([[undefined, right], [left], [undefined, top], [bottom]]);
    const truth = oracle.search(left, bottom, right, top).sort(ascending);
    expect(found.filter((id) => truth.includes(id))).toEqual(truth);
    wanted += truth.length;
    offered += found.length;
  }
  expect(wanted).toBeGreaterThan(1000);
  expect(offered).toBeLessThan(1.02 * wanted);
  expect(tree.context.blocks.bytes).toBeLessThan(oracle.data.byteLength / 4);
});

it('spaces doubles by value, and keeps nulls, NaN and infinities out of the frame', async () => {
  const rows = [-3, -1, 0.5, 3, null, NaN, Infinity, -Infinity, Number.MAX_VALUE].map((value) => [value]);
  const tree = await plant([['double']], rows, { bits: 2 });
  const [{ frames, entries }] = tree.nodes();
  expect(frames).toEqual([{ kinds: 15, low: -3, high: 3, spread: 0 }]);
  const axes = entries.sort((a, b) => a.pointer - b.pointer).map((entry) => entry.axes[0]);
  expect(axes.slice(0, 4).map(({ code }) => code)).toEqual([0, 1, 1, 3]);
  expect(axes.map(({ kinds }) => kinds)).toEqual([1, 1, 1, 1, 2, 4, 4, 8, 4]);
  expect(tree.find([[-1, 2]])).toEqual([1, 2]);
  expect(tree.find([[3]])).toEqual([3, 5, 6, 8]);
  expect(tree.find([[undefined, -4]])).toEqual([7]);
});

it('finds doubles that lie closer together than the lines of a grid can', async () => {
  const rows = times(200, (row) => [1 + (row % 20) * Number.EPSILON, (row - 100) * Number.MIN_VALUE]);
  const tree = await plant(DOUBLES, rows.slice(0, 100), { bits: 32, pageSize: 256 });
  await tree.change([], rows.slice(100));
  for (const [id, row] of rows.entries()) expect(tree.find(row.map((value) => [value, value]))).toContain(id);
  await tree.check();
});

it('lists each row once to a reader of the format page, in a cell that holds it', async () => {
  const random = seeded(2);
  const draw = () => [random() < 0.1 ? null : random.below(5000), 90 * random() - 45];
  const rows = times(1500, draw);
  const tree = await plant([['exact'], ['double']], rows.slice(0, 1000), { bits: 5, pageSize: 256 });
  for (let first = 1000; first < 1500; first += 100) await tree.change([], rows.slice(first, first + 100));
  const entries = tree.leaves().flatMap((leaf) => leaf.entries);
  expect(entries.map(({ pointer }) => pointer).sort(ascending)).toEqual(times(1500, Number));
  const holds = ({ kinds, from, below }, value) => (value === null ? kinds === 2 : from <= value && value < below);
  expect(entries.filter(({ pointer, axes }) => !axes.every((axis, at) => holds(axis, rows[pointer][at])))).toEqual([]);
});

it('reads a path for a point and a strip for a partial match, and estimates from a few pages', async () => {
  const rows = scatter(seeded(3), 20_000);
  const tree = await plant(POINTS, rows, { packing: 'str' });
  const { touched, payloads } = tree.context.blocks;
  const pagesOf = (work) => {
    touched.clear();
    work();
    return touched.size;
  };
  const [x, y] = rows[0].map((value) => [value, value]);
  expect(pagesOf(() => tree.find([x, y]))).toBe(tree.nodes()[0].level + 1);
  for (const window of [[x], [undefined, y]])
    expect(pagesOf(() => tree.find(window))).toBeLessThan(2 * Math.sqrt(payloads.size));
  expect(pagesOf(() => expect(tree.search([[0, 5e5]]).rows / 10_000).toBeCloseTo(1, 0))).toBeLessThan(15);
  expect(tree.search([undefined, undefined])).toBeUndefined();
});

it.each(['gbpack', 'str'])('builds the same leaves by %s when it must spill to disk', async (packing) => {
  const rows = scatter(seeded(4), 12_000);
  const [roomy, tight] = [await plant(POINTS, rows, { packing }), await plant(POINTS, rows, { packing }, 2 ** 20)];
  expect(tight.context.blocks.payloads).toEqual(roomy.context.blocks.payloads);
  const spills = vi.spyOn(tight.context.workspace, 'createFile');
  await rtree.build(tight.context);
  expect(spills).toHaveBeenCalled();
  await tight.check();
});

it('holds ids past 32 bits', async () => {
  const tree = await plant(POINTS, scatter(seeded(5), 500));
  tree.table.idLimit = 2 ** 40;
  await tree.change([], [[7, 7]]);
  expect(tree.find([[7, 7]])).toContain(2 ** 40);
  await tree.check();
});

it('fails its check when a row has moved', async () => {
  const tree = await plant(POINTS, scatter(seeded(6), 500));
  tree.table.rows[77].values[1] += 50_000n;
  await expect(tree.check()).rejects.toThrow('the row with id 77');
});

it.each([0, 33, 2.5, NaN])('refuses %s bits', async (bits) => {
  await expect(plant(POINTS, [], { bits })).rejects.toThrow(`from 1 to 32 bits, not ${bits}`);
});

it('refuses text, and a dimension of three columns', () => {
  const column = (name, type = 'exact') => ({ name, type });
  expect(() => rtree.checkKey({ key: [[column('x')], [column('city', 'text')]] })).toThrow('"city" holds text');
  expect(() => rtree.checkKey({ key: [['a', 'b', 'c'].map((name) => column(name))] })).toThrow('not a/b/c');
});
