// What a column's cells have shown, in a form that segments can add up. The logical type follows from the total.
import type { ColumnType } from '../types.js';
import { type Census, mergeCensus } from './census.js';
import type { Hints } from './conventions.js';
import { type Form, hasClock, hasDate, type NumberForm, startsWithDay } from './form.js';
import type { CellClass } from './matcher.js';
import { unwrap } from './propose.js';
import { CURRENCY_COUNT, currencyOf, unitOf } from './units.js';

/** Permanent: files hold these bits. The first six are shared with kernels/assembly/cells/wide.ts. */
export const SEEN = {
  integer: 1,
  decimal: 2,
  float: 4,
  text: 8,
  /** An integer past 2^53, or a decimal of more than 15 digits. */
  long: 16,
  /** An integer that a double may not hold. */
  longInteger: 32,
  date: 64,
  time: 128,
  timestamp: 256,
  decimalPoint: 512,
  decimalComma: 1024,
  /** A date that begins with two numbers, and ones that prove which of them is the day. */
  localDate: 2048,
  dayFirst: 4096,
  monthFirst: 8192,
  boolean: 1 << 14,
  /** `NO` with no `YES`, which may be Norway. */
  loneNo: 1 << 15,
  /** Not an integer or a decimal as well, since 5% beside 0.05 is not one scale. */
  percentage: 1 << 16,
  /** `Inf`, which is a float only beside other numbers. */
  infinity: 1 << 17,
  /** The first of a bit for each currency. */
  currency: 1 << 18,
  /** Integers that all could be phone numbers or IP addresses, and a number among such that could not. */
  code: 1 << 27,
  noCode: 1 << 28,
  /** A date such as 24/01/15 that was read with its year last, and one that was declared to have it first. */
  shortYear: 1 << 29,
  yearFirst: 1 << 30,
} as const;

const FLOATS = SEEN.float | SEEN.infinity;
const NUMBERS = SEEN.integer | SEEN.decimal | FLOATS;
const CURRENCIES = SEEN.currency * (2 ** CURRENCY_COUNT - 1);
export const UNIT_BITS = CURRENCIES | SEEN.percentage;
const FAMILIES = [NUMBERS, SEEN.percentage, SEEN.boolean | SEEN.loneNo, SEEN.date | SEEN.timestamp, SEEN.time];

/** From here on, a decimal has more digits than every double keeps. */
export const LONG_DECIMAL = 10n ** 15n;

export interface Evidence {
  seen: number;
  places: number;
  /** For telling the user how the column was read. Files do not hold it. */
  census?: Census;
}

export const NO_EVIDENCE: Evidence = { seen: 0, places: 0 };

export function mergeEvidence(left: Evidence, right: Evidence): Evidence {
  const census = mergeCensus(left.census, right.census);
  return { seen: left.seen | right.seen, places: Math.max(left.places, right.places), ...(census && { census }) };
}

export function isNumeric(type: ColumnType | undefined): boolean {
  return type === 'integer' || type === 'bigint' || type === 'decimal' || type === 'float';
}

/** Whether the form writes JSON's numbers, in quotes at most. */
export function isPlain(form: NumberForm, quote: string): boolean {
  const bare = form.prefix === form.suffix && ['', quote].includes(form.prefix);
  return bare && form.sign === 'minus' && form.minDigits === 1 && form.point === '.' && form.group === '';
}

function pointSeen(form: Form & { point: string }): number {
  return form.point === ',' ? SEEN.decimalComma : SEEN.decimalPoint;
}

/** What a number's affixes show. Other units, like the zeros before a code, would be lost in a number. */
function unitSeen(form: NumberForm, places: number, quote: string): number {
  const [prefix, suffix] = unwrap(`${form.prefix}0${form.suffix}`, quote).core.split('0');
  const unit = unitOf({ prefix, suffix }, form.sign === 'affix');
  const currency = currencyOf(unit);
  if (form.minDigits > 1) return SEEN.text;
  if (currency >= 0) return SEEN.currency << currency;
  // (12) may be a footnote, and 2010- a span of years.
  if (places === 0 && /[-)]$/.test(suffix)) return SEEN.text;
  return unit === '' ? 0 : unit === '%' ? SEEN.percentage : SEEN.text;
}

function numberSeen({ places, magnitude }: CellClass, form: NumberForm, quote: string, hints: Hints): number {
  const unit = isNumeric(hints.type) ? 0 : unitSeen(form, places, quote);
  if (unit === SEEN.text) return unit;
  const kind = unit === SEEN.percentage ? unit : unit | (places > 0 ? SEEN.decimal : SEEN.integer);
  if (places > 0) return kind | pointSeen(form) | (magnitude >= LONG_DECIMAL ? SEEN.long : 0);
  const long = magnitude > Number.MAX_SAFE_INTEGER ? SEEN.long | SEEN.longInteger : 0;
  return kind | long | (/[.,]/.test(form.group) ? pointSeen(form) : 0);
}

function seenIn(cells: CellClass, quote: string, hints: Hints): number {
  const { form, magnitude, latestDay } = cells;
  if (form.kind === 'boolean') return form.no.includes('NO') && magnitude === 0n ? SEEN.loneNo : SEEN.boolean;
  if (form.kind === 'float') return SEEN.float | pointSeen(form);
  if (form.kind === 'number') return numberSeen(cells, form, quote, hints);
  if (form.kind !== 'temporal') return 0;
  const kind = !hasDate(form) ? SEEN.time : hasClock(form) ? SEEN.timestamp : SEEN.date;
  const dayFirst = startsWithDay(form);
  if (dayFirst === undefined) return kind | (form.pattern.startsWith('%y') ? SEEN.yearFirst : 0);
  const order = dayFirst ? SEEN.dayFirst : SEEN.monthFirst;
  if (hints.dayFirst !== undefined) return kind | SEEN.localDate | order;
  // 1.2.10 is more often a version, and 20-01-22 may as well start with the year.
  if (/%[en]\..*%y/.test(form.pattern)) return SEEN.text;
  if (form.pattern.includes('-%y')) return kind | SEEN.localDate | SEEN.dayFirst | SEEN.monthFirst;
  return (
    kind | SEEN.localDate | (latestDay <= 12 ? 0 : order) | (/^%d.%.[/.]%y/.test(form.pattern) ? SEEN.shortYear : 0)
  );
}

export function evidenceOf(cells: CellClass, quote: string, hints: Hints = {}): Evidence {
  return { seen: seenIn(cells, quote, hints), places: cells.places };
}

/** Adds what the user declared, which then holds unless the cells speak against it. */
export function withDeclared(evidence: Evidence, { type, decimalComma }: Hints): Evidence {
  if (type === undefined) return evidence;
  const kind = type === 'bigint' ? SEEN.integer | SEEN.long : SEEN[type];
  const mark = decimalComma === undefined ? 0 : decimalComma ? SEEN.decimalComma : SEEN.decimalPoint;
  return { ...evidence, seen: (evidence.seen | kind | mark) & ~(type === 'float' ? SEEN.longInteger : 0) };
}

/** How the cells of a column are to be read, once the whole file is known. */
export interface Reading {
  type: ColumnType;
  scale: number;
  /** A double cannot hold every value. */
  long: boolean;
  dayFirst: boolean | undefined;
  yearFirst?: boolean;
  decimalComma: boolean | undefined;
}

function hasBoth(seen: number, bits: number): boolean {
  return (seen & bits) === bits;
}

/** Why cells that are all of one family still have no type. */
export type Conflict = 'dateOrder' | 'decimalMark' | 'currency' | 'precision' | 'code';

function familiesOf(seen: number): number {
  return FAMILIES.filter((bits) => seen & bits).length;
}

export function conflictOf({ seen }: Evidence): Conflict | undefined {
  if (seen & SEEN.text || familiesOf(seen) !== 1) return undefined;
  const currencies = seen & CURRENCIES;
  if (seen & SEEN.localDate && !(seen & SEEN.dayFirst) === !(seen & SEEN.monthFirst)) return 'dateOrder';
  if (hasBoth(seen, SEEN.decimalPoint | SEEN.decimalComma)) return 'decimalMark';
  if (currencies & (currencies - 1)) return 'currency';
  if (seen & SEEN.code && !(seen & (SEEN.noCode | SEEN.decimal | FLOATS))) return 'code';
  return seen & FLOATS && seen & SEEN.longInteger ? 'precision' : undefined;
}

export function typeOf(evidence: Evidence): ColumnType {
  const { seen, places } = evidence;
  if (seen & SEEN.text || familiesOf(seen) !== 1 || conflictOf(evidence)) return 'text';
  if (seen === SEEN.loneNo || seen === SEEN.infinity) return 'text';
  if (seen & FLOATS) return 'float';
  if (seen & SEEN.percentage && places > 0) return 'decimal';
  const widest = (['decimal', 'timestamp', 'date', 'time', 'boolean'] as const).find((type) => seen & SEEN[type]);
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
    ...(seen & SEEN.yearFirst && { yearFirst: true }),
    decimalComma: seen & (SEEN.decimalPoint | SEEN.decimalComma) ? (seen & SEEN.decimalComma) !== 0 : undefined,
  };
}
