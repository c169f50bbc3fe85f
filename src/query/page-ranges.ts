// Reads a page's bounds as a range of its column's logical values. Where they say nothing sure, the range is open.
import { ByteReader } from '../bytes/reader.js';
import { type Form, holdsNumber } from '../columns/form.js';
import { swapsDayAndMonth } from '../export/respell.js';
import { type PageBounds, readBoundsOf } from '../page/bounds.js';
import type { FileReader, Segment } from '../store/file-reader.js';
import { readColumnBytes } from '../store/segment-blocks.js';
import type { ExpressionOf, Key } from './expression.js';
import { doubleOfBits, keyOf, MAX_INT64 } from './keys.js';
import { exactToDouble, parseExact, tenTo } from './scalars.js';
import { stepOfUnit } from './steps.js';

/** Both ends are included. The values need not reach them. */
export interface KeyRange {
  least: Key;
  greatest: Key;
}

export interface PageRange {
  mayHaveNulls: boolean;
  /** Each value lies in one of these. Undefined if the values could be any. */
  values: KeyRange[] | undefined;
  /** Set if the values reach the ends of their one range. */
  exact?: { nulls: number };
}

type Column = ExpressionOf<'column'>;
type NumberBounds = NonNullable<PageBounds['numbers']>;

/** Sorts after every byte. */
const PAST_BYTES = '\u0100';
/** The shortest digits of a double are off by less than one step. */
const DIGIT_SLACK = 1n;
const MAX_CACHED_BOUNDS = 50_000;
/** About what each takes. */
const BOUND_BYTES = 300;

function doubleOfBound(bound: bigint): number {
  return doubleOfBits(bound < 0n ? bound ^ MAX_INT64 : bound);
}

/** Rounded toward zero. */
function exactOfBound(bound: bigint, scale: number): bigint | undefined {
  const exact = parseExact(String(doubleOfBound(bound)));
  return exact && (exact.digits * tenTo(scale)) / tenTo(exact.scale);
}

function rangeOfNumbers({ unit, scale, least, greatest }: NumberBounds, column: Column): KeyRange | undefined {
  if (column.type === 'double') {
    if (!['decimal', 'double', 'nearDouble'].includes(unit)) return undefined;
    const ends = [least, greatest].map((end) => (unit === 'decimal' ? exactToDouble(end, scale) : doubleOfBound(end)));
    return ends.some(Number.isNaN) ? undefined : { least: keyOf(ends[0]), greatest: keyOf(ends[1]) };
  }
  if (column.type === 'exact' && unit === 'nearDouble') {
    const [low, high] = [least - DIGIT_SLACK, greatest + DIGIT_SLACK].map((end) => exactOfBound(end, column.scale));
    return low === undefined || high === undefined ? undefined : { least: low, greatest: high };
  }
  const step = stepOfUnit(unit, scale, column);
  return step === undefined ? undefined : { least: least * step, greatest: greatest * step };
}

/** Codes of one width, such as 00501, sort as text in the order of their numbers. */
function rangeOfCodes({ unit, scale, least, greatest }: NumberBounds, form: Form): KeyRange | undefined {
  const whole = unit === 'decimal' && scale === 0 && least >= 0n;
  if (!whole || form.kind !== 'number' || form.sign !== 'minus' || form.group !== '' || form.minPlaces > 0)
    return undefined;
  const [low, high] = [least, greatest].map(
    (end) => form.prefix + String(end).padStart(form.minDigits, '0') + form.suffix,
  );
  return low.length === high.length ? { least: low, greatest: high } : undefined;
}

/** In a text column, what the bounds count as nulls and as numbers is text too. */
function textRanges({ nulls, numbers, text }: PageBounds, forms: () => Form[]): (KeyRange | undefined)[] {
  const ranges: (KeyRange | undefined)[] = [];
  if (text) {
    const [least, greatest] = [text.least, text.greatest].map((bytes) => Buffer.from(bytes).toString('latin1'));
    ranges.push({ least, greatest: text.greatestCut ? greatest + PAST_BYTES : greatest });
  }
  for (const form of nulls > 0 || numbers ? forms() : []) {
    if (numbers && holdsNumber(form)) ranges.push(rangeOfCodes(numbers, form));
    if (nulls > 0 && form.kind === 'literal') ranges.push({ least: form.text, greatest: form.text });
    if (nulls > 0 && form.kind === 'text' && form.quoting !== 'nullIfEmpty') ranges.push({ least: '', greatest: '' });
  }
  return ranges;
}

export class PageRanges {
  private readonly file: FileReader;
  /** By where a summary lies: for each column, for each page. A segment of lines has none. */
  private readonly loaded = new Map<number, { bytes: Uint8Array; columns: PageBounds[][] }>();
  private cachedBounds = 0;

  constructor(file: FileReader) {
    this.file = file;
  }

  of(segment: Segment, pageIndex: number, expression: Column): PageRange {
    const { column } = expression;
    const all = this.boundsOf(segment, column.index);
    if (all === undefined) return { mayHaveNulls: true, values: undefined };
    const bounds: PageBounds | undefined = all[segment.origin.firstPage + pageIndex];
    if (bounds === undefined) return { mayHaveNulls: true, values: [] };
    const forms = (): readonly Form[] => this.file.contents(segment).layout?.columns[column.index]?.forms.forms ?? [];
    const isSwapped = (): boolean =>
      column.dayFirst !== undefined &&
      forms().some((form) => form.kind === 'temporal' && swapsDayAndMonth(form, column));
    let ranges: (KeyRange | undefined)[] = [];
    if (column.type === 'text') ranges = textRanges(bounds, () => forms().map(column.respelling));
    else if (bounds.text || isSwapped()) ranges = [undefined];
    else if (bounds.numbers) ranges = [rangeOfNumbers(bounds.numbers, expression)];
    return {
      mayHaveNulls: bounds.nulls > 0,
      values: ranges.every((range) => range !== undefined) ? ranges : undefined,
      ...(bounds.exact && column.type !== 'text' && column.type !== 'float' && { exact: bounds }),
    };
  }

  /** Only the columns that are asked for are parsed. Undefined for a segment that has no bounds. */
  private boundsOf({ summary, origin }: Segment, column: number): PageBounds[] | undefined {
    if (this.cachedBounds > MAX_CACHED_BOUNDS) {
      this.loaded.clear();
      this.cachedBounds = 0;
    }
    let stored = this.loaded.get(summary.offset);
    if (stored === undefined) {
      const bytes = this.file.readSqueezed(summary, 'summary', (source) => {
        readColumnBytes(source);
        return Buffer.from(source.raw(source.remaining));
      });
      stored = { bytes, columns: [] };
      this.loaded.set(summary.offset, stored);
      this.cachedBounds += bytes.length / BOUND_BYTES;
    }
    if (stored.bytes.length > 0 && stored.columns[column] === undefined) {
      stored.columns[column] = readBoundsOf(new ByteReader(stored.bytes), origin.pages, column) ?? [];
      this.cachedBounds += origin.pages;
    }
    return stored.columns[column];
  }
}
