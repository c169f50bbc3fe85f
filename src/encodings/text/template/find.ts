import type { Arena } from '../../../kernels/arena.js';
import type { Address, Heap } from '../../../kernels/heap.js';
import { learnPatterns, stringsCovered } from './learn.js';
import { literalText, MAX_LITERAL_BYTES, MAX_PATTERNS, type Pattern } from './pattern.js';
import { createTemplateSet, type TemplateSet } from './set.js';
import { splitByTemplates } from './split.js';

/** A first look, which is enough to turn most text away. */
const GLANCE_ROWS = 32;
const MIN_GLANCE_SHARE = 1 / 4;
/** The rows that patterns are tried on. Those that fit none teach the next round. */
const SAMPLE_ROWS = 1024;
const STRINGS_PER_ROUND = 64;
const MAX_ROUNDS = 4;
const HAS_DIGIT = /\d/;

interface Sample {
  readonly spans: Address;
  readonly count: number;
}

/** At most `most` of the sample's given rows, from all over, as strings. Overlong ones are left out. */
function stringsOf(heap: Heap, sample: Sample, rows: readonly number[], most: number): string[] {
  const taken = Math.min(most, rows.length);
  const strings: string[] = [];
  for (let i = 0; i < taken; i++) {
    const span = sample.spans / 4 + rows[Math.floor((i * rows.length) / taken)] * 2;
    const [address, length] = [heap.u32[span], heap.u32[span + 1]];
    if (length <= MAX_LITERAL_BYTES) strings.push(heap.u8.toString('latin1', address, address + length));
  }
  return strings;
}

function misfitRows(arena: Arena, patterns: readonly Pattern[], { spans, count }: Sample): number[] {
  return arena.scoped((scratch) => {
    const fits = splitByTemplates(scratch, createTemplateSet(scratch, patterns), spans, 0, count).patterns / 4;
    const rows: number[] = [];
    for (let row = 0; row < count; row++) if (arena.heap.u32[fits + row * 2] === 0) rows.push(row);
    return rows;
  });
}

/** Drops patterns that a later one replaces, such as one that was learnt before any padded number showed. */
function withoutSuperseded(
  arena: Arena,
  patterns: readonly Pattern[],
  sample: Sample,
  misfits: number,
): readonly Pattern[] {
  const texts = patterns.map(literalText);
  return patterns.reduce((kept, pattern, index) => {
    if (texts.lastIndexOf(texts[index]) === index) return kept;
    const others = kept.filter((other) => other !== pattern);
    return misfitRows(arena, others, sample).length === misfits ? others : kept;
  }, patterns);
}

function patternsAtAGlance(arena: Arena, glance: Sample): Pattern[] {
  const enough = glance.count * MIN_GLANCE_SHARE;
  const strings = stringsOf(arena.heap, glance, [...Array(glance.count).keys()], glance.count);
  if (strings.filter((string) => HAS_DIGIT.test(string)).length < enough) return [];
  const lessons = learnPatterns(strings);
  return stringsCovered(lessons) < enough ? [] : lessons.map(({ pattern }) => pattern);
}

/** Patterns with numbers in them that fit most present strings, if there are any. A `mask` of 0 means all. */
export function findTemplates(arena: Arena, spans: Address, mask: Address, count: number): TemplateSet | undefined {
  return arena.scoped((scratch) => {
    const draw = (rows: number): Sample => {
      const out = scratch.allocate(rows * 8);
      return { spans: out, count: arena.kernels.samplePresentSpans(spans, mask, count, rows, out) };
    };
    const patterns = patternsAtAGlance(scratch, draw(GLANCE_ROWS));
    if (patterns.length === 0) return undefined;

    const sample = draw(SAMPLE_ROWS);
    let misfits = misfitRows(scratch, patterns, sample);
    for (let round = 0; round < MAX_ROUNDS && patterns.length < MAX_PATTERNS; round++) {
      const lessons = learnPatterns(stringsOf(arena.heap, sample, misfits, STRINGS_PER_ROUND));
      if (lessons.length === 0) break;
      patterns.push(...lessons.slice(0, MAX_PATTERNS - patterns.length).map(({ pattern }) => pattern));
      misfits = misfitRows(scratch, patterns, sample);
    }
    if (misfits.length >= sample.count / 2 || patterns.every(({ slots }) => slots.length === 0)) return undefined;
    return createTemplateSet(arena, withoutSuperseded(scratch, patterns, sample, misfits.length));
  });
}
