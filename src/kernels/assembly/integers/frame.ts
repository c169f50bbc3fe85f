// A frame of reference over a list of values:
//
//   | base: zigzag varint | width: u8 | each value - base, in `width` bits, padded to a byte |
import { bitLength, i64At, setI64, zigzag } from '../access';
import { bitsAt, packBits, unpackBits } from './bits';

/** The value of the last `readVarint`. */
export let varint: u64 = 0;
/** Those of the last `openFrame`. */
export let base: i64 = 0;
export let width = 0;

export function writeVarint(out: usize, value: u64): usize {
  let at = out;
  let rest = value;
  for (; rest >= 128; rest >>= 7) store<u8>(at++, u8(rest) | 128);
  store<u8>(at, u8(rest));
  return at + 1;
}

export function readVarint(from: usize): usize {
  let at = from;
  let value: u64 = 0;
  for (let shift: u64 = 0; shift < 64; shift += 7) {
    const byte = load<u8>(at++);
    value |= u64(byte & 127) << shift;
    if (byte < 128) break;
  }
  varint = value;
  return at;
}

/** Stores the least and the greatest of `count` values, at least one, at `out`. */
export function findRange(values: usize, count: i32, out: usize): void {
  let least = i64At(values, count - 1);
  let greatest = least;
  for (let i = 0; i + 1 < count; i += 2) {
    const first = i64At(values, i);
    const second = i64At(values, i + 1);
    least = min(least, min(first, second));
    greatest = max(greatest, max(first, second));
  }
  setI64(out, 0, least);
  setI64(out, 1, greatest);
}

const RANGE = memory.data(16);

export function writeFrame(values: usize, count: i32, out: usize): usize {
  if (count > 0) findRange(values, count, RANGE);
  else v128.store(RANGE, i64x2.splat(0));
  const least = i64At(RANGE, 0);
  const bits = bitLength(u64(i64At(RANGE, 1) - least));
  const at = writeVarint(out, zigzag(least));
  store<u8>(at, bits);
  return packBits(values, count, least, bits, at + 1);
}

/** Sets `base` and `width`, and returns the address of the packed bits. */
export function openFrame(frame: usize): usize {
  const at = inline.always(readVarint(frame));
  base = i64(varint >> 1) ^ -i64(varint & 1);
  width = load<u8>(at);
  if (width > 64) unreachable();
  return at + 1;
}

export function readFrame(frame: usize, first: i32, count: i32, out: usize): void {
  const packed = inline.always(openFrame(frame));
  unpackBits(packed, first, count, base, width, out);
}

export function frameValue(frame: usize, index: i32): i64 {
  const packed = inline.always(openFrame(frame));
  return base + inline.always(bitsAt(packed, u64(index) * u64(width), width));
}

/** The sum of the first `count` values. */
export function frameSum(frame: usize, count: i32): i64 {
  const packed = openFrame(frame);
  const bits = width;
  let sum = base * i64(count);
  for (let i = 0; i < count; i++) sum += inline.always(bitsAt(packed, u64(i) * u64(bits), bits));
  return sum;
}

export function frameEnd(frame: usize, count: i32): usize {
  const packed = inline.always(openFrame(frame));
  return packed + usize((u64(count) * u64(width) + 7) >> 3);
}

/** How many of a frame's `count` ascending values are below `bound`. */
export function countBelow(frame: usize, count: i32, bound: i64): i32 {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (frameValue(frame, middle) < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
