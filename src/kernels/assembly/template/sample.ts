/** The number of present rows among the eight from `row` on. */
function presentInEight(mask: usize, row: i32): i32 {
  return <i32>popcnt(load<u64>(mask + row));
}

function countPresent(mask: usize, count: i32): i32 {
  let present = 0;
  let row = 0;
  for (; row + 8 <= count; row += 8) present += presentInEight(mask, row);
  for (; row < count; row++) present += load<u8>(mask + row);
  return present;
}

/** Copies at most `wanted` spans of present rows to `out`, one from each equal stretch, and returns how many. */
export function samplePresentSpans(spans: usize, mask: usize, count: i32, wanted: i32, out: usize): i32 {
  const present = mask === 0 ? count : countPresent(mask, count);
  const taken = min(wanted, present);
  let row = 0;
  let presentBefore = 0;
  for (let i = 0; i < taken; i++) {
    const start = <i32>((<i64>i * present) / taken);
    const end = <i32>((<i64>(i + 1) * present) / taken);
    // The place within the stretch varies, or rows that take turns could hide one another.
    const rank = start + <i32>((<u64>(<u32>i * 0x9e3779b1) * <u64>(end - start)) >> 32);
    if (mask === 0) row = rank;
    else {
      for (; presentBefore + 8 <= rank; row += 8) presentBefore += presentInEight(mask, row);
      for (; presentBefore < rank || load<u8>(mask + row) === 0; row++) presentBefore += load<u8>(mask + row);
    }
    store<u64>(out + i * 8, load<u64>(spans + row * 8));
  }
  return taken;
}
