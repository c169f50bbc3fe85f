import { ByteReader } from '../../bytes/reader.js';
import { ByteWriter } from '../../bytes/writer.js';
import type { Arena } from '../../kernels/arena.js';
import { type Codec, type CodecColumn, defineCodec } from '../codec.js';

/** Compresses values of `width` bytes each. Neither argument is a view of the heap. */
export interface ByteCoder {
  encode(plain: Uint8Array, width: number, arena: Arena): Uint8Array;
  /** Returns exactly `length` bytes, or throws. */
  decode(coded: Uint8Array, length: number, width: number, arena: Arena): Uint8Array;
}

/** The least value of a column that has no mask, and the distance from it to the greatest. */
export function boundsOf(arena: Arena, { values, count }: CodecColumn): { least: bigint; span: bigint } {
  const bounds = arena.allocate(16);
  arena.kernels.surveyBounds(values, count, bounds);
  const { i64 } = arena.heap;
  return { least: i64[bounds / 8], span: BigInt.asUintN(64, i64[bounds / 8 + 1]) };
}

function widthOf(span: bigint): number {
  return Math.ceil(BigInt.asUintN(64, span).toString(16).length / 2);
}

/**
 * Applies a byte coder to a column's offsets from its least value, or to their successive differences.
 *
 *   | least: signed varint | greatest - least: signed varint, wrapping | the coder's bytes |
 */
export function overOffsets(name: string, coder: ByteCoder, { differences = false } = {}): Codec {
  return defineCodec({
    name,

    encode(arena, column) {
      const { least, span } = boundsOf(arena, column);
      const width = widthOf(span);
      const plain = arena.allocate(column.count * width);
      arena.kernels.packOffsets(column.values, column.count, least, span, width, differences, plain);
      const coded = coder.encode(arena.heap.copyOut(plain, column.count * width), width, arena);
      return new ByteWriter().int64(least).int64(BigInt.asIntN(64, span)).raw(coded).finish();
    },

    decode(arena, bytes, length, { values, count }) {
      const reader = new ByteReader(arena.heap.copyOut(bytes, length));
      const least = reader.int64();
      const span = reader.int64();
      const width = widthOf(span);
      const plain = arena.copyIn(coder.decode(reader.raw(reader.remaining), count * width, width, arena));
      arena.kernels.unpackOffsets(plain, count, least, span, width, differences, values);
    },
  });
}
