/** The bit length of a number, or of its complement if negative. */
export function magnitude(number: i64): i32 {
  return 64 - i32(clz(number ^ (number >> 63)));
}

export function bitLength(number: u64): i32 {
  return 64 - i32(clz(number));
}

/** A number rounded to its sign, its magnitude and `digits` bits after the leading one. */
export function coarse(number: i64, digits: i32): i32 {
  const dropped = max(magnitude(number) - 1 - digits, 0);
  return (dropped << 8) + i32(number >> dropped);
}

export function hashPair(first: i64, second: i64): i32 {
  return i32(((first * 0x2545f4914f6cdd1d + second) * 0x5851f42d4c957f2d) >>> 32);
}

export function at(values: usize, row: i32): i64 {
  return load<i64>(values + (usize(row) << 3));
}

export function clamp<T>(number: T, least: T, most: T): T {
  return min(max(number, least), most);
}
