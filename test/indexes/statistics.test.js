import { expect, it } from 'vitest';
import { partOf } from '../../dist/indexes/key-part.js';
import { keyStatistics } from '../../dist/indexes/statistics.js';
import { seeded, times } from '../support/random.js';
import { tableOf } from './btree/trees.js';

function counted(values) {
  const keys = values.map(partOf);
  const ids = [...keys.keys()].sort((a, b) => (keys[a] === keys[b] ? a - b : keys[a] < keys[b] ? -1 : 1));
  const distinct = new Set(keys);
  return {
    distinct: distinct.size,
    keyBytes: [...distinct].reduce((sum, key) => sum + key.length - 1, 0) / distinct.size,
    clusterRatio: ids.filter((id, at) => id === ids[at - 1] + 1).length / (ids.length - 1),
  };
}

const statisticsOf = (values) => keyStatistics(tableOf(values.map((value) => [value])));

it('counts exactly while the keys are few', () => {
  const random = seeded(1);
  const values = times(3000, (row) => (row % 50 < 20 ? null : random.string('ab', random.below(7))));
  const [found, wanted] = [statisticsOf(values), counted(values)];
  expect([found.rows, found.distinct]).toEqual([3000, wanted.distinct]);
  expect(found.keyBytes).toBeCloseTo(wanted.keyBytes, 6);
  expect(found.clusterRatio).toBeCloseTo(wanted.clusterRatio, 6);
});

it.each([
  ['unique and ascending', (row) => BigInt(row)],
  ['drawn at random', (_, random) => BigInt(random.below(50_000))],
  ['unique, and then one value', (row, random) => (row < 40_000 ? random.bits(40) : 5n)],
])('comes close from a bounded sample of keys that are %s', (_, draw) => {
  const random = seeded(2);
  const values = times(60_000, (row) => draw(row, random));
  const [found, wanted] = [statisticsOf(values), counted(values)];
  expect(found.sample.length).toBeLessThan(17_000);
  expect(Math.abs(found.distinct / wanted.distinct - 1)).toBeLessThan(0.03);
  expect(found.keyBytes).toBeCloseTo(wanted.keyBytes, 1);
  expect(found.clusterRatio).toBeCloseTo(wanted.clusterRatio, 1);
});
