// Typed access to the vectors that the host passes by address.

export function i64At(vector: usize, index: i32): i64 {
  return load<i64>(vector + (usize(index) << 3));
}

export function setI64(vector: usize, index: i32, value: i64): void {
  store<i64>(vector + (usize(index) << 3), value);
}

export function i32At(vector: usize, index: i32): i32 {
  return load<i32>(vector + (usize(index) << 2));
}

export function setI32(vector: usize, index: i32, value: i32): void {
  store<i32>(vector + (usize(index) << 2), value);
}

/** A span is an address and a length, a u32 each. Address 0 means that there is no cell. */
export function spanStart(spans: usize, index: i32): usize {
  return load<u32>(spans + (usize(index) << 3));
}

export function spanLength(spans: usize, index: i32): usize {
  return load<u32>(spans + (usize(index) << 3), 4);
}

export function setSpan(spans: usize, index: i32, start: usize, length: usize): void {
  store<u64>(spans + (usize(index) << 3), u64(start) | (u64(length) << 32));
}

/** A mask holds a byte for each row, 1 where it has a value. Address 0 stands for all ones. */
export function isPresent(mask: usize, index: i32): bool {
  return mask === 0 || load<u8>(mask + usize(index)) !== 0;
}

export function bitLength(value: u64): i32 {
  return 64 - i32(clz(value));
}

export function zigzag(value: i64): u64 {
  return u64((value << 1) ^ (value >> 63));
}

/** Copies whole vectors, so it may write up to 16 bytes past the end that it returns. */
export function copyBytes(out: usize, from: usize, length: usize): usize {
  v128.store(out, v128.load(from));
  for (let done: usize = 16; done < length; done += 16) v128.store(out + done, v128.load(from + done));
  return out + length;
}

export function sameBytes(left: usize, right: usize, length: usize): bool {
  let done: usize = 0;
  while (true) {
    const equal = ctz(~i8x16.bitmask(i8x16.eq(v128.load(left + done), v128.load(right + done))));
    done += usize(equal);
    if (done >= length || equal < 16) break;
  }
  return done >= length;
}
