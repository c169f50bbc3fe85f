// Each page lists where its runs start, and their values: see kernels/assembly/integers/marks.ts.
import type { Encoding, IntegerSource } from '../reading.js';
import type { IntegerVector } from '../vector.js';
import type { IntegerPlan, Planning } from '../writing.js';
import { integerSection, pageOverheadBits, slotBits } from './leaf.js';

export const runs: Encoding<IntegerSource> = {
  id: 4,
  read(source) {
    const section = source.nextSection();
    return {
      read(window, from) {
        const out = window.allocate(8 * (window.to - from));
        window.kernels.readRuns(window.section(section), window.rows, from, window.to, out);
        return out;
      },
      probe: () => ({ kind: 'runs', section }),
      describe: () => 'runs',
    };
  },
};

export function planRuns(planning: Planning, vector: IntegerVector): IntegerPlan | undefined {
  const { kernels } = planning.arena;
  const { sample } = vector;
  if (kernels.countChanges(sample.values, sample.count) > sample.count / 4) return undefined;
  const width = kernels.countFrameBits(vector.values, vector.count, planning.pageRows) / vector.count;
  const heads = kernels.countChanges(vector.values, vector.count) + Math.ceil(vector.count / planning.pageRows);
  const bits = heads * (slotBits(planning, vector) + width) + pageOverheadBits(planning, vector, 2);
  return {
    bits,
    core: vector,
    write(sink) {
      sink.header.byte(runs.id);
      sink.addSection(
        integerSection(vector, bits, (values, count, out, scratch) => kernels.writeRuns(values, count, scratch, out)),
      );
    },
  };
}
