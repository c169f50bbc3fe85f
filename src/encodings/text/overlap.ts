// Text that equals another column's, or starts or ends as it does: see kernels/assembly/strings/overlap.ts.
// Streams: heads, then tails.
//
// header:  | the other column: uint | text encoding of the middles |

import type { Encoding, TextSource } from '../reading.js';
import { Stream } from '../stream.js';
import { sampleBlocks, sampleSize } from '../vector.js';
import type { Planning } from '../writing.js';
import type { TextPlan, TextPlanner, TextVector } from './vector.js';

export const overlap: Encoding<TextSource> = {
  id: 4,
  read(source) {
    const other = source.header.uint();
    const heads = source.declareStream(source.presence);
    const tails = source.declareStream(source.presence);
    const middles = source.child(source.presence);
    return {
      read(window, from) {
        const { kernels } = window;
        const count = window.to - from;
        const spans = middles.read(window, from);
        const others = window.text(other, from);
        const out = window.allocate(kernels.totalLength(spans, count) + kernels.totalLength(others, count));
        kernels.joinOverlap(spans, others, count, window.stream(heads, from), window.stream(tails, from), out);
        return spans;
      },
      describe: (naming) => `shares text with ${naming.column(other)}, the rest in ${middles.describe(naming)}`,
    };
  },
};

export interface TextColumn {
  column: number;
  text: TextVector;
}

/** The column that leaves the least of `text` to store, if any leaves much less. */
export function findOverlap(
  planning: Planning,
  text: TextVector,
  others: readonly TextColumn[],
): TextColumn | undefined {
  return planning.arena.scoped((scratch) => {
    const { count } = text.rows;
    const size = sampleSize(count);
    const sample = sampleBlocks(scratch, text.spans, count, 8);
    const out = scratch.allocate(8 * size);
    let best: TextColumn | undefined;
    let fewest = 0.7 * scratch.kernels.totalLength(sample, size);
    for (const other of others) {
      const left = scratch.kernels.splitOverlap(
        sample,
        sampleBlocks(scratch, other.text.spans, count, 8),
        size,
        out,
        out,
        out,
      );
      if (left < fewest) [best, fewest] = [other, left];
    }
    return best;
  });
}

export function planOverlap(
  planning: Planning,
  text: TextVector,
  other: TextColumn,
  planMiddles: TextPlanner,
): TextPlan {
  const { arena } = planning;
  const { rows, selector } = text;
  const [headValues, tailValues, spans] = [0, 1, 2].map(() => arena.allocate(8 * rows.count));
  arena.kernels.splitOverlap(text.spans, other.text.spans, rows.count, headValues, tailValues, spans);
  const streams = [headValues, tailValues].map((values) => new Stream(planning, 'code', values, rows, selector));
  const middles = planMiddles(planning, { spans, rows, selector });
  return {
    bits: streams.reduce((sum, stream) => sum + stream.plan.bits, middles.bits + 64),
    request: middles.request,
    write(sink) {
      sink.header.byte(overlap.id).uint(other.column);
      for (const stream of streams) sink.declareStream(stream);
      middles.write(sink);
    },
  };
}
