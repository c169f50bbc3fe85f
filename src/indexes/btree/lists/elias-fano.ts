// For ids that are scattered evenly, which whole bytes of gaps fit badly. Each id after the first is stored as the
// number of ids skipped so far, in two halves. Bits fill each byte from its low end.
//
//   | low bits: u8 | each low half | for each, a 0 for every step that the high half has risen, and a 1 |
import type { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import { LIST_TAGS, type ListCoding, NO_PARAMETERS, type StoredList } from './coding.js';

/** A low half and the bits before it in its byte fit 32 bits. */
const MAX_LOW_BITS = 24;

const bitsWith = (count: number, skipped: number, lowBits: number): number =>
  count * (lowBits + 1) + Math.floor(skipped / (1 << lowBits));

function bestLowBits(count: number, skipped: number): number {
  const below = Math.min(Math.max(31 - Math.clz32(Math.min(skipped / count, 2 ** 30)), 0), MAX_LOW_BITS - 1);
  return bitsWith(count, skipped, below + 1) < bitsWith(count, skipped, below) ? below + 1 : below;
}

/** For `count` ids after the first, which skip so many in all. */
export function eliasFanoBytes(count: number, skipped: number): number {
  return 1 + Math.ceil(bitsWith(count, skipped, bestLowBits(count, skipped)) / 8);
}

const skippedBy = (ids: readonly number[], start: number, at: number): number => ids[at] - ids[start] - (at - start);

function write(out: ByteWriter, ids: readonly number[], start: number, end: number): void {
  const [count, total] = [end - start - 1, skippedBy(ids, start, end - 1)];
  const lowBits = bestLowBits(count, total);
  const bits = Buffer.allocUnsafe(eliasFanoBytes(count, total) - 1).fill(0);
  for (let at = 0; at < count; at++) {
    const skipped = skippedBy(ids, start, start + at + 1);
    let low = (skipped & ((1 << lowBits) - 1)) << ((at * lowBits) & 7);
    for (let byte = (at * lowBits) >>> 3; low !== 0; low >>>= 8) bits[byte++] |= low;
    const mark = count * lowBits + Math.floor(skipped / (1 << lowBits)) + at;
    bits[mark >>> 3] |= 1 << (mark & 7);
  }
  out.byte(lowBits).raw(bits);
}

function read({ bytes, start, end, count: listed, first }: StoredList, ids: number[]): void {
  const [lowBits, count, bits] = [bytes[start], listed - 1, start + 1];
  checkStored(lowBits <= MAX_LOW_BITS, 'a RID list has too many low bits');
  const [step, marks] = [1 << lowBits, count * lowBits];
  let byte = marks >>> 3;
  let pending = bytes[bits + byte] & (255 << (marks & 7));
  for (let at = 0; at < count; at++, pending &= pending - 1) {
    while (pending === 0) {
      checkStored(bits + ++byte < end, 'a RID list ends early');
      pending = bytes[bits + byte];
    }
    const high = 8 * byte + 31 - Math.clz32(pending & -pending) - marks - at;
    const from = bits + ((at * lowBits) >>> 3);
    let word = 0;
    for (let last = bits + ((at * lowBits + lowBits) >>> 3); last >= from; last--) word = (word << 8) | bytes[last];
    ids.push(first + at + 1 + high * step + ((word >>> ((at * lowBits) & 7)) & (step - 1)));
  }
}

export const eliasFanoCoding: ListCoding = {
  tag: LIST_TAGS.eliasFano,
  parameters: NO_PARAMETERS,
  size: (ids, start, end) => eliasFanoBytes(end - start - 1, skippedBy(ids, start, end - 1)),
  write,
  read,
};
