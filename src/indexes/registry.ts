import type { IndexKindName } from '../index-types.js';
import type { IndexKind } from './kind.js';

/** A kind is loaded only for a file that has it. */
const KINDS: Record<IndexKindName, () => Promise<IndexKind>> = {
  btree: async () => (await import('./btree/index.js')).btree,
  rtree: async () => (await import('./rtree/index.js')).rtree,
  bitmap: async () => (await import('./bitmap/index.js')).bitmap,
  bitsliced: async () => (await import('./bitsliced/index.js')).bitsliced,
  projection: async () => (await import('./projection/index.js')).projection,
  join: async () => (await import('./join/index.js')).join,
  'bitmap-join': async () => (await import('./bitmap-join/index.js')).bitmapJoin,
  groupset: async () => (await import('./groupset/index.js')).groupset,
};

export function loadKind(name: IndexKindName): Promise<IndexKind> {
  return KINDS[name]();
}
