// Whole values in a dimension table, and a stream of codes into it.
//
// header:  | extents: uint | each: first entry: uint, entries: uint |

import { deflateRawSync } from 'node:zlib';
import { checkStored } from '../../errors.js';
import type { Arena } from '../../kernels/arena.js';
import type { Address } from '../../kernels/heap.js';
import { slotBitsFor } from '../distinct.js';
import type { Encoding, Extent, TextSource } from '../reading.js';
import { Stream } from '../stream.js';
import type { Planning } from '../writing.js';
import type { DimensionRequest, DistinctStrings, TextPlan, TextVector } from './vector.js';

export const MAX_TABLE_STRINGS = 1 << 20;

export const dimension: Encoding<TextSource> = {
  id: 1,
  read(source) {
    const { header, presence } = source;
    const extents = header.list(() => ({ first: header.uint(), count: header.uint() }));
    const size = extents.reduce((sum, extent) => sum + extent.count, 0);
    checkStored(size > 0 && size <= MAX_TABLE_STRINGS, 'a dimension table has an impossible size');
    const table = source.dimensionTable(extents);
    const codes = source.declareStream(presence);
    return {
      read(window, from) {
        const spans = window.allocate(8 * (window.to - from));
        table.lookUp(window.stream(codes, from), window.mask(presence, from), window.to - from, spans);
        return spans;
      },
      describe: () => `dimension table of ${size}`,
      dimension: { id: extents[0].first, size, extents, table, codes },
    };
  },
};

export function findDistinctStrings(
  arena: Arena,
  { spans, rows }: TextVector,
  limit: number,
): DistinctStrings | undefined {
  const indexes = arena.allocate(4 * rows.count);
  const distinct = arena.allocate(8 * limit);
  const slotBits = slotBitsFor(limit);
  const count = arena.scoped((scratch) =>
    arena.kernels.numberStrings(
      spans,
      rows.mask,
      rows.count,
      limit,
      scratch.zeroed(4 << slotBits),
      slotBits,
      indexes,
      distinct,
    ),
  );
  return count < 0 ? undefined : { spans: distinct, count, bytes: arena.kernels.totalLength(distinct, count), indexes };
}

const PRICED_BYTES = 64 * 1024;
/** What the compressors of pieces leave, as a share of what deflate does. */
const PIECE_SHARE = { mixing: 0.72, brotli: 0.9 };

/** Prices a table by deflating a run from its middle. */
function tableBits(planning: Planning, spans: Address, { count, bytes }: DistinctStrings, frontCoded: boolean): number {
  if (bytes + count < 256) return 6 * (bytes + count);
  return planning.arena.scoped((scratch) => {
    const size = Math.min(count, Math.ceil((count * PRICED_BYTES) / bytes));
    const run = spans + 8 * ((count - size) >> 1);
    const runBytes = scratch.kernels.totalLength(run, size) + size;
    const out = scratch.allocate(2 * runBytes);
    const length = Math.min(scratch.kernels.writePieceText(run, size, frontCoded, out) - out, 4 * PRICED_BYTES);
    const deflated = deflateRawSync(scratch.heap.view(out, length), { level: 4 }).length;
    return (
      (8 *
        deflated *
        PIECE_SHARE[planning.level === 'best' && planning.alone ? 'mixing' : 'brotli'] *
        (bytes + count)) /
      Math.min(runBytes, 4 * PRICED_BYTES)
    );
  });
}

export function planDimension(
  planning: Planning,
  { rows, selector }: TextVector,
  distinct: DistinctStrings,
  { shared, sorted }: Pick<DimensionRequest, 'shared' | 'sorted'>,
): TextPlan {
  const { arena } = planning;
  const { count } = distinct;
  let { spans } = distinct;
  const places = new Int32Array(count).map((_, index) => index);
  if (sorted) {
    const order = arena.kernels.sortStrings(spans, count, arena.allocate(4 * count), arena.allocate(4 * count));
    spans = arena.allocate(8 * count);
    arena.kernels.reorderSpans(distinct.spans, order, count, spans);
    for (let place = 0; place < count; place++) places[arena.heap.i32[order / 4 + place]] = place;
  }
  const streamOf = (codes: Int32Array): Stream => {
    const values = arena.allocate(8 * rows.count);
    arena.kernels.widenIndexes(distinct.indexes, rows.count, arena.copyIn(codes), values);
    return new Stream(planning, 'code', values, rows, selector);
  };
  let stream: Stream | undefined;
  let extents: Extent[] = [];
  let bits: number | undefined;
  return {
    // Priced only on demand: a column of few values needs no second opinion.
    get bits(): number {
      stream ??= streamOf(places);
      // Later segments are likely to reuse a shared table.
      bits ??= stream.plan.bits + tableBits(planning, spans, distinct, sorted) * (shared && !planning.alone ? 0.5 : 1);
      return bits;
    },
    distinct,
    request: {
      spans,
      count,
      shared,
      sorted,
      grant(granted, codes) {
        extents = granted;
        if (stream === undefined || codes.some((code, place) => code !== place))
          stream = streamOf(places.map((place) => codes[place]));
      },
    },
    write(sink) {
      if (stream === undefined) throw new Error('a dimension table was written before it was granted');
      sink.header.byte(dimension.id).uint(extents.length);
      for (const extent of extents) sink.header.uint(extent.first).uint(extent.count);
      sink.declareStream(stream);
    },
  };
}
