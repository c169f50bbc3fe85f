import type { Arena } from '../../../kernels/arena.js';
import type { Address } from '../../../kernels/heap.js';

export interface Strings {
  readonly spans: Address;
  readonly count: number;
  /** The sum of their lengths. */
  readonly bytes: number;
}

export function measureStrings(arena: Arena, spans: Address, count: number): Strings {
  return { spans, count, bytes: arena.kernels.totalLength(spans, count) };
}

/** About `bytes` of the strings, from all over and shuffled. Samples with different seeds are independent. */
export function drawSample(arena: Arena, whole: Strings, bytes: number, seed: number): Strings {
  const share = Math.min(1, bytes / whole.bytes);
  const room = Math.min(whole.bytes, bytes * 2);
  const spans = arena.allocate(arena.kernels.mostSamplePieces(whole.count, room) * 8);
  const count = arena.kernels.drawTextSample(whole.spans, whole.count, share, seed, arena.allocate(room), room, spans);
  return measureStrings(arena, spans, count);
}

/** A smaller sample of about `bytes`, out of a shuffled one. */
export function startOfSample(arena: Arena, sample: Strings, bytes: number): Strings {
  if (bytes >= sample.bytes) return sample;
  return measureStrings(arena, sample.spans, Math.ceil((sample.count * bytes) / sample.bytes));
}
