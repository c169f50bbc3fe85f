import { checkStored } from '../errors.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { rangeEncode } from './range-stream.js';

const NEWLINE = 10;

/**
 * Compresses lines of text. Give the `delimiter` of lines that have fields. The length is not stored.
 *
 *   | delimiter: byte | range-coded bits |
 */
export function compressText(arena: Arena, address: Address, length: number, delimiter: number = NEWLINE): Uint8Array {
  return arena.scoped((scratch) => {
    const { kernels } = scratch;
    const state = scratch.allocate(kernels.textModelBytes(length));
    const likelyBytes = length + (length >> 4) + 16;
    const stream = rangeEncode(scratch, likelyBytes, () => kernels.codeMixedText(address, length, delimiter, state));
    return Buffer.concat([Uint8Array.of(delimiter), stream]);
  });
}

export function decompressText(
  arena: Arena,
  bytes: Address,
  byteLength: number,
  out: Address,
  outLength: number,
): void {
  checkStored(byteLength > 0, 'compressed text ends early');
  arena.scoped((scratch) => {
    const { kernels, heap } = scratch;
    const state = scratch.allocate(kernels.textModelBytes(outLength));
    kernels.startRangeDecoder(bytes + 1, byteLength - 1);
    kernels.codeMixedText(out, outLength, heap.u8[bytes], state);
  });
}
