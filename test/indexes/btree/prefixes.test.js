import { expect, it } from 'vitest';
import {
  chooseGroups,
  eagerGroups,
  expandPrefixes,
  mergePrefixes,
  PREFIX_OVERHEAD,
  sharedLengths,
} from '../../../dist/indexes/btree/secondary/prefixes.js';
import { partOf } from '../../../dist/indexes/key-part.js';
import { LETTERS, seeded, times } from '../../support/random.js';

/** Also checks that the groups cover the keys, and that each key starts with its prefix. */
function bytesOf(groups, keys) {
  const stored = groups.flatMap(({ start, end, length }) =>
    keys.slice(start, end).map((key) => [keys[start].slice(0, length), key.slice(length), length]),
  );
  expect(stored.map(([prefix, suffix, length]) => prefix.length === length && prefix + suffix)).toEqual(keys);
  const prefixes = groups.reduce((sum, { length }) => sum + PREFIX_OVERHEAD + length, 0);
  return stored.reduce((sum, [, suffix]) => sum + suffix.length, prefixes);
}

/** The dynamic program: the best layout of the first keys ends in some last group. */
function optimalBytes(keys) {
  const best = [0];
  for (let end = 1; end <= keys.length; end++) {
    best[end] = Infinity;
    for (let start = end - 1, prefix = keys[start], whole = 0; start >= 0; start--) {
      while (!keys[start].startsWith(prefix)) prefix = prefix.slice(0, -1);
      whole += keys[start].length;
      best[end] = Math.min(best[end], best[start] + PREFIX_OVERHEAD + whole - (end - start - 1) * prefix.length);
    }
  }
  return best[keys.length];
}

const words = (random, count) => times(count, () => random.string(LETTERS, 2 + random.below(12)));
const KEYS = {
  integers: (random) => () => partOf(BigInt(1e6 + random.below(3000))),
  'short strings': (random) => () => random.string('abc', 1 + random.below(8)),
  paths(random) {
    const levels = times(4, () => words(random, 2 + random.below(6)));
    return () =>
      levels
        .slice(0, 1 + random.below(4))
        .map(random.pick)
        .join('/');
  },
  'several columns'(random) {
    const cities = words(random, 12);
    return () => [random.pick(cities), BigInt(19_000 + random.below(9)), random.bits(20)].map(partOf).join('');
  },
};

it.each(Object.keys(KEYS))('comes within a hundredth of the best prefixes for %s', (name) => {
  const totals = { chosen: 0, optimal: 0 };
  for (let seed = 0; seed < 12; seed++) {
    const keys = [...new Set(times(250, KEYS[name](seeded(seed))))].sort();
    const shared = sharedLengths(keys);
    const eager = eagerGroups(shared);
    const sizes = [eager, mergePrefixes(eager, shared), chooseGroups(keys)].map((groups) => bytesOf(groups, keys));
    sizes.push(optimalBytes(keys));
    expect(sizes).toEqual(sizes.toSorted((left, right) => right - left));
    totals.chosen += sizes[2];
    totals.optimal += sizes[3];
  }
  expect(totals.chosen).toBeLessThan(1.01 * totals.optimal);
});

it('merges prefixes that save less than their entries cost', () => {
  const keys = ['bbc', 'bbd', 'bcd', 'bce', 'bdb', 'bdc'];
  const pairs = [0, 2, 4].map((start) => ({ start, end: start + 2, length: 2 }));
  expect(mergePrefixes(pairs, sharedLengths(keys))).toEqual([{ start: 0, end: 6, length: 1 }]);
});

it("expands a prefix over its neighbours' keys, as in the paper's example", () => {
  const keys = ['abbc', 'abcd', 'abcde', 'abcdef', 'abcdk'];
  const before = [
    { start: 0, end: 2, length: 2 },
    { start: 2, end: 4, length: 3 },
    { start: 4, end: 5, length: 4 },
  ];
  const papers = [
    { start: 0, end: 1, length: 2 },
    { start: 1, end: 5, length: 4 },
  ];
  expect(bytesOf(expandPrefixes(before, sharedLengths(keys)), keys)).toBe(bytesOf(papers, keys));
  expect(bytesOf(papers, keys)).toBe(optimalBytes(keys));
});
