// A page's whole vector through one of the codecs, with up to two other streams as context. Only at `best`,
// where a reader decodes whole pages.
//
// header:  | contexts: uint | each: stream: uint |          section:  | codec id: u8 | the codec's bytes |
import { decodeWithStoredCodec, encodeWithBestCodec } from '../../codecs/registry.js';
import { checkStored } from '../../errors.js';
import type { Encoding, IntegerSource } from '../reading.js';
import type { IntegerPlan, IntegerSink, Planning } from '../writing.js';

export const MAX_CONTEXTS = 2;
/** A large table judges the codec by this many rows of each segment. */
const TRIAL_ROWS = 16_384;

export const entropy: Encoding<IntegerSource> = {
  id: 14,
  read(source) {
    const { arena, presence } = source;
    const contexts = Array.from({ length: source.header.uint(MAX_CONTEXTS) }, () => source.reference());
    const section = source.nextSection();
    return {
      read(window, from) {
        checkStored(from === 0 && window.to === window.rows, 'an entropy-coded column is in a file of another level');
        const column = {
          mask: window.mask(presence, 0),
          contexts: contexts.map((context) => window.stream(context, 0)),
          values: window.allocate(8 * window.rows),
          count: window.rows,
        };
        decodeWithStoredCodec(arena, window.section(section), window.sectionLength(section), column);
        return column.values;
      },
      describe: (naming) =>
        ['entropy coding', contexts.map(naming.stream).join(' and ')].filter(Boolean).join(' given '),
    };
  },
};

function writeEntropy(planning: Planning, leaf: IntegerPlan, sink: IntegerSink): void {
  const { arena, contexts } = sink;
  const vector = leaf.core;
  const { count, mask } = vector.rows;
  const encode = (from: number, to: number): Uint8Array =>
    encodeWithBestCodec(arena, {
      values: vector.at(from),
      count: to - from,
      mask: mask && mask + from,
      contexts: contexts.map((context) => context.values + 8 * from),
    });
  const trialRows = planning.alone ? count : Math.min(count, TRIAL_ROWS);
  const trial = encode(0, trialRows);
  const bits = (8 * trial.length * count) / trialRows;
  // The leaf's price is an estimate, so in a small table a near tie goes to the codec, which seldom loses.
  if (bits > leaf.bits * (planning.alone ? 1.03 : 0.96)) {
    leaf.write(sink);
    return;
  }
  sink.header.byte(entropy.id).uint(contexts.length);
  for (const context of contexts) sink.header.uint(context.id);
  let latest = { from: 0, to: trialRows, bytes: trial };
  const coded = (from: number, to: number): Uint8Array => {
    if (latest.from !== from || latest.to !== to) latest = { from, to, bytes: encode(from, to) };
    return latest.bytes;
  };
  sink.addSection({
    bits,
    capacity: (from, to) => coded(from, to).length,
    encode(from, to, out) {
      const bytes = coded(from, to);
      arena.heap.u8.set(bytes, out);
      return out + bytes.length;
    },
  });
}

/** Stores what `leaf` would by a codec instead, if a trial shows that to be smaller. */
export function planEntropy(planning: Planning, leaf: IntegerPlan): IntegerPlan {
  return { ...leaf, write: (sink) => writeEntropy(planning, leaf, sink) };
}
