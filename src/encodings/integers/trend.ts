// A line through each block, and a frame of what it misses by: see kernels/assembly/integers/trend.ts.

import type { Address } from '../../kernels/heap.js';
import type { Encoding, IntegerSource } from '../reading.js';
import { type IntegerVector, sampleBlocks, sampleSize } from '../vector.js';
import { type IntegerPlan, type Planning, SCRATCH_PER_ROW } from '../writing.js';
import { integerSection, pageOverheadBits } from './leaf.js';

export const trend: Encoding<IntegerSource> = {
  id: 5,
  read(source) {
    const section = source.nextSection();
    return {
      read(window, from) {
        const out = window.allocate(8 * (window.to - from));
        window.kernels.readTrend(window.section(section), window.rows, from, window.to, out);
        return out;
      },
      probe: () => ({ kind: 'trend', section }),
      describe: () => 'linear trends',
    };
  },
};

export function planTrend(planning: Planning, vector: IntegerVector, bitsToBeat: number): IntegerPlan | undefined {
  const { arena, pageRows } = planning;
  const { count } = vector;
  const encode = (values: Address, rows: number, out: Address, scratch: Address): Address =>
    arena.kernels.writeTrend(values, rows, scratch, out);
  const measure = (values: Address, rows: number): number =>
    arena.scoped((scratch) => {
      const out = scratch.allocate(20 * rows + 128);
      return 8 * (encode(values, rows, out, scratch.allocate(SCRATCH_PER_ROW * rows)) - out);
    });
  if (
    (measure(sampleBlocks(arena, vector.values, count, 8), sampleSize(count)) * count) / sampleSize(count) >=
    bitsToBeat
  )
    return undefined;
  // One jump widens its whole page, and a sample may miss it.
  let bits = pageOverheadBits(planning, vector, 0);
  for (let from = 0; from < count && bits < bitsToBeat; from += pageRows)
    bits += measure(vector.at(from), Math.min(pageRows, count - from));
  return {
    bits,
    core: vector,
    write(sink) {
      sink.header.byte(trend.id);
      sink.addSection(integerSection(vector, bits, encode));
    },
  };
}
