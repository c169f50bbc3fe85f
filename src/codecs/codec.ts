import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';

/** One column of one page. Nothing but `values` is stored: the decoder must be given the rest again. */
export interface CodecColumn {
  /** i64[count] */
  values: Address;
  count: number;
  /** u8[count] with 1 for a present value, or the address 0 if all are. Absent values cost nothing and decode as 0. */
  mask: Address;
  /** Up to two related columns, each i64[count], the more telling first. */
  contexts: readonly Address[];
}

/** A codec leaves nothing allocated in the arena, and the bytes it returns are not a view of the heap. */
export interface Codec {
  name: string;
  encode(arena: Arena, column: CodecColumn): Uint8Array;
  /** Fills `column.values`. */
  decode(arena: Arena, bytes: Address, length: number, column: CodecColumn): void;
}

/** The column without its absent rows. */
export function presentRows(arena: Arena, column: CodecColumn): CodecColumn {
  if (column.mask === 0) return column;
  let count = 0;
  const [values, ...contexts] = [column.values, ...column.contexts].map((source) => {
    const gathered = arena.allocate(column.count * 8);
    count = arena.kernels.gatherPresentValues(source, column.mask, column.count, gathered);
    return gathered;
  });
  return { values, count, mask: 0, contexts };
}

/** Completes a codec that handles only columns with at least one row and no mask, and gives it a scratch arena. */
export function defineCodec(dense: Codec): Codec {
  return {
    name: dense.name,
    encode: (arena, column) =>
      arena.scoped((scratch) => {
        const present = presentRows(scratch, column);
        return present.count === 0 ? new Uint8Array() : dense.encode(scratch, present);
      }),
    decode: (arena, bytes, length, column) =>
      arena.scoped((scratch) => {
        const present = presentRows(scratch, column);
        if (present.count > 0) dense.decode(scratch, bytes, length, present);
        if (column.mask === 0) return;
        arena.kernels.scatterPresentValues(present.values, column.mask, column.count, column.values);
      }),
  };
}
