import { expect, test } from 'vitest';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { seeded, times } from '../support/random.js';

const arena = new Arena(new Heap());
const { heap, kernels } = arena;
const [NULL, NUMBER, TEXT] = [0, 1, 2];
const present = (rows) => arena.copyIn(new Uint8Array(rows).fill(NUMBER));
const longsAt = (address, rows) => [...heap.i64.subarray(address / 8, address / 8 + rows)];
const littleEndian = (values, width) =>
  Buffer.concat(
    values.map((value) =>
      Buffer.from(
        BigInt.asUintN(8 * width, value)
          .toString(16)
          .padStart(2 * width, '0'),
        'hex',
      ).reverse(),
    ),
  );

test.each([1, 2, 4, 8, 16, 32])('integers of %i bytes widen where they fit, and narrow back', (width) => {
  const random = seeded(width);
  for (const signed of width > 8 ? [true] : [true, false]) {
    const values = times(200, () =>
      (signed ? BigInt.asIntN : BigInt.asUintN)(
        8 * width,
        BigInt.asIntN(64, random.bits(64)) << BigInt(random.pick([0, -40, 9])),
      ),
    );
    const fitting = values.map((value) => (BigInt.asIntN(64, value) === value ? value : 0n));
    const [states, numbers, out] = [present(200), arena.allocate(1600), arena.allocate(200 * width)];
    kernels.widenIntegers(
      arena.copyIn(littleEndian(values, width)),
      width,
      signed,
      200,
      1n,
      -(2n ** 63n),
      2n ** 63n - 1n,
      states,
      numbers,
    );
    expect(longsAt(numbers, 200)).toEqual(fitting);
    expect([...heap.view(states, 200)]).toEqual(values.map((value, row) => (value === fitting[row] ? NUMBER : TEXT)));
    kernels.narrowIntegers(arena.copyIn(BigInt64Array.of(1n)), 1, 0, numbers, 200, width, states, out);
    expect(heap.view(out, 200 * width).equals(littleEndian(fitting, width))).toBe(true);
  }
});

test('factors scale, make nulls, and leave overflows to the host', () => {
  const [factors, selectors, numbers] = [
    [1000n, 0n, -1n],
    [0n, 1n, 2n, 0n],
    [-7n, 7n, 7n, 2n ** 60n],
  ].map((list) => arena.copyIn(BigInt64Array.from(list)));
  const [states, out] = [present(4), arena.allocate(32)];
  kernels.narrowIntegers(factors, 3, selectors, numbers, 4, 8, states, out);
  expect([[...heap.view(states, 4)], longsAt(out, 2)]).toEqual([
    [NUMBER, NULL, TEXT, TEXT],
    [-7000n, 0n],
  ]);
});

test('the zeros that all values end in are dropped', () => {
  const values = arena.copyIn(BigInt64Array.of(0n, -5_000_000n, 1_230_000n));
  expect([kernels.dropZeros(values, 3, 9), longsAt(values, 3)]).toEqual([5, [0n, -500n, 123n]]);
});

test('every finite half float widens to its value, and narrows back', () => {
  const halves = Uint16Array.from(times(2 ** 16, Number).filter((bits) => (bits & 0x7c00) !== 0x7c00));
  const model = (bits) =>
    (bits >> 15 ? -1 : 1) * ((bits & 1023) + (bits & 0x7c00 ? 1024 : 0)) * 2 ** (Math.max((bits >> 10) & 31, 1) - 25);
  const rows = halves.length;
  const [states, doubles, out] = [present(rows), arena.allocate(8 * rows), arena.allocate(2 * rows)];
  kernels.widenFloats(arena.copyIn(halves), 2, rows, states, doubles);
  expect(halves.filter((bits, row) => !Object.is(heap.f64[doubles / 8 + row], model(bits)))).toHaveLength(0);
  kernels.narrowFloats(arena.copyIn(Float64Array.of(Infinity)), 1, 0, doubles, rows, 2, states, out);
  expect(heap.view(out, 2 * rows).equals(Buffer.from(halves.buffer))).toBe(true);
});

test('doubles become digits only where those give them back', () => {
  const [doubles, states] = [arena.copyIn(Float64Array.of(1.15, -3, 0.1 + 0.2, -0, 1e14)), present(5)];
  expect(kernels.countLongDoubles(doubles, 5, 1, 100)).toBe(3);
  kernels.doublesToDigits(doubles, 5, 100, states);
  expect([longsAt(doubles, 5), [...heap.view(states, 5)]]).toEqual([
    [115n, -300n, 0n, 0n, 0n],
    [NUMBER, NUMBER, TEXT, TEXT, TEXT],
  ]);
});

test.each([
  ['\x10a\x01\x00\x10b', 'aaaaab'],
  ['\x9f012345678\x09\x00\x02\x00', '012345678'.repeat(4).slice(0, 30)],
  ['\x10a\x02\x00\x10b', undefined],
  ['\x20a', undefined],
  ['\x1fa\x01\x00\xff\x00', undefined],
])('the LZ4 block %j unpacks to %j', (block, text) => {
  const [start, out] = [arena.copyIn(Buffer.from(block, 'latin1')), arena.allocate(64)];
  const end = kernels.unpackLz4Block(start, start + block.length, out, out, out + 64);
  expect(end === 0 ? undefined : heap.u8.toString('latin1', out, end)).toBe(text);
});
