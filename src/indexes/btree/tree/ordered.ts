// Searching and storing what is in order.
import type { ByteReader } from '../../../bytes/reader.js';
import type { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import { uintBytes } from './sizes.js';

/** The first index below `count` that has `reached`, which then holds for all after it; or `count`. */
export function firstReaching(count: number, reached: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function sharedLength(left: string, right: string): number {
  const most = Math.min(left.length, right.length);
  let length = 0;
  while (length < most && left.charCodeAt(length) === right.charCodeAt(length)) length++;
  return length;
}

// A front-coded string:   | bytes shared with the one before: u8 | length of the rest: uint | the rest |
const MAX_SHARED = 255;

export function frontCodedBytes(previous: string, text: string): number {
  const rest = text.length - Math.min(sharedLength(previous, text), MAX_SHARED);
  return 1 + uintBytes(rest) + rest;
}

export function writeFrontCoded(out: ByteWriter, previous: string, text: string): void {
  const shared = Math.min(sharedLength(previous, text), MAX_SHARED);
  out.byte(shared).latin1(text.slice(shared));
}

export function readFrontCoded(source: ByteReader, previous: string): string {
  const shared = source.byte();
  checkStored(shared <= previous.length, 'a key shares more than the key before it has');
  return previous.slice(0, shared) + source.latin1();
}
