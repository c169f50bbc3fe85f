// One range coder for both directions, so that a model is written once. Each `code` function takes the symbol to
// write, which decoding ignores, and returns the symbol written or read.

const MIN_RANGE: u32 = 1 << 24;

export let decoding = false;
let stream: usize = 0;
let capacity: usize = 0;
let position: usize = 0;
let range: u32 = 0;
/** Encoding: the start of the range, with a pending carry in bit 32. */
let low: u64 = 0;
/** Decoding: how far the stream's value lies above the start of the range. */
let offset: u32 = 0;

export function startRangeEncoder(out: usize, outCapacity: usize): void {
  decoding = false;
  stream = out;
  capacity = outCapacity;
  position = 0;
  range = u32.MAX_VALUE;
  low = 0;
}

export function startRangeDecoder(bytes: usize, length: usize): void {
  startRangeEncoder(bytes, length);
  decoding = true;
  for (let i = 0; i < 4; i++) readByte();
}

/** Returns the stream's length. If that is above the capacity, the stream is void and needs that much room. */
export function finishRangeEncoder(): usize {
  // The decoder reads zeros past the end, so the roundest number in the range is the shortest.
  low = (low + MIN_RANGE - 1) & ~u64(MIN_RANGE - 1);
  writeByte();
  if (position > capacity) return position;
  while (position > 0 && load<u8>(stream + position - 1) === 0) position--;
  return position;
}

function readByte(): void {
  offset = (offset << 8) | (position < capacity ? u32(load<u8>(stream + position)) : 0);
  position++;
}

function writeByte(): void {
  if (position < capacity) {
    let carry = u32(low >> 32);
    for (let at = stream + position; carry !== 0 && at > stream; carry >>= 8) {
      carry += load<u8>(--at);
      store<u8>(at, carry);
    }
    store<u8>(stream + position, u32(low >> 24));
  }
  position++;
  low = u64(u32(low) << 8);
}

function refill(): void {
  for (; range < MIN_RANGE; range <<= 8) {
    if (decoding) readByte();
    else writeByte();
  }
}

/** `chance` is that of a 1, in 65536ths, from 1 to 65535. */
export function codeBit(bit: i32, chance: u32): i32 {
  const bound = u32((u64(range) * chance) >> 16);
  const coded = decoding ? i32(offset < bound) : bit;
  const skipped = bound & u32(coded - 1);
  offset -= skipped;
  low += skipped;
  range = select<u32>(bound, range - bound, coded);
  if (range < MIN_RANGE) refill();
  return coded;
}

/** Which of `total` equal shares the stream points at. `total` is at most 65536. */
export function peekShare(total: u32): u32 {
  return min(offset / (range / total), total - 1);
}

/** Narrows the range to `size` of its `total` shares, beginning with share `first`. */
export function takeShares(first: u32, size: u32, total: u32): void {
  const share = range / total;
  offset -= first * share;
  low += first * share;
  range = size * share;
  refill();
}

export function codeUniform(symbol: u32, total: u32): u32 {
  const coded = decoding ? peekShare(total) : symbol;
  takeShares(coded, 1, total);
  return coded;
}

/** The low `width` bits of `bits`, unmodelled, in pieces of 12 from the top. */
export function codeRawBits(bits: u64, width: i32): u64 {
  let coded: u64 = 0;
  for (let left = width; left > 0; ) {
    const total: u32 = 1 << min(left, 12);
    left = max(left - 12, 0);
    coded |= u64(codeUniform(u32(bits >> left) & (total - 1), total)) << left;
  }
  return coded;
}
