import type { ByteReader } from '../../../bytes/reader.js';
import type { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import { Arena } from '../../../kernels/arena.js';
import type { Address, Heap } from '../../../kernels/heap.js';

export const MAX_TOKEN_WIDTH = 14;
export const MAX_TOKEN_LENGTH = 16;

/** Tokens of 1 to 16 bytes. A string is a sequence of codes of one width, each the number of a token. */
export interface TokenTable {
  readonly heap: Heap;
  /** The tokens, laid out for `expandTokens`. */
  readonly address: Address;
  /** Bits per code. */
  readonly width: number;
  /** The number of tokens. */
  readonly size: number;
}

export function widthForTokens(size: number): number {
  return size <= 2 ? 1 : 32 - Math.clz32(size - 1);
}

/** Room for `size` tokens, all still empty. */
export function allocateTokenTable(arena: Arena, size: number): TokenTable {
  const width = widthForTokens(size);
  return { heap: arena.heap, address: arena.zeroed((MAX_TOKEN_LENGTH + 1) << width), width, size };
}

/** The same tokens in byte order, which is the order that stores smallest. */
export function sortedTokenTable(arena: Arena, table: TokenTable): TokenTable {
  const sorted = allocateTokenTable(arena, table.size);
  arena.scoped((scratch) => {
    const order = scratch.allocate(table.size * 4);
    arena.kernels.sortTokenTable(table.address, table.width, table.size, order, sorted.address);
  });
  return sorted;
}

// heads   blob, a byte a token: (bytes shared with the token before) << 4 | (bytes that follow - 1)
// tails   blob: the bytes that follow, for each token in turn
//
// The code width is the fewest bits that number the tokens, and at least 1.
export function writeTokenTable(writer: ByteWriter, { heap, address, width, size }: TokenTable): void {
  new Arena(heap).scoped((scratch) => {
    const heads = scratch.allocate(size);
    const tails = scratch.allocate(size * MAX_TOKEN_LENGTH);
    const tailBytes = heap.kernels.foldTokenTable(address, width, size, heads, tails);
    writer.blob(heap.view(heads, size)).blob(heap.view(tails, tailBytes));
  });
}

/** `reader` must not read from the arena's heap. */
export function readTokenTable(reader: ByteReader, arena: Arena): TokenTable {
  const heads = reader.raw(reader.uint(2 ** MAX_TOKEN_WIDTH));
  const tails = reader.blob();
  const table = allocateTokenTable(arena, heads.length);
  const { address, width, size } = table;
  const agree = arena.scoped((scratch) =>
    arena.kernels.unfoldTokenTable(address, width, size, scratch.copyIn(heads), scratch.copyIn(tails), tails.length),
  );
  checkStored(agree === 1, 'the lengths in a token table do not add up');
  return table;
}
