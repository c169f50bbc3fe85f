// header:  | mode: u8 | state bits: u8 | bins: uint | each bin | REPEAT only: the weight of a repeat: uint |
// bin:     | lowest value, less the end of the bin before: int64 | offset width: u8 | weight: uint |
//
// A bin ends at its lowest value plus 2^width. The weights add up to 2^(state bits).
import type { ByteReader } from '../../bytes/reader.js';
import type { ByteWriter } from '../../bytes/writer.js';
import { checkStored } from '../../errors.js';
import type { Arena } from '../../kernels/arena.js';
import type { Address } from '../../kernels/heap.js';
import type { IntegerVector } from '../vector.js';

/** What is binned: the values, their differences, or the values with a symbol for "the same as before". */
export const BIN_MODES = ['plain', 'delta', 'repeat'] as const;
export type BinMode = (typeof BIN_MODES)[number];

const MAX_STATE_BITS = 12;

/** In `repeat` mode the last symbol is the repeat. */
export interface BinTable {
  mode: BinMode;
  stateBits: number;
  lows: bigint[];
  widths: number[];
  weights: number[];
}

interface BucketMap {
  centre: bigint;
  precision: number;
  binOfBucket: Address;
}

/** Shares `total` out in proportion to the counts, at least 1 each. */
function normalize(counts: number[], total: number): number[] {
  const sum = counts.reduce((a, b) => a + b, 0) || 1;
  const weights = counts.map((count) => Math.max(1, Math.round((count * total) / sum)));
  for (let excess = weights.reduce((a, b) => a + b, 0) - total; excess !== 0; ) {
    const step = -Math.sign(excess);
    const gain = (i: number): number =>
      weights[i] + step < 1 ? -Infinity : (step * counts[i]) / (weights[i] + step / 2);
    let best = 0;
    for (let i = 1; i < weights.length; i++) if (gain(i) > gain(best)) best = i;
    weights[best] += step;
    excess += step;
  }
  return weights;
}

export function buildBinTable(
  arena: Arena,
  vector: IntegerVector,
  mode: BinMode,
): { table: BinTable; buckets: BucketMap } {
  const { heap, kernels } = arena;
  const { mask, present } = vector.rows;
  const precision = present < 1000 ? 2 : present < 16_000 ? 4 : 5;
  const binOfBucket = arena.zeroed(128 << precision);
  return arena.scoped((scratch) => {
    const asTheyAre = mode === 'plain' && mask === 0;
    const symbols = asTheyAre ? vector.values : scratch.allocate(8 * vector.count);
    const listed = asTheyAre
      ? present
      : kernels.listSymbols(vector.values, mask, vector.count, BIN_MODES.indexOf(mode), symbols);
    const centre = kernels.findCentre(symbols, listed);
    const [lowsOut, widthsOut, countsOut] = [scratch.zeroed(2048), scratch.zeroed(1024), scratch.zeroed(1024)];
    const bins = Math.max(
      1,
      kernels.chooseBins(symbols, listed, centre, precision, lowsOut, widthsOut, countsOut, binOfBucket),
    );
    const lows = [...heap.i64.subarray(lowsOut / 8, lowsOut / 8 + bins)];
    const widths = [...heap.i32.subarray(widthsOut / 4, widthsOut / 4 + bins)];
    const counts = [...heap.i32.subarray(countsOut / 4, countsOut / 4 + bins)];
    if (mode === 'repeat') {
      lows.push(0n);
      widths.push(0);
      counts.push(present - listed);
    }
    // More states follow the counts more closely, but every block starts by spelling one out.
    const wanted = Math.min(Math.ceil(Math.log2(counts.length)) + 5, Math.ceil(Math.log2(present)), 11);
    const stateBits = counts.length === 1 ? 0 : Math.max(wanted, Math.ceil(Math.log2(counts.length)) + 1);
    const weights = normalize(counts, 1 << stateBits);
    return { table: { mode, stateBits, lows, widths, weights }, buckets: { centre, precision, binOfBucket } };
  });
}

export function writeBinTable(header: ByteWriter, table: BinTable): void {
  const bins = table.weights.length - Number(table.mode === 'repeat');
  header.byte(BIN_MODES.indexOf(table.mode)).byte(table.stateBits).uint(bins);
  for (let bin = 0, end = 0n; bin < bins; bin++) {
    header
      .int64(BigInt.asIntN(64, table.lows[bin] - end))
      .byte(table.widths[bin])
      .uint(table.weights[bin]);
    end = table.lows[bin] + (1n << BigInt(table.widths[bin]));
  }
  if (table.mode === 'repeat') header.uint(table.weights[bins]);
}

export function readBinTable(header: ByteReader): BinTable {
  const table: BinTable = {
    mode: header.choice(BIN_MODES),
    stateBits: header.uint(MAX_STATE_BITS),
    lows: [],
    widths: [],
    weights: [],
  };
  const add = (low: bigint, width: number): void => {
    table.lows.push(low);
    table.widths.push(width);
    table.weights.push(header.uint(1 << MAX_STATE_BITS));
  };
  for (let bin = 0, bins = header.uint(255), end = 0n; bin < bins; bin++) {
    add(BigInt.asIntN(64, end + header.int64()), header.uint(64));
    end = table.lows[bin] + (1n << BigInt(table.widths[bin]));
  }
  if (table.mode === 'repeat') add(0n, 0);
  checkStored(table.weights.reduce((a, b) => a + b, 0) === 1 << table.stateBits, 'the weights of bins do not add up');
  return table;
}

/** Lays out the kernels' `BinModel`: for encoding if `buckets` is given, else for decoding. */
export function loadBinModel(arena: Arena, table: BinTable, buckets?: BucketMap): Address {
  const symbols = table.weights.length;
  const fields = Int32Array.of(
    BIN_MODES.indexOf(table.mode),
    table.stateBits,
    symbols,
    arena.copyIn(BigInt64Array.from(table.lows)),
    arena.copyIn(Int32Array.from(table.widths)),
    arena.copyIn(Int32Array.from(table.weights)),
    arena.allocate(4 << table.stateBits),
    buckets ? arena.allocate(arena.kernels.binRuleBytes()) : 0,
    buckets?.binOfBucket ?? 0,
    buckets?.precision ?? 0,
    0,
    0,
  );
  new BigInt64Array(fields.buffer)[5] = buckets?.centre ?? 0n;
  const model = arena.copyIn(fields);
  arena.kernels.buildBinStates(model, buckets !== undefined);
  return model;
}
