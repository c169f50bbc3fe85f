import type { ByteReader } from '../../../bytes/reader.js';
import type { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import type { Arena } from '../../../kernels/arena.js';
import type { Address } from '../../../kernels/heap.js';
import {
  LIMB_DIGITS,
  literalText,
  MAX_LITERAL_BYTES,
  MAX_PATTERNS,
  MAX_SLOTS,
  type Pattern,
  SLOT_KINDS,
  type Slot,
} from './pattern.js';

export interface TemplateSet {
  /** The patterns, laid out for `joinTemplates`. */
  readonly address: Address;
  readonly patterns: readonly Pattern[];
  /** The number of slots in each pattern. */
  readonly slotCounts: number[];
  /** The longest text that joining can give, whatever the integers. */
  readonly maxLength: number;
}

const END_OF_PATTERN = SLOT_KINDS.length;
const WORDS_PER_STEP = 4;
const DIGITS_IN_64_BITS = 20;

function longestText(pattern: Pattern): number {
  const digits = pattern.slots.map(({ kind, width }) => (kind === 'decimal' ? DIGITS_IN_64_BITS : width));
  return digits.reduce((sum, length) => sum + length, literalText(pattern).length);
}

/** Lays the patterns out as kernels/assembly/template/steps.ts draws them. */
export function createTemplateSet(arena: Arena, patterns: readonly Pattern[]): TemplateSet {
  const slotCounts = patterns.map(({ slots }) => slots.length);
  const words = slotCounts.reduce((sum, slots) => sum + 1 + (slots + 1) * WORDS_PER_STEP, 1);
  const address = arena.allocate(words * 4);
  let literal = arena.copyIn(Buffer.from(patterns.map(literalText).join(''), 'latin1'));

  const directory = [patterns.length];
  const steps: number[] = [];
  const addStep = (text: string, kind: number, width: number) => {
    steps.push(literal, text.length, kind, width);
    literal += text.length;
  };
  for (const { slots, suffix } of patterns) {
    directory.push(address + (1 + patterns.length + steps.length) * 4);
    for (const { prefix, kind, width } of slots) addStep(prefix, SLOT_KINDS.indexOf(kind), width);
    addStep(suffix, END_OF_PATTERN, 0);
  }
  arena.heap.u32.set(directory.concat(steps), address / 4);
  return { address, patterns, slotCounts, maxLength: Math.max(0, ...patterns.map(longestText)) };
}

// pattern count   uint, at most 32
// each pattern    slot count   uint, at most 16
//                 each slot    prefix   blob
//                              kind     byte: 0 decimal, 1 lower-case hex, 2 upper-case hex
//                              width    byte: 1 to 18 for a decimal, 1 to 16 for hex
//                 suffix       blob
export function writeTemplates(writer: ByteWriter, { patterns }: TemplateSet): void {
  writer.uint(patterns.length);
  for (const { slots, suffix } of patterns) {
    writer.uint(slots.length);
    for (const { prefix, kind, width } of slots) writer.latin1(prefix).byte(SLOT_KINDS.indexOf(kind)).byte(width);
    writer.latin1(suffix);
  }
}

function readSlot(reader: ByteReader): Slot {
  const slot = { prefix: reader.latin1(), kind: reader.choice(SLOT_KINDS), width: reader.byte() };
  checkStored(slot.width >= 1 && slot.width <= LIMB_DIGITS[slot.kind], `a template has a slot of ${slot.width} digits`);
  return slot;
}

function readPattern(reader: ByteReader): Pattern {
  const slots = Array.from({ length: reader.uint(MAX_SLOTS) }, () => readSlot(reader));
  const pattern = { slots, suffix: reader.latin1() };
  checkStored(literalText(pattern).length <= MAX_LITERAL_BYTES, 'a template is too long');
  return pattern;
}

export function readTemplates(reader: ByteReader, arena: Arena): TemplateSet {
  const patterns = Array.from({ length: reader.uint(MAX_PATTERNS) }, () => readPattern(reader));
  return createTemplateSet(arena, patterns);
}
