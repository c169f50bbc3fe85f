import type { Arena } from '../../../kernels/arena.js';
import type { Address } from '../../../kernels/heap.js';
import { lexiconOfTable } from './lexicon.js';
import type { TokenTable } from './table.js';

export interface TokenizedStrings {
  /** u16[total] */
  readonly codes: Address;
  readonly total: number;
  /** i64[count]: the number of codes in each string. */
  readonly counts: Address;
}

/** Takes the longest token at each step. The table must have been trained on every byte value in the strings. */
export function tokenize(arena: Arena, table: TokenTable, spans: Address, count: number): TokenizedStrings {
  const { kernels } = arena;
  const codes = arena.allocate(kernels.totalLength(spans, count) * 2);
  const counts = arena.allocate(count * 8);
  const total = arena.scoped((scratch) =>
    kernels.tokenizeStrings(lexiconOfTable(scratch, table), spans, count, codes, counts),
  );
  if (total < 0) throw new RangeError('a string has a byte that the token table was not trained on');
  return { codes, total, counts };
}
