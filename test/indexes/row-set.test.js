import { expect, it } from 'vitest';
import { RowSet, RowSetBuilder } from '../../dist/indexes/row-set.js';
import { seeded, times } from '../support/random.js';

const ascending = (ids) => Float64Array.from(new Set(ids)).sort();
const setOf = (ids) => RowSet.of(Float64Array.from(ids));

function expectIds(set, ids) {
  const wanted = ascending(ids);
  expect(set.size).toBe(wanted.length);
  expect(wanted.findIndex((id, at) => set.ids()[at] !== id)).toBe(-1);
}

/** Clumps of every density, which cross the edges of segments. */
function drawIds(random, first) {
  return times(random.below(4), () => {
    const [start, span] = [first + random.pick([0, 60_000, 200_000]), random.pick([40, 9000, 70_000])];
    return times(random.pick([1, 30, 3000, 12_000]), () => start + random.below(span));
  }).flat();
}

it.each([0, 2 ** 32 - 65_000, 2 ** 45])('holds, intersects and unites ids from %i as plain sets do', (first) => {
  const random = seeded(first % 7);
  for (let trial = 0; trial < 25; trial++) {
    const [left, right] = times(2, () => drawIds(random, first));
    const [ours, theirs, held] = [setOf(left), setOf(right), new Set(right)];
    expectIds(ours.or(theirs), [...left, ...right]);
    expectIds(
      ours.and(theirs),
      left.filter((id) => held.has(id)),
    );
    expectIds(ours, left);
  }
});

it.each([0, 2 ** 40])('is rebuilt from its masks, wherever they start after %i', (first) => {
  const random = seeded(5);
  for (let trial = 0; trial < 15; trial++) {
    const ids = drawIds(random, first);
    const [set, builder] = [setOf(ids), new RowSetBuilder()];
    for (let start = first; start < first + 270_000; ) {
      const mask = set.mask(start, 2 + random.below(900));
      for (const [at, word] of mask.entries()) builder.addWord(start + 32 * at, word);
      start += 32 * mask.length - random.below(32);
    }
    expectIds(builder.finish(), ids);
  }
});
