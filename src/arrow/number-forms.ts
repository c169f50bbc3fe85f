// Gives Arrow's fixed-width values the form and the integers that their text would have had.
import { DAY_SECONDS } from '../columns/day.js';
import { type Evidence, LONG_DECIMAL, SEEN } from '../columns/evidence.js';
import { type Form, MAX_PLACES } from '../columns/form.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { DATE_UNIT, type Field, isJson, isSigned, scaleOf, VARIABLE, valueWidth } from './field.js';

/** A column in the heap. `states` start as its validity bytes. */
export interface Widening {
  field: Field;
  rows: number;
  bytes: Address;
  states: Address;
  numbers: Address;
}

const BARE = { prefix: '', suffix: '' };
const NUMBER = { kind: 'number', ...BARE, sign: 'minus', minDigits: 1, point: '.', group: '' } as const;
const EXPONENT = { low: -4, high: 16, letter: 'e', exponentPlus: true, exponentDigits: 2 };
const INT64 = { low: -(2n ** 63n), high: 2n ** 63n - 1n };
/** The years 0 to 9999, which forms can spell. */
const DAYS = { first: -719_528n, end: 2_932_897n };
const MAX_DOUBLE_PLACES = 15;
const SAMPLED_DOUBLES = 2048;
/** Up to this share of doubles may be kept as text, so that the rest can be short decimals. */
const MISFIT_SHARE = 1 / 256;

/** What the type alone says of a column. */
export function declaredEvidence(field: Field): Evidence {
  const { kind } = field;
  const places = Math.max(scaleOf(field), 0);
  if (kind === 'time' || kind === 'timestamp' || kind === 'date' || kind === 'float')
    return { seen: SEEN[kind], places };
  if (kind === 'bool') return { seen: SEEN.boolean, places };
  return { seen: holdsStrings(field) ? SEEN.text : places > 0 ? SEEN.decimal : SEEN.integer, places };
}

export function holdsStrings(field: Field): boolean {
  return valueWidth(field) === VARIABLE || field.kind === 'fixedSizeBinary' || field.kind === 'null' || isJson(field);
}

function widen(arena: Arena, { field, rows, bytes, states, numbers }: Widening, divisor = 1n, range = INT64): void {
  const [low, high] = [
    range.low < INT64.low ? INT64.low : range.low,
    range.high > INT64.high ? INT64.high : range.high,
  ];
  arena.kernels.widenIntegers(bytes, valueWidth(field), isSigned(field), rows, divisor, low, high, states, numbers);
}

function temporalForm(arena: Arena, column: Widening): Form {
  const { kind, unit, zone } = column.field;
  const form = { kind: 'temporal', ...BARE, minPlaces: 0, zone: 0 } as const;
  if (kind === 'date') {
    widen(arena, column, unit === DATE_UNIT.day ? 1n : 1000n * DAY_SECONDS, { low: DAYS.first, high: DAYS.end - 1n });
    return { ...form, pattern: '%Y-%m-%d', days: true, scale: 0 };
  }
  const dayTicks = DAY_SECONDS * 10n ** BigInt(scaleOf(column.field));
  const [first, end] = kind === 'time' ? [0n, 1n] : [DAYS.first, DAYS.end];
  widen(arena, column, 1n, { low: first * dayTicks, high: end * dayTicks - 1n });
  const scale = arena.kernels.dropZeros(column.numbers, column.rows, scaleOf(column.field));
  return { ...form, pattern: kind === 'time' ? '%H:%M:%S%f' : `%Y-%m-%dT%H:%M:%S%f${zone && 'Z'}`, days: false, scale };
}

function floatForm(arena: Arena, { field, rows, bytes, states, numbers }: Widening): Form {
  const { kernels } = arena;
  const step = Math.ceil(rows / SAMPLED_DOUBLES);
  const fits = (power: number, every: number, share: number): boolean =>
    kernels.countLongDoubles(numbers, rows, every, power) <= (share * rows) / every;
  kernels.widenFloats(bytes, valueWidth(field), rows, states, numbers);
  for (let scale = 0; scale <= MAX_DOUBLE_PLACES; scale++) {
    if (!fits(10 ** scale, step, 2 * MISFIT_SHARE) || !fits(10 ** scale, 1, MISFIT_SHARE)) continue;
    kernels.doublesToDigits(numbers, rows, 10 ** scale, states);
    return { ...NUMBER, minPlaces: 1, scale };
  }
  return { kind: 'float', ...BARE, sign: 'minus', minPlaces: 1, point: '.', ...EXPONENT };
}

/** Writes the numbers, and gives the state of text to the cells that the form cannot hold. */
export function widenToForm(arena: Arena, column: Widening): Form {
  const { kind, scale } = column.field;
  if (kind === 'float') return floatForm(arena, column);
  if (kind === 'date' || kind === 'time' || kind === 'timestamp') return temporalForm(arena, column);
  const spelled = scale >= 0 && scale <= MAX_PLACES;
  widen(arena, column, 1n, spelled ? INT64 : { low: 0n, high: 0n });
  const places = spelled ? scale : 0;
  return kind === 'bool'
    ? { kind: 'boolean', no: 'false', yes: 'true' }
    : { ...NUMBER, minPlaces: places, scale: places };
}

/** What the values add to the type: they may be too long for doubles, or be dates with a time of day. */
export function observedEvidence(arena: Arena, { field, rows, numbers }: Widening, texts: readonly string[]): Evidence {
  const declared = declaredEvidence(field);
  if (field.kind === 'date' && texts.some((text) => text.includes('T'))) return { seen: SEEN.timestamp, places: 3 };
  if (declared.seen !== SEEN.integer && declared.seen !== SEEN.decimal) return declared;
  const range = arena.allocate(16);
  arena.kernels.findRange(numbers, rows, range);
  const limit = declared.seen === SEEN.integer ? 2n ** 53n : LONG_DECIMAL;
  const long = texts.length > 0 || arena.heap.i64[range / 8] <= -limit || arena.heap.i64[range / 8 + 1] >= limit;
  return long ? { ...declared, seen: declared.seen | SEEN.long } : declared;
}
