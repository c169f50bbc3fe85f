// The kernels against plain models, at the values that tables seldom hold.
import { expect, test } from 'vitest';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { keyOf } from '../../dist/query/keys.js';
import { compilePattern, isLike } from '../../dist/query/like.js';
import { seeded, times } from '../support/random.js';

const heap = new Heap();
const { kernels } = heap;
const arena = new Arena(heap);
const random = seeded(1);
const EXTREMES = [0n, 1n, -1n, 2n ** 63n - 1n, -(2n ** 63n), 2n ** 32n, -(2n ** 31n), 3037000500n];

const integer = () =>
  random() < 0.4 ? random.pick(EXTREMES) : BigInt.asIntN(64, random.bits(random.pick([4, 33, 64])));
const integers = (values) => arena.copyIn(BigInt64Array.from(values));
const bytesAt = (address, count) => [...heap.view(address, count)];

test.each([0, 1, 2, 3, 8, 9, 10, 33])('integers are within %i edges if they reach an odd number', (count) => {
  const edges = [...BigInt64Array.from(times(count, integer)).sort()];
  const values = [...times(101, integer), ...edges];
  const out = arena.allocate(values.length);
  kernels.integersWithin(integers(values), values.length, integers(edges), count, out);
  expect(bytesAt(out, values.length)).toEqual(
    values.map((value) => 2 * (edges.filter((edge) => edge <= value).length % 2)),
  );
});

test.each([
  ['sum', 0, (left, right) => left + right],
  ['difference', 1, (left, right) => left - right],
  ['product', 2, (left, right) => left * right],
  ['remainder', 3, (left, right) => (right === 0n ? undefined : left % right)],
])('a %s is exact, or marked as unsure', (_, operator, model) => {
  const [left, right] = [times(2000, integer), times(2000, integer)];
  const [out, gaps] = [arena.allocate(8 * 2000), arena.zeroed(2000)];
  kernels.calculateIntegers(operator, integers(left), integers(right), 2000, out, gaps);
  const exact = left.map((value, row) => model(value, right[row]));
  const isSmall = (value) => value < 2n ** 62n && value > -(2n ** 62n);
  const isWrong = (value, row) => (heap.u8[gaps + row] === 3 ? isSmall(value) : heap.i64[out / 8 + row] !== value);
  expect(exact.filter(isWrong)).toEqual([]);
});

test('the keys of doubles ascend, with one zero and with NaN last', () => {
  const ascending = [-Infinity, -1e300, -1, -5e-324, 0, 5e-324, 0.1, 1e300, Infinity, Number.NaN];
  const doubles = Float64Array.of(...ascending, -0, 0);
  new BigInt64Array(doubles.buffer)[doubles.length - 1] = -1n;
  const out = arena.allocate(8 * doubles.length);
  kernels.keysOfDoubles(arena.copyIn(doubles), doubles.length, out);
  const keys = ascending.map(keyOf);
  expect([...heap.i64.subarray(out / 8, out / 8 + doubles.length)]).toEqual([...keys, keyOf(0), keys.at(-1)]);
  expect(keys.slice(1).every((key, before) => key > keys[before])).toBe(true);
});

test('LIKE agrees with a regular expression', () => {
  const letters = [...'aab\né€😀'];
  const texts = times(200, () => random.string(letters, random.below(random.pick([5, 40]))));
  const spans = integers(texts.map((text) => BigInt(Buffer.byteLength(text))));
  kernels.spansOfLengths(spans, texts.length, arena.copyIn(Buffer.from(texts.join(''))), spans);
  const out = arena.allocate(texts.length);
  for (const written of times(400, () => random.string([...letters, ...'%%%%__'], random.below(6)))) {
    const model = new RegExp(`^${written.replaceAll('_', '.').replace(/%+/g, '.*')}$`, 'su');
    const expected = texts.map((text) => model.test(text));
    const pattern = compilePattern(written, '', false);
    kernels.textsLike(spans, texts.length, arena.copyIn(Buffer.from(pattern, 'latin1')), pattern.length, out);
    expect(bytesAt(out, texts.length).map(Boolean), written).toEqual(expected);
    expect(
      texts.map((text) => isLike(Buffer.from(text).toString('latin1'), pattern)),
      written,
    ).toEqual(expected);
  }
});
