import type { Arena } from '../../../kernels/arena.js';
import type { Address } from '../../../kernels/heap.js';
import type { TokenTable } from './table.js';

/** Sparse tries are fast, since each collision is a mispredicted branch. */
const SLOTS_PER_TOKEN = 16;
const MIN_SLOTS = 2 ** 10;
/** Training fills a trie more tightly than that, to stay in the cache. */
const MAX_TRAINING_SLOTS = 2 ** 17;

function slotsFor(tokens: number): number {
  return 2 ** (32 - Math.clz32(Math.max(tokens * SLOTS_PER_TOKEN, MIN_SLOTS) - 1));
}

function emptyLexicon(arena: Arena, capacity: number, slots: number): Address {
  const lexicon = arena.allocate(arena.kernels.lexiconBytes(capacity, slots));
  arena.kernels.startLexicon(lexicon, capacity, slots);
  return lexicon;
}

/** An empty, searchable set of at most `capacity` tokens. One that is crowded may turn a long token away. */
export function createLexicon(arena: Arena, capacity: number): Address {
  return emptyLexicon(arena, capacity, Math.min(slotsFor(capacity), MAX_TRAINING_SLOTS));
}

/** A lexicon for matching a table's tokens, not for adding or pruning. */
export function lexiconOfTable(arena: Arena, table: TokenTable): Address {
  const lexicon = emptyLexicon(arena, table.size, slotsFor(table.size));
  arena.kernels.indexTokenTable(lexicon, table.address, table.width, table.size);
  return lexicon;
}
