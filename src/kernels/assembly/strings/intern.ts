import { i32At, isPresent, sameBytes, setI32, setSpan, spanLength, spanStart } from '../access';

function hashBytes(start: usize, length: usize): u64 {
  let hash = u64(length);
  let done: usize = 0;
  for (; done + 8 <= length; done += 8) hash = rotl<u64>((hash ^ load<u64>(start + done)) * 0x9e3779b97f4a7c15, 29);
  const tail = load<u64>(start + done) & ((u64(1) << u64((length - done) << 3)) - 1);
  return (hash ^ (tail << 5)) * 0xd6e8feb86659fd93;
}

/**
 * Numbers the distinct strings in order of appearance: `indexes` (i32) for each row, 0 where absent, and a span
 * in `distinct` for each number. `slots` is a zeroed i32 table. Returns their count, or -1 past `limit`.
 */
export function numberStrings(
  spans: usize,
  mask: usize,
  rows: i32,
  limit: i32,
  slots: usize,
  slotBits: i32,
  indexes: usize,
  distinct: usize,
): i32 {
  let found = 0;
  for (let row = 0; row < rows; row++) {
    if (!isPresent(mask, row)) {
      setI32(indexes, row, 0);
      continue;
    }
    const start = spanStart(spans, row);
    const length = spanLength(spans, row);
    let slot = i32(inline.always(hashBytes(start, length)) >> u64(64 - slotBits));
    let entry = i32At(slots, slot);
    while (entry !== 0) {
      const known = entry - 1;
      if (
        spanLength(distinct, known) === length &&
        inline.always(sameBytes(spanStart(distinct, known), start, length))
      ) {
        break;
      }
      slot = (slot + 1) & ((1 << slotBits) - 1);
      entry = i32At(slots, slot);
    }
    if (entry === 0) {
      if (found === limit) return -1;
      setSpan(distinct, found++, start, length);
      setI32(slots, slot, found);
      entry = found;
    }
    setI32(indexes, row, entry - 1);
  }
  return found;
}
