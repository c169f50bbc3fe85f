// Outliers are listed apart, with their slots: see kernels/assembly/integers/marks.ts.
// `patched` frames the other rows. In `sparse` they all hold one value, which is in the header as an int64.
import type { Address } from '../../kernels/heap.js';
import type { Encoding, IntegerSource, VectorReader } from '../reading.js';
import type { IntegerVector } from '../vector.js';
import type { IntegerPlan, Planning } from '../writing.js';
import { integerSection, pageOverheadBits, slotBits, widthOf } from './leaf.js';

function patchReader(section: number, common: Address, words: string): VectorReader {
  return {
    read(window, from) {
      const out = window.allocate(8 * (window.to - from));
      window.kernels.readPatched(window.section(section), window.rows, from, window.to, common, out);
      return out;
    },
    probe: () => ({ kind: 'patched', section, table: common }),
    describe: () => words,
  };
}

export const patched: Encoding<IntegerSource> = {
  id: 2,
  read: (source) => patchReader(source.nextSection(), 0, 'patched frames'),
};

export const sparse: Encoding<IntegerSource> = {
  id: 3,
  read(source) {
    const common = source.arena.copyIn(BigInt64Array.of(source.header.int64()));
    return patchReader(source.nextSection(), common, 'sparse');
  },
};

function planPatches(planning: Planning, vector: IntegerVector, low: bigint, high: bigint): IntegerPlan {
  const { kernels } = planning.arena;
  // A sample misses rare outliers, and those are what sparse vectors are priced by.
  const counted = low === high ? vector : vector.sample;
  const outliers = (kernels.countOutside(counted.values, counted.count, low, high) * vector.count) / counted.count;
  const { range } = low === high ? vector : vector.sample;
  const outlierWidth = widthOf(range.low, range.high - (low === high && high === range.high ? 1n : 0n));
  const pagesWithOutliers = Math.min(outliers, Math.ceil(vector.count / planning.pageRows));
  const bits =
    vector.count * widthOf(low, high) +
    outliers * (slotBits(planning, vector) + outlierWidth) +
    pagesWithOutliers * 32 +
    pageOverheadBits(planning, vector, low === high ? 0.25 : 1.25);
  return {
    bits,
    core: vector,
    write(sink) {
      if (low === high) sink.header.byte(sparse.id).int64(low);
      else sink.header.byte(patched.id);
      sink.addSection(
        integerSection(vector, bits, (values, count, out, scratch) =>
          kernels.writePatched(values, count, low, high, scratch, out),
        ),
      );
    },
  };
}

export function planSparse(planning: Planning, vector: IntegerVector): IntegerPlan | undefined {
  const { quantiles } = vector;
  const median = quantiles[quantiles.length >> 1];
  const share = (quantiles.lastIndexOf(median) - quantiles.indexOf(median) + 1) / quantiles.length;
  return share < 0.6 ? undefined : planPatches(planning, vector, median, median);
}

export function planPatched(planning: Planning, vector: IntegerVector): IntegerPlan | undefined {
  const { quantiles } = vector;
  if (quantiles.length < 16) return undefined;
  const { range } = vector.sample;
  const [first, last] = [quantiles[2], quantiles[quantiles.length - 3]];
  const width = widthOf(first, last);
  if (width === 0 || width + 1 >= widthOf(range.low, range.high)) return undefined;
  // The window takes the whole width, centred on the bulk where the values reach that far.
  const size = (1n << BigInt(width)) - 1n;
  const centred = first - (size - (last - first)) / 2n;
  const low = centred > range.low ? centred : range.low;
  return planPatches(planning, vector, low, low + size < range.high ? low + size : range.high);
}
