import { lengthsOf } from './table';

/** Packs u16 codes at `width` bits each, lowest bit first. Returns the number of bytes. */
export function packTokenCodes(codes: usize, total: i32, width: i32, out: usize): i32 {
  let at = out;
  let pending: u32 = 0;
  let bits = 0;
  for (let i = 0; i < total; i++) {
    pending |= (<u32>load<u16>(codes + i * 2)) << bits;
    bits += width;
    store<u32>(at, pending);
    at += bits >> 3;
    pending >>= bits & ~7;
    bits &= 7;
  }
  return <i32>(at - out) + <i32>(bits > 0);
}

/**
 * Decodes `count` strings of counts[i] codes each, from code number `firstCode` on. Returns the end of the text.
 * The caller checks that the codes lie within `packed`, and leaves 16 bytes in `out` for each.
 */
export function expandTokens(
  table: usize,
  width: i32,
  packed: usize,
  firstCode: i32,
  counts: usize,
  count: i32,
  out: usize,
  outSpans: usize,
): usize {
  const lengths = lengthsOf(table, width);
  const codeMask: u32 = (1 << width) - 1;
  let bit = <u64>firstCode * <u64>width;
  let at = out;
  for (let i = 0; i < count; i++) {
    const start = at;
    for (let left = load<i32>(counts + i * 8); left > 0; left--) {
      const code = (load<u32>(packed + <usize>(bit >> 3)) >> (<u32>bit & 7)) & codeMask;
      v128.store(at, v128.load(table + code * 16));
      at += load<u8>(lengths + code);
      bit += <u64>width;
    }
    store<u32>(outSpans + i * 8, start);
    store<u32>(outSpans + i * 8, at - start, 4);
  }
  return at;
}
