import { checkStored } from '../errors.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { arithmetic, arithmeticByPosition } from './bytewise/arithmetic.js';
import { huffman } from './bytewise/huffman.js';
import { lz77 } from './bytewise/lz77.js';
import { lzw } from './bytewise/lzw.js';
import { boundsOf, overOffsets } from './bytewise/offsets.js';
import { runLength } from './bytewise/run-length.js';
import { type Codec, type CodecColumn, presentRows } from './codec.js';
import { mixing } from './mixing.js';

const staticArithmetic = overOffsets('arithmetic', arithmetic);

/** Every codec, for comparison. Files hold only those in `STORED_CODECS`. */
export const ALL_CODECS: readonly Codec[] = [
  mixing,
  staticArithmetic,
  overOffsets('run-length', runLength),
  overOffsets('lz77', lz77),
  overOffsets('lzw', lzw),
  overOffsets('huffman', huffman),
  overOffsets('arithmetic-by-position', arithmeticByPosition),
  overOffsets('differences-lzw', lzw, { differences: true }),
];

/** A codec's index is its id on disk, and is permanent. */
export const STORED_CODECS: readonly Codec[] = [mixing, staticArithmetic];

/** A stored table beats learning only for a few symbols that nothing predicts. */
function mayBeatMixing(arena: Arena, column: CodecColumn): boolean {
  if (column.contexts.length > 0) return false;
  return arena.scoped((scratch) => boundsOf(scratch, presentRows(scratch, column)).span < 16n);
}

//   | codec id: byte | the codec's bytes |
export function encodeWithBestCodec(arena: Arena, column: CodecColumn): Uint8Array {
  const candidates = mayBeatMixing(arena, column) ? STORED_CODECS : [mixing];
  const bodies = candidates.map((codec) => codec.encode(arena, column));
  const best = bodies.reduce((a, b) => (b.length < a.length ? b : a));
  return Buffer.concat([Uint8Array.of(bodies.indexOf(best)), best]);
}

export function decodeWithStoredCodec(arena: Arena, bytes: Address, length: number, column: CodecColumn): void {
  checkStored(length > 0, 'a coded column is empty');
  const id = arena.heap.u8[bytes];
  checkStored(
    id < STORED_CODECS.length,
    `a column's codec is ${id}, past the last known (${STORED_CODECS.length - 1})`,
  );
  STORED_CODECS[id].decode(arena, bytes + 1, length - 1, column);
}
