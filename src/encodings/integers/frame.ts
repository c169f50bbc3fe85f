// The paper's frame of reference. Each page holds one frame: see kernels/assembly/integers/frame.ts.
import type { Encoding, IntegerSource } from '../reading.js';
import type { IntegerVector } from '../vector.js';
import type { IntegerPlan, Planning } from '../writing.js';
import { integerSection, pageOverheadBits } from './leaf.js';

export const frame: Encoding<IntegerSource> = {
  id: 1,
  read(source) {
    const section = source.nextSection();
    return {
      read(window, from) {
        const out = window.allocate(8 * (window.to - from));
        window.kernels.readFrame(window.section(section), from, window.to - from, out);
        return out;
      },
      probe: () => ({ kind: 'frame', section }),
      describe: () => 'frames',
      framing: { section, direct: true, reaching: (value) => value },
    };
  },
};

export function planFrame(planning: Planning, vector: IntegerVector): IntegerPlan {
  const { kernels } = planning.arena;
  // The vector is not constant, so some page takes a bit for each row, even if the pages measured do not.
  const offsetBits = Math.max(
    kernels.countFrameBits(vector.values, vector.count, planning.pageRows),
    Math.min(planning.pageRows, vector.count),
  );
  const bits = offsetBits + pageOverheadBits(planning, vector, 1);
  return {
    bits,
    core: vector,
    write(sink) {
      sink.header.byte(frame.id);
      sink.addSection(integerSection(vector, bits, (values, count, out) => kernels.writeFrame(values, count, out)));
    },
  };
}
