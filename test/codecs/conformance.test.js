import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { ALL_CODECS, decodeWithStoredCodec, encodeWithBestCodec } from '../../dist/codecs/registry.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { columnKinds, decodeColumn, loadColumn, randomSource, series } from './columns.js';

const arena = new Arena(new Heap());
afterEach(() => arena.release());

const integer = fc.oneof(
  fc.bigInt(-3n, 3n),
  fc.bigInt(-70_000n, 70_000n),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  fc.constantFrom(-(2n ** 63n), 2n ** 63n - 1n, 2n ** 62n),
);
const rows = fc.array(fc.tuple(integer, fc.boolean(), integer, integer), { size: 'medium' });
const kinds = columnKinds(1500);

describe.each([...ALL_CODECS, { name: 'best', encode: encodeWithBestCodec, decode: decodeWithStoredCodec }])(
  'the $name codec',
  ({ encode, decode }) => {
    const roundTrip = (source) => {
      const column = loadColumn(arena, source);
      return decodeColumn(arena, decode, encode(arena, column), column);
    };

    test('restores any values, and gives 0 for absent ones', () => {
      const property = fc.property(rows, fc.boolean(), fc.nat(2), (table, masked, contextCount) => {
        const [values, present, ...contexts] = [0, 1, 2, 3].map((at) => series(table.length, (row) => table[row][at]));
        const mask = masked ? Uint8Array.from(present, Number) : undefined;
        const expected = values.map((value, row) => (masked && !present[row] ? 0n : value));
        expect(roundTrip({ values, mask, contexts: contexts.slice(0, contextCount) })).toEqual(expected);
      });
      fc.assert(property, { seed: 1, numRuns: 150 });
    });

    test('restores every kind of column', () => {
      for (const kind of Object.values(kinds)) expect(roundTrip(kind)).toEqual(kind.values);
    });

    test('restores a column long enough to fill its tables', () => {
      const random = randomSource(2);
      const values = series(70_000, () => random(60_000));
      expect(Buffer.compare(Buffer.from(roundTrip({ values }).buffer), Buffer.from(values.buffer))).toBe(0);
    });

    test('writes the same bytes in a used heap as in a fresh one, and keeps no memory', () => {
      const source = kinds['a function of two columns'];
      const fresh = new Arena(new Heap());
      const column = loadColumn(arena, source);
      const held = arena.bytes;
      expect(encode(arena, column)).toEqual(encode(fresh, loadColumn(fresh, source)));
      expect(arena.bytes).toBe(held);
    });

    test('on cut or flipped bytes, reports damage or returns, and writes only to its column', () => {
      const guard = new Uint8Array(256).fill(0x5a);
      for (const source of Object.values(columnKinds(24))) {
        const column = loadColumn(arena, source);
        const bytes = encode(arena, column);
        const values = arena.allocate(column.count * 8 + guard.length);
        arena.heap.u8.set(guard, values + column.count * 8);
        for (let at = 0; at < bytes.length; at++) {
          for (const damaged of [bytes.subarray(0, at), Uint8Array.from(bytes).with(at, bytes[at] ^ (1 << (at % 8)))]) {
            try {
              decode(arena, arena.copyIn(damaged), damaged.length, { ...column, values });
            } catch (error) {
              expect(error.kind).toBe('corrupt');
            }
          }
        }
        expect(arena.heap.copyOut(values + column.count * 8, guard.length)).toEqual(guard);
      }
    });
  },
);
