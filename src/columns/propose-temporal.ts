import type { Affixes, TemporalForm } from './form.js';
import type { Conventions } from './propose.js';

const NAME = '([A-Z][A-Za-z]{2}[a-z]{0,6})';
const WEEKDAY = /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)([a-z]*day)?(,? )/;
const YEAR_FIRST = /^\d{4}([-/.])(\d\d?)\1(\d\d?)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d(?!\d))/;
const SHORT_YEAR_FIRST = /^\d\d([-/.])(\d\d?)\1(\d\d?)(?!\d)/;
const COMPACT = /^\d{8}(?!\d)/;
const DAY_AND_NAME = new RegExp(`^(\\d\\d?)([-/ ]?|\\. )${NAME}([-/ ]?|, )(\\d{4}|\\d\\d(?!\\d))`);
const NAME_AND_DAY = new RegExp(`^${NAME}([-/ ]|\\. )(\\d\\d?)([-/ ]|, )\\d{4}`);
const YEAR_AND_NAME = new RegExp(`^\\d{4}([-/ ])${NAME}\\1(\\d\\d?)`);
const CLOCK =
  /^(\d\d?):\d\d(:\d\d(?:\.(\d{1,9}))?)?( ?(?:[AP]M|[ap]m))?( ?(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])(\d\d)(?::?(\d\d))?))?$/;

interface DatePatterns {
  length: number;
  patterns: string[];
}

/** The field for a number written as `digits`, if the column pads its numbers and if it does not. */
function fields(digits: string, padded: string, bare: string): [string, string] {
  return [digits.length === 2 ? padded : bare, digits.startsWith('0') && digits.length === 2 ? padded : bare];
}

function year(digits: string): string {
  return digits.length === 4 ? '%Y' : '%y';
}

/** May is both short and whole. */
function monthNames(name: string): string[] {
  if (name === name.toUpperCase()) return ['%U'];
  return name === 'May' ? ['%b', '%B'] : [name.length === 3 ? '%b' : '%B'];
}

function readNamedDate(text: string): DatePatterns | undefined {
  const all = (match: RegExpExecArray, name: string, digits: string, join: (month: string, day: string) => string) => ({
    length: match[0].length,
    patterns: monthNames(name).flatMap((month) => fields(digits, '%d', '%e').map((day) => join(month, day))),
  });
  const british = DAY_AND_NAME.exec(text);
  if (british) {
    const [, digits, first, name, second, years] = british;
    return all(british, name, digits, (month, day) => day + first + month + second + year(years));
  }
  const american = NAME_AND_DAY.exec(text);
  if (american) {
    const [, name, first, digits, second] = american;
    return all(american, name, digits, (month, day) => `${month}${first}${day}${second}%Y`);
  }
  const sorted = YEAR_AND_NAME.exec(text);
  return sorted ? all(sorted, sorted[2], sorted[3], (month, day) => ['%Y', month, day].join(sorted[1])) : undefined;
}

function readDate(text: string, { dayFirst, yearFirst, type }: Conventions): DatePatterns | undefined {
  const both = (match: RegExpExecArray, pattern: (style: number) => string) => ({
    length: match[0].length,
    patterns: [pattern(0), pattern(1)],
  });
  const month = (digits: string, style: number): string => fields(digits, '%m', '%n')[style];
  const day = (digits: string, style: number): string => fields(digits, '%d', '%e')[style];
  const iso = YEAR_FIRST.exec(text);
  if (iso) return both(iso, (style) => ['%Y', month(iso[2], style), day(iso[3], style)].join(iso[1]));
  const local = YEAR_LAST.exec(text);
  const short = yearFirst ? SHORT_YEAR_FIRST.exec(text) : null;
  if (short) return both(short, (style) => ['%y', month(short[2], style), day(short[3], style)].join(short[1]));
  if (local && !yearFirst) {
    const [first, second] = (dayFirst ?? local[2] !== '/') ? [day, month] : [month, day];
    return both(local, (style) => [first(local[1], style), second(local[3], style), year(local[4])].join(local[2]));
  }
  if ((type === 'date' || type === 'timestamp') && COMPACT.test(text)) return { length: 8, patterns: ['%Y%m%d'] };
  const [weekday = '', whole, gap] = WEEKDAY.exec(text) ?? [];
  const named = readNamedDate(text.slice(weekday.length));
  const lead = weekday && (whole ? '%A' : '%a') + gap;
  return named && { length: weekday.length + named.length, patterns: named.patterns.map((rest) => lead + rest) };
}

/** The forms that might spell `text`. Unless `dayFirst` says, dates with slashes start with the month. */
export function proposeTemporal(text: string, affixes: Affixes, conventions: Conventions): TemporalForm[] {
  const base = { kind: 'temporal', ...affixes, days: false, minPlaces: 0, scale: 0, zone: 0 } as const;
  const date = readDate(text, conventions);
  if (date?.length === text.length) return date.patterns.map((pattern) => ({ ...base, pattern, days: true }));
  const separator = date ? (/^(?:T|,? )/.exec(text.slice(date.length))?.[0] ?? '\0') : '';
  const clock = separator === '\0' ? null : CLOCK.exec(text.slice((date?.length ?? 0) + separator.length));
  if (clock === null) return [];
  const [, hour, seconds, fraction = '', meridiem, zoneText = '', zoneSign, zoneHours = '0', zoneMinutes = '0'] = clock;
  if (zoneText && !date) return [];
  if (Number(zoneHours) > 23 || Number(zoneMinutes) > 59) return [];
  const zone = (zoneSign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes)) || 0;
  const rest = `:%M${seconds ? ':%S' : ''}${fraction && '%f'}${meridiem?.replace(/[ap]m/, '%P').replace(/[AP]M/, '%p') ?? ''}${zoneText}`;
  const hours = meridiem ? fields(hour, '%I', '%l') : fields(hour, '%H', '%k');
  return (date?.patterns ?? ['']).flatMap((start) =>
    hours.flatMap((field) =>
      [fraction.length, 0].map((minPlaces) => ({
        ...base,
        pattern: start + separator + field + rest,
        minPlaces,
        zone,
      })),
    ),
  );
}
