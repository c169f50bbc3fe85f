import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { ByteReader } from '../../dist/bytes/reader.js';
import { ByteWriter } from '../../dist/bytes/writer.js';
import {
  readTokenTable,
  TOKEN_STRATEGIES,
  tokenize,
  trainTokenTable,
  writeTokenTable,
} from '../../dist/encodings/text/tokens/index.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { generate, loadIntegers, loadStrings, randomText, storeStrings } from './string-lists.js';

const heap = new Heap();
const { kernels } = heap;
const arena = new Arena(heap);
afterEach(() => arena.release());

const WORDS = 'the quick deposits sleep furiously among pending accounts and final requests wake'.split(' ');
const sentences = (count) =>
  generate(count, (random) => Array.from({ length: 2 + random(6) }, () => WORDS[random(WORDS.length)]).join(' '));

function encode(strings, strategy) {
  const spans = storeStrings(arena, strings);
  const trained = trainTokenTable(arena, spans, strings.length, strategy);
  const tokenized = tokenize(arena, trained.table, spans, strings.length);
  const packed = arena.allocate(tokenized.total * 2);
  const packedBytes = kernels.packTokenCodes(tokenized.codes, tokenized.total, trained.table.width, packed);
  const writer = new ByteWriter();
  writeTokenTable(writer, trained.table);
  return { ...trained, ...tokenized, packed, packedBytes, stored: writer.finish(), count: strings.length };
}

function decode({ stored, packed, counts, count, total }, from = 0) {
  const { address, width } = readTokenTable(new ByteReader(stored), arena);
  const firstCode = loadIntegers(arena, counts, from).reduce((sum, codes) => sum + Number(codes), 0);
  const spans = arena.allocate(count * 8);
  const out = arena.allocate(total * 16);
  kernels.expandTokens(address, width, packed, firstCode, counts + from * 8, count - from, out, spans);
  return loadStrings(arena, spans, count - from);
}

function modelTokens(stored) {
  const reader = new ByteReader(stored);
  const heads = reader.blob();
  const tails = new ByteReader(reader.blob());
  let token = '';
  return Array.from(heads, (head) => {
    token = token.slice(0, head >> 4) + tails.raw((head & 15) + 1).toString('latin1');
    return token;
  });
}

function modelCodes(tokens, string) {
  const codes = [];
  for (let at = 0; at < string.length; at += tokens[codes.at(-1)].length) {
    // The tokens are sorted, so the last that matches is the longest.
    codes.push(tokens.findLastIndex((token) => string.startsWith(token, at)));
  }
  return codes;
}

describe.each(TOKEN_STRATEGIES)('the %s strategy', (strategy) => {
  test('codes any bytes by longest match, and decodes from any string on', () => {
    const fragment = fc.uint8Array({ maxLength: 20 }).map((bytes) => Buffer.from(bytes).toString('latin1'));
    const lists = fc
      .array(fragment, { minLength: 1, maxLength: 5 })
      .chain((some) => fc.array(fc.string({ unit: fc.constantFrom(...some, '\0', ' ') }), { size: 'medium' }));
    const property = fc.property(lists, fc.nat(), (strings, pick) => {
      const encoded = encode(strings, strategy);
      const tokens = modelTokens(encoded.stored);
      const codes = heap.u16.subarray(encoded.codes / 2, encoded.codes / 2 + encoded.total);
      expect([...codes]).toEqual(strings.flatMap((string) => modelCodes(tokens, string)));
      expect(encoded.packedBytes).toBe(Math.ceil((encoded.total * encoded.table.width) / 8));
      const from = pick % (strings.length + 1);
      expect(decode(encoded, from)).toEqual(strings.slice(from));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('codes a byte that no sample holds, in a string of megabytes', () => {
    const strings = ['', `${'abc def '.repeat(300_000)}\xff`, 'z'];
    expect(decode(encode(strings, strategy)).join('|') === strings.join('|')).toBe(true);
  });
});

describe('training', () => {
  test('picks the cheapest strategy and predicts its size', () => {
    const { costs, strategy, estimatedBytes, packedBytes, stored } = encode(sentences(20_000));
    expect(costs[strategy]).toBe(Math.min(...Object.values(costs)));
    expect(estimatedBytes / (packedBytes + stored.length)).toBeCloseTo(1, 1);
    expect(packedBytes / 20_000).toBeLessThan(3.5);
  });

  test('keeps only the bytes of random text', () => {
    const { table } = encode(generate(2000, (random) => randomText(random, 'abcdefghijklmnop', 20)));
    expect(table.size).toBe(2 ** table.width);
    expect(table.width % 4).toBe(0);
  });

  test('copes with more long tokens than it has room for', () => {
    const once = generate(8000, (random) => randomText(random, 'abcdefghijklmnopqrstuvwxyz', 16));
    const strings = [...once, ...once, ...once];
    expect(decode(encode(strings))).toEqual(strings);
  });

  test('gives the same table wherever the strings lie', () => {
    expect(encode(sentences(20_000)).stored).toEqual(encode(sentences(20_000)).stored);
  });
});

describe('a damaged table', () => {
  const read = (heads, tails) => () =>
    readTokenTable(new ByteReader(new ByteWriter().blob(Buffer.from(heads)).latin1(tails).finish()), arena);

  test.each([
    ['shares more than there is', [0x00, 0x20], 'ab'],
    ['has a token of 17 bytes', [0x0f, 0xf1], 'a'.repeat(18)],
    ['lacks text', [0x02], 'ab'],
    ['has text left over', [0x00], 'ab'],
    ['has too many tokens', new Uint8Array(2 ** 14 + 1), 'a'.repeat(2 ** 14 + 1)],
  ])('is refused if it %s', (_, heads, tails) => {
    expect(read(heads, tails)).toThrow(expect.objectContaining({ kind: 'corrupt' }));
  });

  test('gives nothing for a code without a token', () => {
    const { address, width } = read([0, 0, 0], 'abc')();
    const [packed, counts] = [arena.copyIn(Uint8Array.of(0b11_10_11_00)), arena.copyIn(BigInt64Array.of(4n))];
    const spans = arena.allocate(8);
    kernels.expandTokens(address, width, packed, 0, counts, 1, arena.allocate(64), spans);
    expect(loadStrings(arena, spans, 1)).toEqual(['ac']);
  });
});
