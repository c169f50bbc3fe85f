import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { ByteReader } from '../../dist/bytes/reader.js';
import { ByteWriter } from '../../dist/bytes/writer.js';
import {
  findTemplates,
  readTemplates,
  splitByTemplates,
  writeTemplates,
} from '../../dist/encodings/text/template/index.js';
import { createTemplateSet } from '../../dist/encodings/text/template/set.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { generate, loadIntegers, loadStrings, randomText, storeStrings } from './string-lists.js';

const arena = new Arena(new Heap());
afterEach(() => arena.release());

const hex = (random, length) => randomText(random, '0123456789abcdef', length);
const digits = (random, length) => randomText(random, '0123456789', length);
const uuid = (random) => [8, 4, 4, 4, 12].map((length) => hex(random, length)).join('-');
const invoice = (_, index) => `INV-2024-${String(index).padStart(5, '0')}`;

function stored(set) {
  const writer = new ByteWriter();
  writeTemplates(writer, set);
  return writer.finish();
}

/** Rows without a pattern come back empty. */
function join(set, { patterns, slots }, count) {
  const { address, maxLength } = readTemplates(new ByteReader(stored(set)), arena);
  const [out, spans] = [arena.allocate(count * maxLength), arena.zeroed(count * 8)];
  const end = arena.kernels.joinTemplates(
    address,
    patterns,
    arena.copyIn(Uint32Array.from(slots)),
    0,
    count,
    out,
    spans,
  );
  expect(end - out).toBeLessThanOrEqual(count * maxLength);
  return loadStrings(arena, spans, count);
}

function splitAndJoin(set, strings, mask = 0) {
  const split = splitByTemplates(arena, set, storeStrings(arena, strings), mask, strings.length);
  const patterns = loadIntegers(arena, split.patterns, strings.length);
  expect(join(set, split, strings.length)).toEqual(strings.map((string, row) => (patterns[row] ? string : '')));
  return { ...split, patterns };
}

const find = (strings, mask = 0) => findTemplates(arena, storeStrings(arena, strings), mask, strings.length);

describe('finding templates', () => {
  test.each([
    ['invoice numbers', invoice, [2]],
    ['phone numbers', (random) => `${10 + random(25)}-${digits(random, 3)}-${digits(random, 4)}`, [3]],
    ['UUIDs', uuid, [5]],
    ['long upper-case hashes', (random) => hex(random, 128).toUpperCase(), [8]],
    ['IPv4 addresses', (random) => [0, 0, 0, 0].map(() => random(256)).join('.'), [4]],
    ['URLs', (random) => `https://cdn.example/face/${hex(random, 40)}/${random(99_999)}.jpeg`, [4]],
    ['long integers', (random) => `${1 + random(9)}${digits(random, 30 + random(10))}`, [2, 3]],
    ['ids among a constant', (random, index) => (random(3) ? invoice(random, index) : 'none-404'), [0, 2]],
    ['two kinds of id in turn', (random, index) => (index % 2 ? uuid(random) : invoice(random, index)), [2, 5]],
    ['a rare second kind', (random, index) => (random(100) ? invoice(random, index) : `CR/${index}`), [1, 2]],
    [
      'numbers with an exponent',
      (random) => `${random(2) ? '-' : ''}${1 + random(9)}.${digits(random, 18)}e${'+-'[random(2)]}0${random(9)}`,
      [3, 3, 3, 3],
    ],
  ])('fits all of a column of %s', (_, make, slotCounts) => {
    const strings = generate(3000, make);
    const set = find(strings);
    expect(set.slotCounts.toSorted()).toEqual(slotCounts);
    expect(splitAndJoin(set, strings).misfits).toBe(0);
  });

  test.each([
    ['no rows', []],
    ['words', generate(500, (random) => randomText(random, 'abcdefghijklmnop ', 20))],
    ['random text with digits', generate(500, (random) => randomText(random, 'ghijklmn0123', 20))],
    ['one constant', Array(500).fill('A1')],
    ['very long numbers', generate(50, (random) => digits(random, 400))],
  ])('finds none in %s', (_, strings) => {
    expect(find(strings)).toBeUndefined();
  });

  test('looks only at present rows, however few', () => {
    const present = generate(5000, (random, index) => Number(index > 4000 && random(20) === 0));
    const strings = generate(5000, (random, index) => (present[index] ? invoice(random, index) : uuid(random)));
    const mask = arena.copyIn(Uint8Array.from(present));
    const { patterns, misfits } = splitAndJoin(find(strings, mask), strings, mask);
    expect(patterns).toEqual(present.map(BigInt));
    expect(misfits).toBe(0);
  });
});

describe('splitting and joining', () => {
  const RUNS = { seed: 1, numRuns: 300 };
  const text = (alphabet, maxLength) => fc.string({ unit: fc.constantFrom(...alphabet), maxLength, size: 'max' });
  const slot = fc.oneof(
    fc.record({ prefix: text('x-\xff', 20), kind: fc.constant('decimal'), width: fc.integer({ min: 1, max: 18 }) }),
    fc.record({
      prefix: text('x-', 2),
      kind: fc.constantFrom('lower-hex', 'upper-hex'),
      width: fc.integer({ min: 1, max: 16 }),
    }),
  );
  const pattern = fc.record({ slots: fc.array(slot, { maxLength: 4 }), suffix: text('x.', 20) });
  const values = fc.array(
    fc.tuple(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(0n, 63n)).map(([bits, shift]) => bits >> shift),
    { minLength: 4, maxLength: 4 },
  );

  function modelJoin({ slots, suffix }, numbers) {
    const parts = slots.map(({ prefix, kind, width }, index) => {
      if (kind === 'decimal') return prefix + String(numbers[index]).padStart(width, '0');
      const lower = numbers[index].toString(16).padStart(width, '0').slice(-width);
      return prefix + (kind === 'upper-hex' ? lower.toUpperCase() : lower);
    });
    return parts.join('') + suffix;
  }

  test('joins any integers as the model does', () => {
    const property = fc.property(pattern, values, (only, numbers) => {
      const slots = numbers.map((number) => arena.copyIn(BigUint64Array.of(number)));
      const patterns = arena.copyIn(BigInt64Array.of(1n));
      expect(join(createTemplateSet(arena, [only]), { patterns, slots }, 1)).toEqual([modelJoin(only, numbers)]);
    });
    fc.assert(property, RUNS);
  });

  test('lets a near miss fit only if it joins back exactly', () => {
    const property = fc.property(pattern, values, text('0aF9:/gx', 1), (only, numbers, change) => {
      const string = modelJoin(only, numbers);
      const edited = [0, 1].flatMap((cut) =>
        Array.from(string, (_, at) => string.slice(0, at) + change + string.slice(at + cut)),
      );
      splitAndJoin(createTemplateSet(arena, [only]), [string, '', ...edited]);
    });
    fc.assert(property, RUNS);
  });

  test('is exact with whatever patterns it finds', () => {
    const property = fc.property(fc.array(text('0019a.', 4), { size: 'medium' }), (strings) => {
      const set = find(strings);
      if (set) splitAndJoin(set, strings);
    });
    fc.assert(property, RUNS);
  });

  test('gives empty text for a pattern number that the set lacks', () => {
    const patterns = arena.copyIn(BigInt64Array.of(2n, -1n, 2n ** 32n + 1n, 1n));
    const set = createTemplateSet(arena, [{ slots: [], suffix: 'x' }]);
    expect(join(set, { patterns, slots: [] }, 4)).toEqual(['', '', '', 'x']);
  });
});

test.each([
  ['a slot without digits', [{ slots: [{ prefix: '', kind: 'decimal', width: 0 }], suffix: '' }]],
  ['a hex slot of 17 digits', [{ slots: [{ prefix: '', kind: 'lower-hex', width: 17 }], suffix: '' }]],
  ['17 slots', [{ slots: Array(17).fill({ prefix: '-', kind: 'decimal', width: 1 }), suffix: '' }]],
  ['too much text', [{ slots: [], suffix: 'x'.repeat(513) }]],
  ['33 patterns', Array(33).fill({ slots: [], suffix: '' })],
])('a stored set with %s is refused', (_, patterns) => {
  const reader = new ByteReader(stored({ patterns }));
  expect(() => readTemplates(reader, arena)).toThrow(expect.objectContaining({ kind: 'corrupt' }));
});
