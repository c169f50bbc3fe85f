// Dates and timestamps are in UTC, by the Gregorian calendar.
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import { DOUBLE, type Expression, INTEGER, type Typed } from '../expression.js';
import { DAY_TICKS, exactToDouble, TICK_SCALE, tenTo } from '../scalars.js';
import type { Definition, Parameter } from './definition.js';
import { floorDivide } from './numbers.js';
import { checkRange, overflow } from './range.js';

export const TIMESTAMP: Typed = { type: 'timestamp', scale: 0 };

const MILLISECOND = tenTo(TICK_SCALE - 3);
const DAY_MILLISECONDS = 86_400_000;
const UNIT_MONTHS = new Map(Object.entries({ year: 12n, quarter: 3n, month: 1n }));
const UNIT_TICKS = new Map(
  Object.entries({
    week: 7n * DAY_TICKS,
    day: DAY_TICKS,
    hour: DAY_TICKS / 24n,
    minute: 60_000n * MILLISECOND,
    second: 1000n * MILLISECOND,
    millisecond: MILLISECOND,
    microsecond: MILLISECOND / 1000n,
  }),
);
/** 1970 began on a Thursday, and weeks begin on Mondays. */
const FIRST_MONDAY = 4n * DAY_TICKS;

const ticksOf = (value: bigint, { type }: Expression): bigint => (type === 'date' ? value * DAY_TICKS : value);

export function dateOf(ticks: bigint): Date {
  return new Date(Number(floorDivide(ticks, MILLISECOND)));
}

/** Days since 1970 of the first of a month, which may be past 11. */
function monthStart(year: number, month: number): number {
  return new Date(0).setUTCFullYear(year, month, 1) / DAY_MILLISECONDS;
}

/** The months and the ticks of text such as `1 year 2 days`. */
export function parseInterval(text: string): [bigint, bigint] {
  let [months, ticks] = [0n, 0n];
  const rest = text.toLowerCase().replace(/([-+]?\d+)\s*([a-z]+?)s?\b/g, (part, count, unit) => {
    months += BigInt(count) * (UNIT_MONTHS.get(unit) ?? 0n);
    ticks += BigInt(count) * (UNIT_TICKS.get(unit) ?? 0n);
    return UNIT_MONTHS.has(unit) || UNIT_TICKS.has(unit) ? '' : part;
  });
  if (rest.trim() === '' && text.trim() !== '') return [months, ticks];
  throw new FrcError('usage', `'${printable(text.slice(0, 40))}' is not an interval such as '1 year 2 days'`);
}

/** The day of the month stays, unless the new month is too short for it. */
function addMonths(ticks: bigint, months: number): bigint {
  const date = dateOf(ticks);
  const [from, to, next] = [0, months, months + 1].map((more) =>
    monthStart(date.getUTCFullYear(), date.getUTCMonth() + more),
  );
  if (Number.isNaN(next + to)) throw overflow('a date is outside the years 1 to 9999');
  return ticks + BigInt(to - from - Math.max(0, date.getUTCDate() - (next - to))) * DAY_TICKS;
}

function unitOf(part: string, caller: string): string {
  const unit = part.toLowerCase().replace(/s$/, '');
  if (UNIT_MONTHS.has(unit) || UNIT_TICKS.has(unit)) return unit;
  throw new FrcError('usage', `${caller} with '${printable(part.slice(0, 40))}' is not supported`);
}

function truncate(part: string, ticks: bigint): bigint {
  const unit = unitOf(part, 'date_trunc');
  const [months, step] = [Number(UNIT_MONTHS.get(unit)), UNIT_TICKS.get(unit)];
  if (step) return floorDivide(ticks - FIRST_MONDAY, step) * step + FIRST_MONDAY;
  const date = dateOf(ticks);
  return BigInt(monthStart(date.getUTCFullYear(), date.getUTCMonth() - (date.getUTCMonth() % months))) * DAY_TICKS;
}

/** How many of a unit's starts lie between two moments. As in DuckDB, weeks are whole spans of seven days. */
function difference(part: string, from: bigint, to: bigint): bigint {
  const unit = unitOf(part, 'date_diff');
  if (unit === 'week') return difference('day', from, to) / 7n;
  const [months = 1n, step] = [UNIT_MONTHS.get(unit), UNIT_TICKS.get(unit)];
  const [first, last] = [from, to].map((ticks) => {
    if (step) return floorDivide(ticks, step);
    const date = dateOf(ticks);
    return floorDivide(BigInt(12 * date.getUTCFullYear() + date.getUTCMonth()), months);
  });
  return last - first;
}

function dayOfYear(date: Date): number {
  return Math.floor(date.getTime() / DAY_MILLISECONDS) - monthStart(date.getUTCFullYear(), 0) + 1;
}

/** As ISO 8601 counts: a week belongs to the year of its Thursday. */
function weekOf(date: Date): number {
  const thursday = new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY_MILLISECONDS);
  return Math.ceil(dayOfYear(thursday) / 7);
}

function part(read: (date: Date) => number, parameter: Parameter = 'moment'): Definition {
  return {
    takes: [parameter],
    gives: INTEGER,
    isDatePart: true,
    apply: ([value]: bigint[], { inputs }) => BigInt(read(dateOf(ticksOf(value, inputs[0])))),
  };
}

export const DATE_FUNCTIONS: Record<string, Definition> = {
  year: part((date) => date.getUTCFullYear()),
  quarter: part((date) => Math.floor(date.getUTCMonth() / 3) + 1),
  month: part((date) => date.getUTCMonth() + 1),
  week: part(weekOf),
  day: part((date) => date.getUTCDate()),
  dow: part((date) => date.getUTCDay()),
  isodow: part((date) => date.getUTCDay() || 7),
  doy: part(dayOfYear),
  hour: part((date) => date.getUTCHours(), 'clock'),
  minute: part((date) => date.getUTCMinutes(), 'clock'),
  second: part((date) => date.getUTCSeconds(), 'clock'),
  date_trunc: {
    takes: ['text', 'moment'],
    gives: TIMESTAMP,
    apply: ([unit, value]: [string, bigint] & never[], { inputs }) => truncate(unit, ticksOf(value, inputs[1])),
  },
  date_diff: {
    takes: ['text', 'moment', 'moment'],
    gives: INTEGER,
    apply: ([unit, from, to]: [string, bigint, bigint] & never[], { inputs }) =>
      difference(unit, ticksOf(from, inputs[1]), ticksOf(to, inputs[2])),
  },
  epoch: {
    takes: ['clock'],
    gives: DOUBLE,
    isDatePart: true,
    apply: ([value]: bigint[], { inputs }) => exactToDouble(ticksOf(value, inputs[0]), TICK_SCALE),
  },
  '+ interval': {
    takes: ['moment', 'integer', 'integer'],
    gives: TIMESTAMP,
    apply: ([value, months, ticks]: bigint[]) => checkRange(addMonths(value, Number(months)) + ticks, TIMESTAMP),
  },
};
