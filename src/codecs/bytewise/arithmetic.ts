import { ByteReader } from '../../bytes/reader.js';
import { ByteWriter } from '../../bytes/writer.js';
import { rangeEncode } from '../range-stream.js';
import { countBytes, readFrequencies, writeFrequencies } from './frequencies.js';
import type { ByteCoder } from './offsets.js';

function runningTotals(tables: readonly number[][]): Uint32Array {
  const totals = new Uint32Array(257 * tables.length);
  for (const [table, frequencies] of tables.entries()) {
    const start = 257 * table;
    for (let byte = 0; byte < 256; byte++) totals[start + byte + 1] = totals[start + byte] + frequencies[byte];
  }
  return totals;
}

//   | frequencies, for each table | range-coded bytes |
function withTables(tableCount: (width: number) => number): ByteCoder {
  return {
    encode(plain, width, arena) {
      const stride = tableCount(width);
      const tables = Array.from({ length: stride }, (_, first) => countBytes(plain, first, stride));
      const bytes = arena.copyIn(plain);
      const totals = arena.copyIn(runningTotals(tables));
      const write = () => arena.kernels.codeBytesByFrequency(bytes, plain.length, totals, stride);
      const writer = new ByteWriter();
      for (const frequencies of tables) writeFrequencies(writer, frequencies);
      return writer.raw(rangeEncode(arena, 2 * plain.length, write)).finish();
    },

    decode(coded, length, width, arena) {
      const reader = new ByteReader(coded);
      const tables = Array.from({ length: tableCount(width) }, () => readFrequencies(reader));
      const stream = reader.raw(reader.remaining);
      const totals = arena.copyIn(runningTotals(tables));
      const plain = arena.allocate(length);
      arena.kernels.startRangeDecoder(arena.copyIn(stream), stream.length);
      arena.kernels.codeBytesByFrequency(plain, length, totals, tables.length);
      return arena.heap.copyOut(plain, length);
    },
  };
}

export const arithmetic = withTables(() => 1);

/** The high bytes of numbers are skewed in other ways than the low ones, so each position gets its own table. */
export const arithmeticByPosition = withTables((width) => width);
