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

/** A kernel's optimized code takes over only between calls, so the first must not be long. */
const SLICE_ROWS = 2048;

/** Takes the longest token at each step. The table must have been trained on every byte value in the strings. */
export function tokenize(arena: Arena, table: TokenTable, spans: Address, count: number): TokenizedStrings {
  const { kernels } = arena;
  const codes = arena.allocate(kernels.totalLength(spans, count) * 2);
  const counts = arena.allocate(count * 8);
  let total = 0;
  arena.scoped((scratch) => {
    const lexicon = lexiconOfTable(scratch, table);
    for (let row = 0; row < count; row += SLICE_ROWS) {
      const rows = Math.min(SLICE_ROWS, count - row);
      const added = kernels.tokenizeStrings(lexicon, spans + 8 * row, rows, codes + 2 * total, counts + 8 * row);
      if (added < 0) throw new RangeError('a string has a byte that the token table was not trained on');
      total += added;
    }
  });
  return { codes, total, counts };
}
