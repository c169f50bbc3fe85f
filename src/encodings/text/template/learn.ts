// Derives patterns from a few strings. Each is cut into runs of digits and the text between them. Strings with the
// same text between form a family, and a family needs one pattern for each way that its runs are written.
import { LIMB_DIGITS, MAX_SLOTS, type Pattern, SLOT_KINDS, type Slot, type SlotKind } from './pattern.js';

/** A pattern with the number of strings that it was made for. */
export interface Lesson {
  readonly pattern: Pattern;
  readonly strings: number;
}

const RUNS: Record<SlotKind, RegExp> = { decimal: /(\d+)/, 'lower-hex': /([\da-f]+)/, 'upper-hex': /([\dA-F]+)/ };
/** A kind is tried only where some string shows a sign of it. */
const SIGNS: Record<SlotKind, RegExp> = {
  decimal: /^/,
  'lower-hex': /\d[a-f]|[a-f]\d/,
  'upper-hex': /\d[A-F]|[A-F]\d/,
};
const HAS_LETTER = /\D/;
/** Stands for a run in a family's name. No byte reads as this character. */
const RUN_MARK = '\u0100';
/** Hex ids would leave more than this many patterns and strays if they were read as decimals. */
const TIDY_COST = 2;

/** A string as text, run, text, ..., text. */
type Parts = readonly string[];

/** How one run is written: as the slots of these widths, or as fixed text if there are none. */
interface RunForm {
  readonly kind: SlotKind;
  readonly widths: readonly number[];
  fits(run: string): boolean;
}

const isPadded = (digits: string) => digits.length > 1 && digits[0] === '0';
const firstLimb = (run: string, limb: number) => run.slice(0, ((run.length - 1) % limb) + 1);
const limbCount = (run: string, limb: number) => Math.ceil(run.length / limb);

function limbWidths(run: string, limb: number, firstWidth: number): number[] {
  return Array.from({ length: limbCount(run, limb) }, (_, index) => (index === 0 ? firstWidth : limb));
}

function decimalForm(runs: readonly string[]): RunForm {
  const limb = LIMB_DIGITS.decimal;
  const heads = runs.map((run) => firstLimb(run, limb));
  const shortest = Math.min(...heads.map((head) => head.length));
  const padded = isPadded(heads[0]) ? heads[0] : heads.find((head) => head.length === shortest && isPadded(head));
  const widths = limbWidths(runs[0], limb, padded?.length ?? 1);
  const fits = (run: string) => {
    const head = firstLimb(run, limb);
    const isSameWidth = isPadded(head) ? head.length === widths[0] : head.length >= widths[0];
    return isSameWidth && limbCount(run, limb) === widths.length;
  };
  return { kind: 'decimal', widths, fits };
}

/** The form of the first of `runs`, chosen to suit as many of the others as it can. */
function formOf(runs: readonly string[], kind: SlotKind, fixConstants: boolean): RunForm {
  const [first] = runs;
  const isDecimal = !runs.some((run) => HAS_LETTER.test(run));
  // A number that is the same in a sample, such as a year, may well change outside it.
  if ((fixConstants || !isDecimal) && runs.every((run) => run === first)) return { kind, widths: [], fits: () => true };
  if (isDecimal) return decimalForm(runs);
  const widths = limbWidths(first, LIMB_DIGITS[kind], firstLimb(first, LIMB_DIGITS[kind]).length);
  return { kind, widths, fits: (run) => run.length === first.length };
}

function formsOf(family: readonly Parts[], kind: SlotKind, fixConstants: boolean): RunForm[] {
  const runsAt = (index: number) => family.map((parts) => parts[index * 2 + 1]);
  return Array.from({ length: family[0].length >> 1 }, (_, index) => formOf(runsAt(index), kind, fixConstants));
}

function patternOf(parts: Parts, forms: readonly RunForm[]): Pattern {
  const slots: Slot[] = [];
  let text = parts[0];
  forms.forEach(({ kind, widths }, index) => {
    if (widths.length === 0) text += parts[index * 2 + 1];
    for (const width of widths) {
      slots.push({ prefix: text, kind, width });
      text = '';
    }
    text += parts[index * 2 + 2];
  });
  return { slots, suffix: text };
}

function learnFamily(family: readonly Parts[], kind: SlotKind): Lesson[] {
  const lessons: Lesson[] = [];
  for (let rest = family; rest.length > 1; ) {
    const [first] = rest;
    const isConstant = rest.every((parts) => parts.every((part, index) => part === first[index]));
    let forms = formsOf(rest, kind, isConstant);
    if (patternOf(first, forms).slots.length > MAX_SLOTS) forms = formsOf(rest, kind, true);
    const pattern = patternOf(first, forms);
    if (pattern.slots.length > MAX_SLOTS) break;
    const misfits = rest.filter((parts) => !forms.every((form, index) => form.fits(parts[index * 2 + 1])));
    const strings = rest.length - misfits.length;
    if (strings > 1) lessons.push({ pattern, strings });
    rest = misfits;
  }
  return lessons;
}

function learnAs(strings: readonly string[], kind: SlotKind): Lesson[] {
  const families = new Map<string, Parts[]>();
  for (const string of strings) {
    const parts = string.split(RUNS[kind]);
    const name = parts.filter((_, index) => index % 2 === 0).join(RUN_MARK);
    const family = families.get(name);
    if (family) family.push(parts);
    else families.set(name, [parts]);
  }
  return [...families.values()].flatMap((family) => learnFamily(family, kind));
}

export function stringsCovered(lessons: readonly Lesson[]): number {
  return lessons.reduce((sum, lesson) => sum + lesson.strings, 0);
}

/** Patterns that each fit two or more of the strings, the most used first. */
export function learnPatterns(strings: readonly string[]): Lesson[] {
  const cost = (lessons: readonly Lesson[]) => lessons.length + strings.length - stringsCovered(lessons);
  let best: Lesson[] = [];
  for (const kind of SLOT_KINDS) {
    if (!strings.some((string) => SIGNS[kind].test(string))) continue;
    const lessons = learnAs(strings, kind);
    if (cost(lessons) < cost(best)) best = lessons;
    if (cost(best) <= TIDY_COST) break;
  }
  return best.sort((a, b) => b.strings - a.strings);
}
