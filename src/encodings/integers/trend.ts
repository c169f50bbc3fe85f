// A line through each block, and a frame of what it misses by: see kernels/assembly/integers/trend.ts.
import type { Encoding, IntegerSource } from '../reading.js';
import type { IntegerVector } from '../vector.js';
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
      describe: () => 'linear trends',
    };
  },
};

export function planTrend(planning: Planning, vector: IntegerVector): IntegerPlan {
  const { arena } = planning;
  const { sample } = vector;
  const rows = Math.min(sample.count, 4096);
  const encode = (values: number, count: number, out: number, scratch: number): number =>
    arena.kernels.writeTrend(values, count, scratch, out);
  const bytes = arena.scoped((scratch) => {
    const out = scratch.allocate(20 * rows + 128);
    return encode(sample.values, rows, out, scratch.allocate(SCRATCH_PER_ROW * rows)) - out;
  });
  const bits = (8 * bytes * vector.count) / rows + pageOverheadBits(planning, vector, 3);
  return {
    bits,
    core: vector,
    write(sink) {
      sink.header.byte(trend.id);
      sink.addSection(integerSection(vector, bits, encode));
    },
  };
}
