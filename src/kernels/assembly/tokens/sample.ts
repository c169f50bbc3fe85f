// What training needs to know about the whole input, and the samples that stand in for it otherwise.
import { firstBytes } from './table';

/** Long strings are sampled in pieces, so that one of them cannot crowd out the rest. */
const PIECE = 256;

// One bit a byte value: row (byte & 15) of the half that its top bit picks, bit (byte >> 4) & 7.
const SEEN = memory.data(32, 16);

function unseenLanes(bytes: v128): v128 {
  const row = v128.and(bytes, i8x16.splat(-113)); // 0x8f: a swizzle gives 0 where the top bit is set
  const rows = v128.or(
    i8x16.swizzle(v128.load(SEEN), row),
    i8x16.swizzle(v128.load(SEEN, 16), v128.xor(row, i8x16.splat(-128))),
  );
  const bits = i8x16.swizzle(i64x2.splat(0x8040201008040201), i8x16.shr_u(bytes, 4));
  return i8x16.eq(v128.and(rows, bits), i8x16.splat(0));
}

/** Lists the distinct bytes of the strings in `out`, and returns how many there are. */
export function listDistinctBytes(spans: usize, count: i32, out: usize): i32 {
  memory.fill(SEEN, 0, 32);
  let found = 0;
  for (let i = 0; i < count; i++) {
    let at = load<usize>(spans + i * 8);
    for (let left = load<i32>(spans + i * 8, 4); left > 0; ) {
      const inString = inline.always(firstBytes(min(left, 16)));
      const unseen = i8x16.bitmask(v128.and(inline.always(unseenLanes(v128.load(at))), inString));
      if (unseen === 0) {
        at += 16;
        left -= 16;
        continue;
      }
      const byte = <u32>load<u8>(at + ctz(unseen));
      const row = SEEN + (byte >> 7) * 16 + (byte & 15);
      store<u8>(row, <u32>load<u8>(row) | (1 << ((byte >> 4) & 7)));
      store<u8>(out + found++, byte);
    }
  }
  return found;
}

/** The longest list that `drawTextSample` can give. */
export function mostSamplePieces(count: i32, room: i32): i32 {
  return min(room, count + room / PIECE);
}

function nextRandom(state: u64): u64 {
  return state * 6364136223846793005 + 1442695040888963407;
}

/**
 * Copies about `share` of the strings to `text`, at most `room` bytes, and lists them in `outSpans` in a shuffled
 * order, so that any stretch of the list is a fair sample too. Returns the length of the list.
 */
export function drawTextSample(
  spans: usize,
  count: i32,
  share: f64,
  seed: i32,
  text: usize,
  room: i32,
  outSpans: usize,
): i32 {
  const threshold = <u64>(share * 4294967296.0);
  let random = nextRandom(<u64>seed);
  let used = 0;
  let drawn = 0;
  for (let i = 0; i < count; i++) {
    const length = load<i32>(spans + i * 8, 4);
    for (let offset = 0; offset < length; offset += PIECE) {
      random = nextRandom(random);
      if (random >> 32 >= threshold) continue;
      const piece = min(length - offset, PIECE);
      if (used + piece > room) return drawn;
      const source = load<usize>(spans + i * 8) + offset;
      for (let k = 0; k < piece; k += 16) v128.store(text + used + k, v128.load(source + k));

      random = nextRandom(random);
      const place = outSpans + <usize>(((random >> 32) * <u64>(drawn + 1)) >> 32) * 8;
      store<u64>(outSpans + drawn++ * 8, load<u64>(place));
      store<u32>(place, text + used);
      store<u32>(place, piece, 4);
      used += piece;
    }
  }
  return drawn;
}
