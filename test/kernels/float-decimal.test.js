import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Heap } from '../../dist/kernels/heap.js';

const { kernels } = new Heap();
const RUNS = { seed: 1, numRuns: 20_000 };

const fromBits = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];
const parses = (digits, exponent) => kernels.decimalToDouble(digits, exponent) === Number(`${digits}e${exponent}`);

function prints(value) {
  const [mantissa, exponent] = value.toExponential().split('e');
  const digits = mantissa.replace('.', '');
  return (
    kernels.shortestDigits(value) === BigInt(digits) && kernels.shortestExponent() === exponent - digits.length + 1
  );
}

describe('decimalToDouble', () => {
  test('agrees with Number on digits of every length', () => {
    const digits = fc.tuple(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(0n, 63n)).map(([bits, shift]) => bits >> shift);
    fc.assert(fc.property(digits, fc.integer({ min: -350, max: 315 }), parses), RUNS);
  });

  test('rounds ties to even, and their neighbours to the nearest', () => {
    const nearTie = (significand, places, nudge) =>
      parses((2n * significand + 1n) * 5n ** places + nudge, -Number(places));
    fc.assert(fc.property(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.bigInt(0n, 4n), fc.bigInt(-1n, 1n), nearTie), RUNS);
  });

  test.each([
    [1n, 23],
    [0n, 400],
    [1n, 2 ** 31 - 1],
    [1n, -(2 ** 31)],
    [17976931348623158n, 292],
    [17976931348623159n, 292],
    [22250738585072011n, -324],
    [22250738585072012n, -324],
    [24703282292062327n, -340],
    [24703282292062328n, -340],
    [2n ** 64n - 1n, -342],
    [2n ** 64n - 1n, -343],
  ])('reads %de%d', (digits, exponent) => {
    expect(parses(digits, exponent)).toBe(true);
  });
});

describe('shortestDigits', () => {
  test('agrees with toExponential on any bits', () => {
    fc.assert(fc.property(fc.bigInt(1n, (0x7ffn << 52n) - 1n).map(fromBits), prints), RUNS);
  });

  test('gives short decimals back', () => {
    const decimal = fc.tuple(fc.integer({ min: 1 }), fc.integer({ min: -30, max: 30 }));
    fc.assert(
      fc.property(decimal, ([digits, exponent]) => prints(Number(`${digits}e${exponent}`))),
      RUNS,
    );
  });

  test('is right around every power of two and ten, and for the smallest subnormals', () => {
    const values = [Number.MAX_VALUE];
    for (let biased = 1n; biased < 0x7ffn; biased++) {
      for (const step of [-1n, 0n, 1n]) values.push(fromBits((biased << 52n) + step));
    }
    for (let exponent = -323; exponent <= 308; exponent++) values.push(Number(`1e${exponent}`));
    for (let bits = 1n; bits < 1000n; bits++) values.push(fromBits(bits));
    expect(values.filter((value) => !prints(value))).toEqual([]);
  });
});
