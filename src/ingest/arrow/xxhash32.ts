// XXH32 with a seed of 0, the checksum of an LZ4 frame.
const [PRIME_1, PRIME_2, PRIME_3, PRIME_4, PRIME_5] = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f, 0x165667b1];
const STRIPE_BYTES = 16;

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

function mix(hash: number, word: number, before: number, bits: number, after: number): number {
  return Math.imul(rotate((hash + Math.imul(word, before)) | 0, bits), after);
}

/** As a signed integer. */
export function xxHash32({ buffer, byteOffset, length }: Uint8Array): number {
  const view = new DataView(buffer, byteOffset, length);
  const lanes = Int32Array.of(PRIME_1 + PRIME_2, PRIME_2, 0, -PRIME_1);
  let at = 0;
  for (; at + STRIPE_BYTES <= length; at += STRIPE_BYTES)
    for (let lane = 0; lane < 4; lane++)
      lanes[lane] = mix(lanes[lane], view.getInt32(at + 4 * lane, true), PRIME_2, 13, PRIME_1);
  const merged = rotate(lanes[0], 1) + rotate(lanes[1], 7) + rotate(lanes[2], 12) + rotate(lanes[3], 18);
  let hash = ((at === 0 ? PRIME_5 : merged) + length) | 0;
  for (; at + 4 <= length; at += 4) hash = mix(hash, view.getInt32(at, true), PRIME_3, 17, PRIME_4);
  for (; at < length; at++) hash = mix(hash, view.getUint8(at), PRIME_5, 11, PRIME_1);
  hash = Math.imul(hash ^ (hash >>> 15), PRIME_2);
  hash = Math.imul(hash ^ (hash >>> 13), PRIME_3);
  return hash ^ (hash >>> 16);
}
