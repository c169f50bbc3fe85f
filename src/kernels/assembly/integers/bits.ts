// Bit packing: value i takes bits i*width to (i+1)*width of the stream, lowest bit first.
// WebAssembly shifts all lanes alike, so both kernels pair values that start at the same bit of a word.
import { i64At, setI64 } from '../access';

export function lowBits(width: i32): u64 {
  return width >= 64 ? u64.MAX_VALUE : (u64(1) << u64(width)) - 1;
}

export function bitsAt(packed: usize, position: u64, width: i32): u64 {
  const at = packed + usize(position >> 3);
  const shift = position & 7;
  let word = load<u64>(at) >> shift;
  if (width > 56) word |= (u64(load<u8>(at, 8)) << 1) << (63 - shift);
  return word & lowBits(width);
}

function loadPair(first: usize, second: usize): v128 {
  return v128.load_lane<u64>(second, v128.load_zero<u64>(first), 1);
}

/** Packs `values[i] - base`, which must fit `width` bits, and returns the end. */
export function packBits(values: usize, count: i32, base: i64, width: i32, out: usize): usize {
  if (width === 0) return out;
  // One lane packs the first half and the other the second; 64 values always fill whole words.
  const half = (count >> 7) << 6;
  const halfBytes = usize(half >> 3) * usize(width);
  const bases = i64x2.splat(base);
  let words = i64x2.splat(0);
  let used = 0;
  let at = out;
  for (let i = 0; i < half; i++) {
    const pair = i64x2.sub(loadPair(values + (usize(i) << 3), values + (usize(i + half) << 3)), bases);
    words = v128.or(words, i64x2.shl(pair, used));
    used += width;
    if (used >= 64) {
      v128.store_lane<u64>(at, words, 0);
      v128.store_lane<u64>(at + halfBytes, words, 1);
      at += 8;
      used -= 64;
      words = i64x2.shr_u(i64x2.shr_u(pair, 1), width - used - 1);
    }
  }
  at += halfBytes;
  let word: u64 = 0;
  for (let i = 2 * half; i < count; i++) {
    const offset = u64(i64At(values, i) - base);
    word |= offset << u64(used);
    used += width;
    if (used >= 64) {
      store<u64>(at, word);
      at += 8;
      used -= 64;
      word = (offset >> 1) >> u64(width - used - 1);
    }
  }
  store<u64>(at, word);
  return at + usize((used + 7) >> 3);
}

/** The two values that start `position` bits into a group of eight and into the next group. */
function unpackPair(group: usize, position: i32, width: i32): v128 {
  const at = group + usize(position >> 3);
  const shift = position & 7;
  const low = i64x2.shr_u(loadPair(at, at + usize(width)), shift);
  if (width <= 56) return low;
  return v128.or(low, i64x2.shl(i64x2.shl(loadPair(at + 8, at + 8 + usize(width)), 1), 63 - shift));
}

/** A value this wide lies in four bytes, wherever it starts. */
const MAX_NARROW_WIDTH = 25;
/** By width, for each half of a group of eight: the bytes of its four values, and what moves each to its lane's top. */
const LANES = memory.data((MAX_NARROW_WIDTH + 1) * 64, 16);

function lanesOf(width: i32): usize {
  const lanes = LANES + (usize(width) << 6);
  for (let value = load<u32>(lanes) === 0 ? 0 : 8; value < 8; value++) {
    const position = value * width - (value < 4 ? 0 : (4 * width) & ~7);
    const lane = lanes + usize(32 * (value >> 2) + 4 * (value & 3));
    store<u32>(lane, 0x03020100 + 0x01010101 * (position >> 3));
    store<u32>(lane, 1 << (32 - width - (position & 7)), 16);
  }
  return lanes;
}

function storeFour(out: usize, offsets: v128, bases: v128): void {
  v128.store(out, i64x2.add(i64x2.extend_low_i32x4_u(offsets), bases));
  v128.store(out, i64x2.add(i64x2.extend_high_i32x4_u(offsets), bases), 16);
}

/** Unpacks whole groups of eight, of a width from 1 to MAX_NARROW_WIDTH. */
function unpackNarrow(packed: usize, groups: i32, bases: v128, width: i32, out: usize): void {
  const lanes = lanesOf(width);
  const lowBytes = v128.load(lanes);
  const lowFactors = v128.load(lanes, 16);
  const highBytes = v128.load(lanes, 32);
  const highFactors = v128.load(lanes, 48);
  const end = out + (usize(groups) << 6);
  for (let group = packed, at = out; at < end; group += usize(width), at += 64) {
    const low = i32x4.mul(i8x16.swizzle(v128.load(group), lowBytes), lowFactors);
    const high = i32x4.mul(i8x16.swizzle(v128.load(group + usize(width >> 1)), highBytes), highFactors);
    inline.always(storeFour(at, i32x4.shr_u(low, 32 - width), bases));
    inline.always(storeFour(at + 32, i32x4.shr_u(high, 32 - width), bases));
  }
}

/** Unpacks `count` values from number `first` on, and adds `base` to each. */
export function unpackBits(packed: usize, first: i32, count: i32, base: i64, width: i32, out: usize): void {
  const bases = i64x2.splat(base);
  const mask = i64x2.splat(lowBits(width));
  let i = 0;
  while (i < count) {
    if (((first + i) & 7) !== 0 || count - i < 16) {
      setI64(out, i, base + inline.always(bitsAt(packed, u64(first + i) * u64(width), width)));
      i++;
      continue;
    }
    const group = packed + usize((first + i) >> 3) * usize(width);
    if (width > 0 && width <= MAX_NARROW_WIDTH) {
      unpackNarrow(group, (count - i) >> 3, bases, width, out + (usize(i) << 3));
      i += (count - i) & ~7;
      continue;
    }
    for (let j = 0; j < 8; j += 2) {
      const even = i64x2.add(v128.and(inline.always(unpackPair(group, j * width, width)), mask), bases);
      const odd = i64x2.add(v128.and(inline.always(unpackPair(group, (j + 1) * width, width)), mask), bases);
      const at = out + (usize(i + j) << 3);
      v128.store(at, v128.shuffle<i64>(even, odd, 0, 2));
      v128.store(at, v128.shuffle<i64>(even, odd, 1, 3), 64);
    }
    i += 16;
  }
}
