// What a column's cells have shown, in a form that segments can add up. The logical type follows from the total.
import type { ColumnType } from '../types.js';
import { type Form, hasClock, hasDate, type NumberForm, startsWithDay } from './form.js';
import type { CellClass } from './matcher.js';
import { unwrap } from './propose.js';

/** Permanent: files hold these bits. The first five are shared with kernels/assembly/cells/wide.ts. */
export const SEEN = {
  integer: 1,
  decimal: 2,
  float: 4,
  text: 8,
  /** An integer past 2^53, or a decimal of more than 15 digits. */
  long: 16,
  boolean: 32,
  date: 64,
  time: 128,
  timestamp: 256,
  decimalPoint: 512,
  decimalComma: 1024,
  /** A date that begins with two numbers, and ones that prove which of them is the day. */
  localDate: 2048,
  dayFirst: 4096,
  monthFirst: 8192,
} as const;

/** From here on, a decimal has more digits than every double keeps. */
export const LONG_DECIMAL = 10n ** 15n;

export interface Evidence {
  seen: number;
  places: number;
}

export const NO_EVIDENCE: Evidence = { seen: 0, places: 0 };

export function mergeEvidence(left: Evidence, right: Evidence): Evidence {
  return { seen: left.seen | right.seen, places: Math.max(left.places, right.places) };
}

/** The affixes without their quotes and padding. */
function units(form: NumberForm, quote: string): string {
  return unwrap(`${form.prefix}0${form.suffix}`, quote).core;
}

/** Whether the form writes JSON's numbers, in quotes at most. */
export function isPlain(form: NumberForm, quote: string): boolean {
  const bare = form.prefix === form.suffix && ['', quote].includes(form.prefix);
  return bare && form.sign === 'minus' && form.minDigits === 1 && form.point === '.' && form.group === '';
}

function pointSeen(form: Form & { point: string }): number {
  return form.point === ',' ? SEEN.decimalComma : SEEN.decimalPoint;
}

function seenIn({ form, places, magnitude, latestDay }: CellClass, quote: string): number {
  if (form.kind === 'boolean') return SEEN.boolean;
  if (form.kind === 'float') return SEEN.float | pointSeen(form);
  if (form.kind === 'number') {
    // Zero-padded codes, and numbers with units, would lose something as numbers.
    if (form.minDigits > 1 || units(form, quote) !== (form.sign === 'affix' ? '-0' : '0')) return SEEN.text;
    if (places > 0) return SEEN.decimal | pointSeen(form) | (magnitude >= LONG_DECIMAL ? SEEN.long : 0);
    return SEEN.integer | (form.group ? pointSeen(form) : 0) | (magnitude > Number.MAX_SAFE_INTEGER ? SEEN.long : 0);
  }
  if (form.kind !== 'temporal') return 0;
  const kind = !hasDate(form) ? SEEN.time : hasClock(form) ? SEEN.timestamp : SEEN.date;
  const dayFirst = startsWithDay(form);
  if (dayFirst === undefined) return kind;
  // 20-01-22 may as well start with the year, and 1.2.10 is more often a version.
  if (/-%y|%[en]\..*%y/.test(form.pattern)) return SEEN.text;
  return kind | SEEN.localDate | (latestDay <= 12 ? 0 : dayFirst ? SEEN.dayFirst : SEEN.monthFirst);
}

export function evidenceOf(cells: CellClass, quote: string): Evidence {
  return { seen: seenIn(cells, quote), places: cells.places };
}

/** How the cells of a column are to be read, once the whole file is known. */
export interface Reading {
  type: ColumnType;
  scale: number;
  /** A double cannot hold every value. */
  long: boolean;
  dayFirst: boolean | undefined;
  decimalComma: boolean | undefined;
}

function hasBoth(seen: number, bits: number): boolean {
  return (seen & bits) === bits;
}

/** Nothing shows whether the day or the month comes first, so the column stays text. */
export function hasAmbiguousDates({ seen }: Evidence): boolean {
  return (seen & (SEEN.localDate | SEEN.dayFirst | SEEN.monthFirst | SEEN.text)) === SEEN.localDate;
}

function typeOf(evidence: Evidence): ColumnType {
  const { seen } = evidence;
  const families = [SEEN.integer | SEEN.decimal | SEEN.float, SEEN.boolean, SEEN.date | SEEN.timestamp, SEEN.time];
  const conflicts =
    hasBoth(seen, SEEN.decimalPoint | SEEN.decimalComma) || hasBoth(seen, SEEN.dayFirst | SEEN.monthFirst);
  if (
    seen & SEEN.text ||
    conflicts ||
    hasAmbiguousDates(evidence) ||
    families.filter((bits) => seen & bits).length !== 1
  )
    return 'text';
  const widest = (['float', 'decimal', 'timestamp', 'date', 'time', 'boolean'] as const).find(
    (type) => seen & SEEN[type],
  );
  return widest ?? (seen & SEEN.long ? 'bigint' : 'integer');
}

export function readingOf(evidence: Evidence): Reading {
  const { seen, places } = evidence;
  const type = typeOf(evidence);
  return {
    type,
    scale: ['decimal', 'time', 'timestamp'].includes(type) ? places : 0,
    long: type !== 'float' && (seen & SEEN.long) !== 0,
    dayFirst: seen & (SEEN.dayFirst | SEEN.monthFirst) ? (seen & SEEN.dayFirst) !== 0 : undefined,
    decimalComma: seen & (SEEN.decimalPoint | SEEN.decimalComma) ? (seen & SEEN.decimalComma) !== 0 : undefined,
  };
}
