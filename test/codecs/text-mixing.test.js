import { brotliCompressSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { compressText, decompressText } from '../../dist/codecs/text-mixing.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { randomSource } from './columns.js';
import { decodeText } from './reference/text.js';

const arena = new Arena(new Heap());
afterEach(() => arena.release());

const COMMA = 44;

function compress(text, delimiter) {
  return compressText(arena, arena.copyIn(text), text.length, delimiter);
}

function decompress(bytes, length) {
  const out = arena.copyIn(new Uint8Array(length).fill(0xa5));
  decompressText(arena, arena.copyIn(bytes), bytes.length, out, length);
  return Buffer.from(arena.heap.copyOut(out, length));
}

function sampleLines(count) {
  const random = randomSource(3);
  const towns = ['Graz', 'Linz', '"Wien, Mitte"', 'Salzburg'];
  const line = (_, row) => `${1000 + row},${towns[random(4)]},${random(90)}.5,,${towns[row % 4]},${random(3)}\n`;
  return Buffer.from(Array.from({ length: count }, line).join(''));
}

test('restores any bytes, with any delimiter', () => {
  const piece = fc.oneof(fc.uint8Array(), fc.constantFrom(',', '\n', '"', 'a phrase that recurs').map(Buffer.from));
  const delimiters = fc.constantFrom(undefined, COMMA, 0, 34, 255);
  const property = fc.property(fc.array(piece, { size: 'medium' }), delimiters, (pieces, delimiter) => {
    const text = Buffer.concat(pieces);
    expect(decompress(compress(text, delimiter), text.length).equals(text)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('restores long runs, and lines with thousands of fields', () => {
  for (const text of [Buffer.alloc(50_000), Buffer.from(`${'7,'.repeat(3000)}\n`.repeat(3))]) {
    expect(decompress(compress(text, COMMA), text.length).equals(text)).toBe(true);
  }
});

test('beats Brotli on lines of fields, the more so when told the delimiter', () => {
  const text = sampleLines(3000);
  const bytes = compress(text, COMMA);
  expect(decompress(bytes, text.length).equals(text)).toBe(true);
  expect(bytes.length).toBeLessThan(compress(text).length);
  expect(bytes.length).toBeLessThan(0.75 * brotliCompressSync(text).length);
});

test('cut or flipped bytes still decode to the length asked for', () => {
  const text = sampleLines(10);
  const bytes = compress(text, COMMA);
  expect(() => decompress(bytes.subarray(0, 0), text.length)).toThrow('ends early');
  for (let at = 1; at < bytes.length; at++) {
    expect(decompress(bytes.subarray(0, at), text.length)).toHaveLength(text.length);
    expect(decompress(Uint8Array.from(bytes).with(at, ~bytes[at]), text.length)).toHaveLength(text.length);
  }
});

test.each([undefined, COMMA])('a decoder that follows the format page reads text with delimiter %s', (delimiter) => {
  const text = Buffer.concat([sampleLines(60), Buffer.from('Ünï, "open\n\n'), sampleLines(20)]);
  expect(decodeText(compress(text, delimiter), text.length).equals(text)).toBe(true);
});
