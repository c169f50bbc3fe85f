// A field of a node: one value for each child, or two.
//
//   numbers:   | least, as a part: blob | has nulls: u8 | bits: uint | each value less the least, packed |
//   texts:     | each part, front-coded |
//
// With nulls, 0 is a null and the rest move up by one. Bits fill each byte from its low end.
import type { ByteReader } from '../../../bytes/reader.js';
import type { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import { partOf, valueOfPart } from '../../key-part.js';
import { frontCodedBytes, readFrontCoded, writeFrontCoded } from '../tree/ordered.js';
import { uintBytes } from '../tree/sizes.js';

export interface FieldPlan {
  bytes: number;
  write(out: ByteWriter): void;
}

/** More than the difference of any two integers that have parts. */
const MAX_BITS = 1024;

export function planNumbers(values: readonly (bigint | null)[], leastBits: number): FieldPlan {
  const hasNulls = values.includes(null);
  let least = values.find((value) => value !== null) ?? 0n;
  let most = least;
  for (const value of values) {
    if (value !== null && value < least) least = value;
    if (value !== null && value > most) most = value;
  }
  const zero = hasNulls ? least - 1n : least;
  const [base, bits] = [partOf(least), Math.max(most === zero ? 0 : (most - zero).toString(2).length, leastBits)];
  return {
    bytes: uintBytes(base.length) + base.length + 1 + uintBytes(bits) + Math.ceil((values.length * bits) / 8),
    write(out) {
      out.latin1(base).byte(Number(hasNulls)).uint(bits);
      let [pending, held] = [0n, 0];
      for (const value of values) {
        pending |= ((value ?? zero) - zero) << BigInt(held);
        for (held += bits; held >= 8; held -= 8, pending >>= 8n) out.byte(Number(pending & 255n));
      }
      if (held > 0) out.byte(Number(pending));
    },
  };
}

/** Gives any one value, from the packed bits. */
export function readNumbers(source: ByteReader, count: number): (at: number) => bigint | null {
  const base = source.latin1();
  const least = base.length < MAX_BITS ? valueOfPart(base) : null;
  checkStored(typeof least === 'bigint', 'a frame of a B-tree has no base');
  const [hasNulls, bits] = [source.choice([false, true]), source.uint(MAX_BITS)];
  const packed = source.raw(Math.ceil((count * bits) / 8));
  return (at) => {
    let word = 0n;
    for (let byte = Math.ceil(((at + 1) * bits) / 8) - 1; byte >= (at * bits) >>> 3; byte--)
      word = (word << 8n) | BigInt(packed[byte]);
    const code = BigInt.asUintN(bits, word >> BigInt((at * bits) & 7));
    return hasNulls ? (code === 0n ? null : least + code - 1n) : least + code;
  };
}

export function planTexts(parts: readonly string[], compressed: boolean): FieldPlan {
  const before = (at: number): string => (compressed && at > 0 ? parts[at - 1] : '');
  return {
    bytes: parts.reduce((sum, part, at) => sum + frontCodedBytes(before(at), part), 0),
    write(out) {
      for (const [at, part] of parts.entries()) writeFrontCoded(out, before(at), part);
    },
  };
}

export function readTexts(source: ByteReader, count: number): (at: number) => string {
  const parts: string[] = [];
  while (parts.length < count) parts.push(readFrontCoded(source, parts.at(-1) ?? ''));
  return (at) => parts[at];
}
