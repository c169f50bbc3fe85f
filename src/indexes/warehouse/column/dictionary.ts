// Code `n` is the `n`th of a list of ascending parts:  | count: uint | the parts, front-coded |
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { ByteReader } from '../../../bytes/reader.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { checkStored, FrcError } from '../../../errors.js';
import type { Key } from '../../../query/expression.js';
import { edgesReached } from '../../../query/keys.js';
import { type Part, valueOfPart } from '../../key-part.js';
import { KeyCursor, writeKey } from '../front-coding.js';
import type { Codes } from './codes.js';
import { CODING_TAGS, type Coding, type CodingPlan } from './coding.js';

/** A list of a length outside these is not deflated. */
const [MIN_DEFLATED, MAX_DEFLATED] = [256, 8 * 1024 * 1024];
/** Inflating slows every read, so it must save a quarter. */
const DEFLATED_SHARE = 0.75;

function tagged(list: Buffer): Buffer {
  const packed = list.length >= MIN_DEFLATED && list.length <= MAX_DEFLATED ? deflateRawSync(list) : list;
  const pays = packed.length < DEFLATED_SHARE * list.length;
  return Buffer.concat([Buffer.of(pays ? CODING_TAGS.deflated : CODING_TAGS.dictionary), pays ? packed : list]);
}

export function inflateRest(source: ByteReader): ByteReader {
  try {
    return new ByteReader(inflateRawSync(source.raw(source.remaining), { maxOutputLength: MAX_DEFLATED }));
  } catch (cause) {
    throw new FrcError('corrupt', 'a dictionary of an index does not unpack', { cause });
  }
}

export function planDictionary(parts: readonly Part[]): CodingPlan {
  const sorted = parts.toSorted();
  const out = new ByteWriter().uint(sorted.length);
  for (const [at, part] of sorted.entries()) writeKey(out, part, sorted[at - 1]);
  return {
    bytes: tagged(out.finish()),
    highest: BigInt(sorted.length),
    codes() {
      const codes = new Map(sorted.map((part, at) => [part, BigInt(at + 1)]));
      return parts.map((part) => codes.get(part) as bigint);
    },
  };
}

export class Dictionary implements Coding {
  readonly highest: bigint;
  private readonly parts: Part[];
  private readonly values: (Key | null)[] = [];

  constructor(source: ByteReader) {
    const cursor = new KeyCursor();
    this.parts = source.list(() => {
      cursor.read(source);
      return cursor.key;
    });
    const ascends = this.parts.every((part, at) => at === 0 || this.parts[at - 1] < part);
    checkStored(ascends, "an index's keys are out of order");
    this.highest = BigInt(this.parts.length);
  }

  codeFrom(bound: Part): bigint {
    const { parts } = this;
    const reached = edgesReached(parts, bound);
    return BigInt(parts[reached - 1] === bound ? reached : reached + 1);
  }

  valueAt(codes: Codes, slot: number): Key | null {
    const at = codes.at(slot) - 1;
    checkStored(at < this.parts.length, 'a code of an index is past its dictionary');
    this.values[at] ??= valueOfPart(this.parts[at]);
    return this.values[at];
  }
}
