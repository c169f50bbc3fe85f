import { bitLength } from '../access';

export const ZERO = 48;
export const MINUS = 45;
export const PLUS = 43;

// biome-ignore format: a table
const POWERS = memory.data<u64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000,
  1000000000000, 10000000000000, 100000000000000, 1000000000000000, 10000000000000000, 100000000000000000,
  1000000000000000000, 10000000000000000000,
]);

export function powerOfTen(exponent: i32): u64 {
  return load<u64>(POWERS + (usize(exponent) << 3));
}

/** 0 has no digits. */
export function digitCount(value: u64): i32 {
  const guess = (bitLength(value) * 1233) >> 12;
  return guess + i32(value >= powerOfTen(guess));
}

/** The eight digits of a value below 10^8 as characters, the first in the lowest byte. */
export function eightDigits(value: u64): u64 {
  const high = (value * 109951163) >> 40;
  const fours = high | ((value - high * 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x7f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8) | 0x3030303030303030;
}

function writeManyDigits(value: u64, count: i32, out: usize): void {
  const high = value / 100000000;
  const end = writeDigits(high, count - 8, out);
  store<u64>(end, eightDigits(value - high * 100000000));
}

/** Writes exactly `count` digits of a value that has no more, and may touch 8 bytes after them. */
export function writeDigits(value: u64, count: i32, out: usize): usize {
  if (count > 8) writeManyDigits(value, count, out);
  else store<u64>(out, inline.always(eightDigits(value)) >> u64(64 - 8 * count));
  return out + usize(count);
}

/** Writes the point and a fraction of `scale` digits, without the trailing zeros past `minPlaces`. */
export function writeFraction(fraction: u64, scale: i32, minPlaces: i32, point: u8, out: usize): usize {
  store<u8>(out, point);
  inline.always(writeDigits(fraction, scale, out + 1));
  let places = scale;
  while (places > minPlaces && load<u8>(out + usize(places)) === ZERO) places--;
  while (places < minPlaces) store<u8>(out + usize(++places), ZERO);
  return places === 0 ? out : out + 1 + usize(places);
}
