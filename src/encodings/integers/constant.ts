// header:  | value: int64 |          Pages hold nothing.
import type { Encoding, IntegerSource } from '../reading.js';
import type { IntegerVector } from '../vector.js';
import type { IntegerPlan } from '../writing.js';

export const constant: Encoding<IntegerSource> = {
  id: 0,
  read({ header, arena }) {
    const value = header.int64();
    const address = arena.copyIn(BigInt64Array.of(value));
    return {
      read(window, from) {
        const out = window.allocate(8 * (window.to - from));
        window.kernels.repeatInteger(out, window.to - from, address);
        return out;
      },
      probe: () => ({ kind: 'constant', table: address }),
      describe: () => '',
      constant: value,
    };
  },
};

export function planConstant(vector: IntegerVector): IntegerPlan {
  const value = vector.arena.heap.i64[vector.values / 8];
  return { bits: 0, core: vector, write: ({ header }) => void header.byte(constant.id).int64(value) };
}
