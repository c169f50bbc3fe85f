// Code `n` is the integer `low + (n - 1) * step` up to `count`, and the code after that is null.
//
//   | low: its part, as a blob | step: big-endian blob | count: big-endian blob |
import type { ByteReader } from '../../../bytes/reader.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import { divideEdge } from '../../../query/keys.js';
import { BEFORE_PARTS, NULL_PART, type Part, partOf, valueOfPart } from '../../key-part.js';
import { integerOfPart } from '../parts.js';
import type { Codes } from './codes.js';
import { CODING_TAGS, type Coding, type CodingPlan } from './coding.js';

/** More than the part of any integer takes. */
const MAX_NUMBER_BYTES = 128;

function bytesOfNatural(value: bigint): Buffer {
  const digits = value.toString(16);
  return Buffer.from(digits.length % 2 === 0 ? digits : `0${digits}`, 'hex');
}

function readNumber(source: ByteReader): Buffer {
  return source.raw(source.uint(MAX_NUMBER_BYTES));
}

function greatestDivisor(left: bigint, right: bigint): bigint {
  return right === 0n ? left : greatestDivisor(right, left % right);
}

export function planFrame(parts: readonly Part[]): CodingPlan {
  const values = parts.map((part) => (part === NULL_PART ? null : integerOfPart(part)));
  const numbers = values.filter((value) => value !== null);
  let [low, high, step] = [numbers[0] ?? 0n, numbers[0] ?? -1n, 0n];
  for (const value of numbers) {
    if (step !== 1n) step = greatestDivisor(value > low ? value - low : low - value, step);
    if (value < low) low = value;
    if (value > high) high = value;
  }
  step ||= 1n;
  const count = (high - low) / step + 1n;
  const out = new ByteWriter().byte(CODING_TAGS.frame).latin1(partOf(low));
  return {
    bytes: out.blob(bytesOfNatural(step)).blob(bytesOfNatural(count)).finish(),
    highest: numbers.length < values.length ? count + 1n : count,
    codes: () => values.map((value) => (value === null ? count : (value - low) / step) + 1n),
  };
}

export class Frame implements Coding {
  readonly low: bigint;
  readonly step: bigint;
  readonly count: bigint;
  readonly highest: bigint;
  /** The same as doubles, if those are exact for every value. */
  private readonly small: { low: number; step: number; count: number } | undefined;

  constructor(source: ByteReader) {
    const low = valueOfPart(readNumber(source).toString('latin1'));
    this.step = BigInt(`0x0${readNumber(source).toString('hex')}`);
    this.count = BigInt(`0x0${readNumber(source).toString('hex')}`);
    checkStored(typeof low === 'bigint' && this.step > 0n, 'a frame of an index is impossible');
    this.low = low;
    this.highest = this.count + 1n;
    const reach = Math.abs(Number(low)) + Number(this.highest * this.step);
    if (reach < 2 ** 52) this.small = { low: Number(low), step: Number(this.step), count: Number(this.count) };
  }

  codeFrom(bound: Part): bigint {
    if (bound === BEFORE_PARTS) return 1n;
    if (bound >= NULL_PART) return bound === NULL_PART ? this.highest : this.highest + 1n;
    const below = divideEdge(integerOfPart(bound) - this.low, this.step);
    return below < 0n ? 1n : below < this.count ? below + 1n : this.highest;
  }

  valueAt(codes: Codes, slot: number): bigint | null {
    if (this.small) {
      const steps = codes.at(slot) - 1;
      return steps < this.small.count ? BigInt(this.small.low + steps * this.small.step) : null;
    }
    const code = codes.wideAt(slot);
    return code > this.count ? null : this.low + (code - 1n) * this.step;
  }
}
