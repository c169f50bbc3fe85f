import type { Arena } from '../../../kernels/arena.js';
import type { Address } from '../../../kernels/heap.js';
import { allocateTokenTable, MAX_TOKEN_WIDTH, type TokenTable, widthForTokens } from './table.js';

export interface Candidate {
  readonly table: TokenTable;
  /** The estimated size of the stored table. */
  readonly tableBits: number;
  /** The estimated size of the codes and the table together. */
  readonly bits: number;
}

/**
 * Prunes a lexicon to each code width in turn, from the widest, and returns the cheapest table on the way.
 * Its uses were counted on a sample that is `scale` times smaller than the data.
 */
export function narrowToCheapest(arena: Arena, lexicon: Address, alphabetSize: number, scale: number): Candidate {
  const { kernels } = arena;
  const size = () => kernels.lexiconSize(lexicon);
  const grades = arena.allocate(size() * 2);

  const pruneToWidth = (width: number): Candidate => {
    do kernels.pruneLexicon(lexicon, 2 ** width, scale * width, grades);
    while (size() > 2 ** width);
    const table = allocateTokenTable(arena, size());
    kernels.copyLexiconToTable(lexicon, table.address, table.width);
    const bits = kernels.lexiconCostBits(lexicon, scale * table.width);
    return { table, tableBits: kernels.lexiconCostBits(lexicon, 0), bits };
  };

  let latest = pruneToWidth(Math.min(widthForTokens(size()), MAX_TOKEN_WIDTH));
  let best = latest;
  // Cost can have several dips: digits, for one, pack well at 4, 7 and 10 bits.
  while (latest.table.width > widthForTokens(alphabetSize)) {
    latest = pruneToWidth(latest.table.width - 1);
    if (latest.bits <= best.bits) best = latest;
  }
  return best;
}
