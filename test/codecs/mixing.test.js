import { afterEach, expect, test } from 'vitest';
import { compareCodecs } from '../../dist/bench/codecs.js';
import { estimateContextGain } from '../../dist/codecs/context-gain.js';
import { encodeWithPlan, mixing } from '../../dist/codecs/mixing.js';
import { isKnownPlan } from '../../dist/codecs/mixing-plan.js';
import { encodeWithBestCodec } from '../../dist/codecs/registry.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { columnKinds, decodeColumn, loadColumn, randomSource, series } from './columns.js';

const arena = new Arena(new Heap());
afterEach(() => arena.release());

const COUNT = 20_000;
const kinds = columnKinds(COUNT);

test.each(Object.keys(kinds))('comes near the entropy of %s', (name) => {
  const bytes = encodeWithBestCodec(arena, loadColumn(arena, kinds[name]));
  expect((8 * bytes.length) / COUNT).toBeLessThan(kinds[name].bits);
});

test('every plan is lossless, however badly it fits', () => {
  for (const source of Object.values(columnKinds(60)).filter(({ mask }) => !mask)) {
    const column = loadColumn(arena, source);
    for (let bits = 0; bits < 256; bits++) {
      const plan = { bits, centre: BigInt(bits % 3) << 61n };
      if (!isKnownPlan(plan)) continue;
      expect(decodeColumn(arena, mixing.decode, encodeWithPlan(arena, column, plan), column)).toEqual(source.values);
    }
  }
});

function gain(values, context) {
  return estimateContextGain(arena, arena.copyIn(values), 0, arena.copyIn(context), values.length);
}

test.each(['a function of one column', 'residuals scaled by another column'])('sees the gain in %s', (name) => {
  expect(gain(kinds[name].values, kinds[name].contexts[0])).toBeGreaterThan(1.5);
});

test('sees no gain in an unrelated column', () => {
  const random = randomSource(9);
  for (const distinct of [1, 5, 300, 1e9]) {
    const unrelated = series(COUNT, () => random(distinct));
    for (const { values } of Object.values(kinds)) expect(gain(values, unrelated)).toBeLessThan(0.02);
  }
});

test('the comparison gives each column one winner', () => {
  const columns = Object.values(columnKinds(500)).map((source) => loadColumn(arena, source));
  const results = compareCodecs(arena, columns);
  expect(results.reduce((wins, result) => wins + result.wins, 0)).toBe(columns.length);
  expect(results.toSorted((a, b) => a.bytes - b.bytes)[0]).toMatchObject({ name: 'mixing', stored: true });
});
