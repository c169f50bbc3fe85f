// The bytes as they are.

import type { Encoding, TextSource } from '../reading.js';
import { Stream } from '../stream.js';
import type { Planning } from '../writing.js';
import { readSequence, sequenceSection } from './sequence.js';
import type { TextPlan, TextVector } from './vector.js';

export const plain: Encoding<TextSource> = {
  id: 0,
  read(source) {
    const locate = readSequence(source, 8);
    return {
      read(window, from) {
        const { units, first, lengths } = locate(window, from);
        const spans = window.allocate(8 * (window.to - from));
        window.kernels.spansOfLengths(lengths, window.to - from, units + first, spans);
        return spans;
      },
      describe: () => 'plain text',
    };
  },
};

export function planPlain(planning: Planning, { spans, rows, selector }: TextVector): TextPlan {
  const { arena } = planning;
  const values = arena.allocate(8 * rows.count);
  arena.kernels.spanLengths(spans, rows.count, values);
  const lengths = new Stream(planning, 'quantity', values, rows, selector);
  const section = sequenceSection(lengths, 8, (from, to, _first, _count, out) =>
    arena.kernels.concatSpans(spans + 8 * from, to - from, out),
  );
  return {
    bits: section.bits + lengths.plan.bits,
    write(sink) {
      sink.header.byte(plain.id);
      sink.declareStream(lengths);
      sink.addSection(section);
    },
  };
}
