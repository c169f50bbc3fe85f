// Pattern elimination. A gap is the number of ids that a list skips. A pattern is the high bits of gaps that a leaf has
// many of, and such a gap is coded as the pattern's number and its own low bits. Other gaps move up to make room:
//
//   codes:   | gaps below `first` | pattern 0 | ... | pattern 3 | the other gaps |
import type { ByteReader } from '../../../bytes/reader.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import { uintBytes } from '../tree/sizes.js';

const MAX_PATTERNS = 4;
/** With up to this many low bits a pattern's codes take one byte, and with more, two. */
const ONE_BYTE_BITS = 4;
const MAX_LOW_BITS = 11;
const TRIED_LOW_BITS = [0, 2, ONE_BYTE_BITS, 8, MAX_LOW_BITS];

export class Patterns {
  readonly highs: readonly number[];
  private readonly lowBits: number;
  private readonly step: number;
  private readonly first: number;
  private readonly span: number;

  constructor(lowBits: number, highs: readonly number[]) {
    this.lowBits = lowBits;
    this.highs = highs;
    this.step = 1 << lowBits;
    this.first = lowBits > ONE_BYTE_BITS ? 128 : 0;
    this.span = highs.length * this.step;
  }

  static read(source: ByteReader): Patterns {
    const [lowBits, count] = [source.uint(MAX_LOW_BITS), source.uint(MAX_PATTERNS)];
    checkStored(count > 0, 'a leaf lacks its patterns');
    return new Patterns(
      lowBits,
      Array.from({ length: count }, () => source.uint()),
    );
  }

  stored(): Uint8Array {
    const out = new ByteWriter().uint(this.lowBits).uint(this.highs.length);
    for (const high of this.highs) out.uint(high);
    return out.finish();
  }

  codeOf(gap: number): number {
    const pattern = this.span === 0 ? -1 : this.highs.indexOf(Math.floor(gap / this.step));
    if (pattern >= 0) return this.first + pattern * this.step + (gap % this.step);
    return gap < this.first ? gap : gap + this.span;
  }

  gapOf(code: number): number {
    const offset = code - this.first;
    if (offset >= this.span) return code - this.span;
    return offset < 0 ? code : this.highs[offset >> this.lowBits] * this.step + (offset & (this.step - 1));
  }
}

export const NO_PATTERNS = new Patterns(0, []);

/**
 * A pattern must save a byte, and no more: a deletion joins two gaps into one that has no pattern, and that must not
 * take more than the two did. So twice the pattern's largest gap must fit in one byte more than its codes.
 */
function isSafeSaving(high: number, lowBits: number): boolean {
  const [codeBytes, step] = [lowBits > ONE_BYTE_BITS ? 2 : 1, 2 ** lowBits];
  const doubled = 2 * (high + 1) * step + MAX_PATTERNS * step;
  return uintBytes(high * step) > codeBytes && uintBytes(doubled) <= codeBytes + 1;
}

function commonest(gaps: Float64Array, lowBits: number): Patterns {
  const runs: { high: number; count: number }[] = [];
  for (let start = 0, end = 0; start < gaps.length; start = end) {
    const high = Math.floor(gaps[start] / (1 << lowBits));
    while (end < gaps.length && gaps[end] < (high + 1) * (1 << lowBits)) end++;
    if (end - start > 2 && isSafeSaving(high, lowBits)) runs.push({ high, count: end - start });
  }
  runs.sort((left, right) => right.count - left.count);
  return new Patterns(
    lowBits,
    runs.slice(0, MAX_PATTERNS).map(({ high }) => high),
  );
}

/** The patterns that save most on a sample of gaps, if any do. It sorts the sample. */
export function findPatterns(gaps: Float64Array): Patterns | undefined {
  gaps.sort();
  const bytesWith = (patterns: Patterns): number => gaps.reduce((sum, gap) => sum + uintBytes(patterns.codeOf(gap)), 0);
  let best: Patterns | undefined;
  let least = bytesWith(NO_PATTERNS);
  for (const lowBits of TRIED_LOW_BITS) {
    const patterns = commonest(gaps, lowBits);
    const bytes = patterns.highs.length > 0 ? bytesWith(patterns) : least;
    if (bytes < least) [best, least] = [patterns, bytes];
  }
  return best;
}
