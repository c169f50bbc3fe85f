import { i32At, i64At, setI32, setI64 } from '../access';

const DIGIT_BITS = 8;
const DIGITS = 1 << DIGIT_BITS;
const STARTS = memory.data(DIGITS * 4);

function digitOf(key: i64, shift: i32): i32 {
  return i32((u64(key ^ i64.MIN_VALUE) >> u64(shift)) & u64(DIGITS - 1));
}

/** Writes to `order` (i32) the places of the keys in ascending order; equal keys keep theirs. `spare` is as large. */
export function sortPlaces(keys: usize, count: i32, order: usize, spare: usize): void {
  let varying: i64 = 0;
  for (let i = 0; i < count; i++) {
    setI32(order, i, i);
    varying |= i64At(keys, i) ^ i64At(keys, 0);
  }
  let source = order;
  let target = spare;
  for (let shift = 0; shift < 64; shift += DIGIT_BITS) {
    if (((varying >>> i64(shift)) & i64(DIGITS - 1)) === 0) continue;
    memory.fill(STARTS, 0, DIGITS * 4);
    for (let i = 0; i < count; i++) {
      const digit = digitOf(i64At(keys, i), shift);
      setI32(STARTS, digit, i32At(STARTS, digit) + 1);
    }
    for (let digit = 0, start = 0; digit < DIGITS; digit++) {
      const size = i32At(STARTS, digit);
      setI32(STARTS, digit, start);
      start += size;
    }
    for (let i = 0; i < count; i++) {
      const place = i32At(source, i);
      const digit = digitOf(i64At(keys, place), shift);
      const at = i32At(STARTS, digit);
      setI32(STARTS, digit, at + 1);
      setI32(target, at, place);
    }
    const sorted = target;
    target = source;
    source = sorted;
  }
  if (source !== order) memory.copy(order, source, usize(count) << 2);
}

/** `out[i] = values[order[i]]`, and `ranks[order[i]] = i` as i32. */
export function applyOrder(values: usize, order: usize, count: i32, out: usize, ranks: usize): void {
  for (let i = 0; i < count; i++) {
    setI64(out, i, i64At(values, i32At(order, i)));
    setI32(ranks, i32At(order, i), i);
  }
}
