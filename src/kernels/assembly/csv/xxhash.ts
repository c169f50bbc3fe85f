// XXH64 with a seed of 0, the checksum of a zstd frame. The state is four u64.

// In halves, since a JavaScript literal cannot hold 64 bits.
const PRIME_1: u64 = (u64(0x9e3779b1) << 32) | 0x85ebca87;
const PRIME_2: u64 = (u64(0xc2b2ae3d) << 32) | 0x27d4eb4f;
const PRIME_3: u64 = (u64(0x165667b1) << 32) | 0x9e3779f9;
const PRIME_4: u64 = (u64(0x85ebca77) << 32) | 0xc2b2ae63;
const PRIME_5: u64 = (u64(0x27d4eb2f) << 32) | 0x165667c5;

function mix(lane: u64, word: u64): u64 {
  return rotl(lane + word * PRIME_2, 31) * PRIME_1;
}

export function startXxHash(state: usize): void {
  store<u64>(state, PRIME_1 + PRIME_2);
  store<u64>(state, PRIME_2, 8);
  store<u64>(state, 0, 16);
  store<u64>(state, 0 - PRIME_1, 24);
}

/** Takes whole stripes of 32 bytes, and returns where they stop. */
export function feedXxHash(state: usize, start: usize, end: usize): usize {
  let at = start;
  for (; at + 32 <= end; at += 32) {
    for (let lane: usize = 0; lane < 32; lane += 8)
      store<u64>(state + lane, mix(load<u64>(state + lane), load<u64>(at + lane)));
  }
  return at;
}

/** The hash's low 32 bits, given the bytes after the last stripe and the length of all. */
export function finishXxHash(state: usize, start: usize, end: usize, length: f64): i32 {
  let hash = PRIME_5;
  if (length >= 32) {
    hash = rotl(load<u64>(state), 1) + rotl(load<u64>(state, 8), 7);
    hash += rotl(load<u64>(state, 16), 12) + rotl(load<u64>(state, 24), 18);
    for (let lane: usize = 0; lane < 32; lane += 8) hash = (hash ^ mix(0, load<u64>(state + lane))) * PRIME_1 + PRIME_4;
  }
  hash += u64(length);
  let at = start;
  for (; at + 8 <= end; at += 8) hash = rotl(hash ^ mix(0, load<u64>(at)), 27) * PRIME_1 + PRIME_4;
  for (; at + 4 <= end; at += 4) hash = rotl(hash ^ (u64(load<u32>(at)) * PRIME_1), 23) * PRIME_2 + PRIME_3;
  for (; at < end; at++) hash = rotl(hash ^ (u64(load<u8>(at)) * PRIME_5), 11) * PRIME_1;
  hash = (hash ^ (hash >> 33)) * PRIME_2;
  hash = (hash ^ (hash >> 29)) * PRIME_3;
  return i32(hash ^ (hash >> 32));
}
