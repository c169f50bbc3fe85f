import type { Arena } from '../../../kernels/arena.js';
import type { Address } from '../../../kernels/heap.js';
import type { TokenTable } from './table.js';

/** Sparse tries are fast, since each collision is a mispredicted branch, but only while they fit in the cache. */
const SLOTS_PER_TOKEN = 16;
const MIN_SLOTS = 2 ** 10;
const MAX_SLOTS = 2 ** 18;

/** An empty, searchable set of at most `capacity` tokens. One that is crowded may turn a long token away. */
export function createLexicon(arena: Arena, capacity: number): Address {
  const wanted = Math.min(Math.max(capacity * SLOTS_PER_TOKEN, MIN_SLOTS), MAX_SLOTS);
  const slots = 2 ** (32 - Math.clz32(wanted - 1));
  const lexicon = arena.allocate(arena.kernels.lexiconBytes(capacity, slots));
  arena.kernels.startLexicon(lexicon, capacity, slots);
  return lexicon;
}

export function lexiconOfTable(arena: Arena, table: TokenTable): Address {
  const lexicon = createLexicon(arena, table.size);
  arena.kernels.indexTokenTable(lexicon, table.address, table.width, table.size);
  return lexicon;
}
