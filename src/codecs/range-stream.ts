import type { Arena } from '../kernels/arena.js';

/** Returns what `write` sends through the range coder. It runs again if the stream outgrows `likelyBytes`. */
export function rangeEncode(arena: Arena, likelyBytes: number, write: () => void): Uint8Array {
  const out = arena.allocate(likelyBytes);
  arena.kernels.startRangeEncoder(out, likelyBytes);
  write();
  const length = arena.kernels.finishRangeEncoder();
  return length > likelyBytes ? rangeEncode(arena, length, write) : arena.heap.copyOut(out, length);
}
