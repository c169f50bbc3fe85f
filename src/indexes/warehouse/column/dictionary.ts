// Code `n` is the `n`th of a list of ascending parts:  | count: uint | the parts, front-coded |
import type { ByteReader } from '../../../bytes/reader.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import type { Key } from '../../../query/expression.js';
import { edgesReached } from '../../../query/keys.js';
import { type Part, valueOfPart } from '../../key-part.js';
import { KeyCursor, writeKey } from '../front-coding.js';
import type { Codes } from './codes.js';
import type { Coding, CodingPlan } from './coding.js';

export function planDictionary(parts: readonly Part[]): CodingPlan {
  const sorted = parts.toSorted();
  const out = new ByteWriter().uint(sorted.length);
  for (const [at, part] of sorted.entries()) writeKey(out, part, sorted[at - 1]);
  return {
    bytes: out.finish(),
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
