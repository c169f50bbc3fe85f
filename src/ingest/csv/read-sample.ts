import { FrcError } from '../../errors.js';
import type { ByteFeed } from '../byte-feed.js';

const MIB = 1024 * 1024;
/** How far the sample grows to hold a header and a row, and to pass the lines that the user skips. */
export const MAX_HEADER_BYTES = 8 * MIB;
const MAX_SKIPPED_BYTES = 16 * MIB;

export interface Sample {
  bytes: Buffer;
  /** It is all of the input. */
  complete: boolean;
  /** The offset after the skipped lines. */
  start: number;
}

/** The offset after `count` lines from `from`, or -1. A CR at the very end may be half of a CRLF. */
function afterLines(bytes: Buffer, from: number, count: number, complete: boolean): number {
  let at = from;
  for (let left = count; left > 0; at++) {
    if (at === bytes.length) return -1;
    const loneReturn = bytes[at] === 13 && (at + 1 < bytes.length ? bytes[at + 1] !== 10 : complete);
    if (bytes[at] === 10 || loneReturn) left--;
  }
  return at;
}

/** Reads enough of an input's start to show its layout. */
export async function readSample(input: ByteFeed, name: string, skip = 0): Promise<Sample> {
  let bytes: Buffer = Buffer.alloc(0);
  for (;;) {
    const more = Buffer.allocUnsafe(MIB);
    const count = await input.read(more);
    bytes = bytes.length === 0 ? more.subarray(0, count) : Buffer.concat([bytes, more.subarray(0, count)]);
    const complete = count < MIB;
    const start = afterLines(bytes, 0, skip, complete);
    if (start < 0 && complete) throw new FrcError('not-found', `${name}: it has fewer than the ${skip} lines to skip`);
    if (start < 0 && bytes.length >= MAX_SKIPPED_BYTES)
      throw new FrcError('limit', `${name}: the lines to skip take more than 16 MiB; cut them off first`);
    if (start < 0) continue;
    const enough = bytes.length - start >= MIB / 2 && afterLines(bytes, start, 2, complete) >= 0;
    if (complete || enough || bytes.length - start >= MAX_HEADER_BYTES) return { bytes, complete, start };
  }
}
