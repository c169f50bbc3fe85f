// Each string as codes of one width into a table of words, prefixes and suffixes, pairs, or trained symbols.
//
// header:  | strategy: u8 | token table |

import type { Encoding, TextSource } from '../reading.js';
import { Stream } from '../stream.js';
import type { Planning } from '../writing.js';
import { readSequence, sequenceSection } from './sequence.js';
import {
  readTokenTable,
  TOKEN_STRATEGIES,
  type TokenStrategy,
  tokenize,
  trainTokenTable,
  writeTokenTable,
} from './tokens/index.js';
import { MAX_TOKEN_LENGTH } from './tokens/table.js';
import type { TextPlan, TextVector } from './vector.js';

const WORDS: Record<TokenStrategy, string> = {
  word: 'word dictionary',
  affix: 'prefix and suffix dictionary',
  pair: 'character pairs',
  symbol: 'trained symbols',
};

export const tokenized: Encoding<TextSource> = {
  id: 2,
  read(source) {
    const strategy = source.header.choice(TOKEN_STRATEGIES);
    const { address, width } = readTokenTable(source.header, source.arena);
    const locate = readSequence(source, width);
    return {
      read(window, from) {
        const { units, first, count, lengths } = locate(window, from);
        const spans = window.allocate(8 * (window.to - from));
        window.kernels.expandTokens(
          address,
          width,
          units,
          first,
          lengths,
          window.to - from,
          window.allocate(MAX_TOKEN_LENGTH * count),
          spans,
        );
        return spans;
      },
      describe: () => WORDS[strategy],
    };
  },
};

export function planTokenized(
  planning: Planning,
  { spans, rows, selector }: TextVector,
  bitsToBeat: number,
  only?: TokenStrategy,
): TextPlan | undefined {
  const { arena } = planning;
  const { table, strategy, estimatedBytes } = trainTokenTable(arena, spans, rows.count, only);
  if (8 * estimatedBytes >= bitsToBeat) return undefined;
  const { codes, counts } = tokenize(arena, table, spans, rows.count);
  const lengths = new Stream(planning, 'quantity', counts, rows, selector);
  return {
    bits: 8 * estimatedBytes + lengths.plan.bits,
    write(sink) {
      writeTokenTable(sink.header.byte(tokenized.id).byte(TOKEN_STRATEGIES.indexOf(strategy)), table);
      sink.declareStream(lengths);
      sink.addSection(
        sequenceSection(
          lengths,
          table.width,
          (_from, _to, first, count, out) =>
            out + arena.kernels.packTokenCodes(codes + 2 * first, count, table.width, out),
        ),
      );
    },
  };
}
