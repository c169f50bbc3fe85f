// Ascending keys, each as  | bytes shared with the key before: uint | the rest: blob |
//
// Taking a key out never lengthens the list: the next one grows by no more than that key's own bytes.
import type { ByteReader } from '../../bytes/reader.js';
import type { ByteWriter } from '../../bytes/writer.js';
import { checkStored } from '../../errors.js';

/** A block takes no further key once its keys, spelled out, pass this. So a small one cannot claim huge memory. */
export const MAX_KEY_BYTES = 32 * 1024 * 1024;

function sharedLength(left: string, right: string): number {
  let length = 0;
  while (length < left.length && left.charCodeAt(length) === right.charCodeAt(length)) length++;
  return length;
}

export function writeKey(out: ByteWriter, key: string, previous = ''): void {
  const shared = sharedLength(previous, key);
  out.uint(shared).uint(key.length - shared);
  for (let at = shared; at < key.length; at++) out.byte(key.charCodeAt(at));
}

/** The shortest key above `previous` that is at most `key`. */
export function keyBetween(previous: string, key: string): string {
  return key.slice(0, sharedLength(previous, key) + 1);
}

/** Steps through such keys, and makes no string unless asked. */
export class KeyCursor {
  private bytes = Buffer.allocUnsafe(64);
  private length = 0;
  private total = 0;

  read(source: ByteReader): void {
    const shared = source.uint(this.length);
    this.length = shared + source.count();
    checkStored(this.length > shared, "an index's keys are out of order");
    checkStored(this.total <= MAX_KEY_BYTES, 'a block of an index has too many bytes of keys');
    this.total += this.length;
    if (this.length > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.length);
    for (let at = shared; at < this.length; at++) this.bytes[at] = source.byte();
  }

  isBelow(bound: string): boolean {
    const length = Math.min(this.length, bound.length);
    for (let at = 0; at < length; at++)
      if (this.bytes[at] !== bound.charCodeAt(at)) return this.bytes[at] < bound.charCodeAt(at);
    return this.length < bound.length;
  }

  get key(): string {
    return this.bytes.toString('latin1', 0, this.length);
  }
}
