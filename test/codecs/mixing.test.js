import { afterEach, expect, test } from 'vitest';
import { compareCodecs } from '../../dist/bench/codecs.js';
import { estimateContextGain } from '../../dist/codecs/context-gain.js';
import { encodeWithPlan, mixing } from '../../dist/codecs/mixing.js';
import { isKnownPlan } from '../../dist/codecs/mixing-plan.js';
import { encodeWithBestCodec } from '../../dist/codecs/registry.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { columnKinds, decodeColumn, loadColumn, randomSource, series } from './columns.js';
import { decodeMixing } from './reference/integers.js';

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

test('a decoder that follows the format page reads what the kernels write', () => {
  const random = randomSource(4);
  const extremes = series(150, () => [-(2n ** 63n), 2n ** 63n - 1n, 0n, 5n, -(2n ** 40n)][random(5)]);
  const long = columnKinds(1100)['residuals scaled by another column'];
  const sources = [...Object.values(columnKinds(150)), { values: extremes, contexts: [extremes.toReversed()] }, long];
  for (const { values, contexts = [] } of sources) {
    const column = loadColumn(arena, { values, contexts });
    const plans = [0, 1].map(() => ({ bits: 8 * random(32) + random(5), centre: 0n }));
    for (const bytes of [mixing.encode(arena, column), ...plans.map((plan) => encodeWithPlan(arena, column, plan))]) {
      expect(decodeMixing(bytes, values.length, contexts)).toEqual(values);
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
