import type { Affixes, TemporalForm } from './form.js';

const YEAR_FIRST = /^\d{4}([-/.])(\d\d?)\1(\d\d?)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d(?!\d))/;
const DAY_AND_NAME = /^(\d\d?)([- ]?)([A-Z][A-Za-z]{2})\2(\d{4}|\d\d(?!\d))/;
const NAME_AND_DAY = /^([A-Z][A-Za-z]{2}) (\d\d?)(,? )\d{4}/;
const CLOCK = /^(\d\d?):\d\d(:\d\d(?:\.(\d{1,9}))?)?( ?[AP]M)?( ?(?:Z|UTC|GMT|([+-])(\d\d)(?::?(\d\d))?))?$/;

/** The field for a number written as `digits`, if the column pads its numbers and if it does not. */
function fields(digits: string, padded: string, bare: string): [string, string] {
  return [digits.length === 2 ? padded : bare, digits.startsWith('0') && digits.length === 2 ? padded : bare];
}

function year(digits: string): string {
  return digits.length === 4 ? '%Y' : '%y';
}

function monthName(name: string): string {
  return name === name.toUpperCase() ? '%U' : '%b';
}

function readDate(text: string, dayFirst: boolean | undefined): { length: number; patterns: string[] } | undefined {
  const both = (match: RegExpExecArray, pattern: (style: number) => string) => ({
    length: match[0].length,
    patterns: [pattern(0), pattern(1)],
  });
  const month = (digits: string, style: number): string => fields(digits, '%m', '%n')[style];
  const day = (digits: string, style: number): string => fields(digits, '%d', '%e')[style];
  const iso = YEAR_FIRST.exec(text);
  if (iso) return both(iso, (style) => ['%Y', month(iso[2], style), day(iso[3], style)].join(iso[1]));
  const local = YEAR_LAST.exec(text);
  if (local) {
    const [first, second] = (dayFirst ?? local[2] !== '/') ? [day, month] : [month, day];
    return both(local, (style) => [first(local[1], style), second(local[3], style), year(local[4])].join(local[2]));
  }
  const british = DAY_AND_NAME.exec(text);
  if (british)
    return both(british, (style) => [day(british[1], style), monthName(british[3]), year(british[4])].join(british[2]));
  const american = NAME_AND_DAY.exec(text);
  return american
    ? both(american, (style) => `${monthName(american[1])} ${day(american[2], style)}${american[3]}%Y`)
    : undefined;
}

/** The forms that might spell `text`. Unless `dayFirst` says, dates with slashes start with the month. */
export function proposeTemporal(text: string, affixes: Affixes, dayFirst: boolean | undefined): TemporalForm[] {
  const base = { kind: 'temporal', ...affixes, days: false, minPlaces: 0, scale: 0, zone: 0 } as const;
  const date = readDate(text, dayFirst);
  if (date?.length === text.length) return date.patterns.map((pattern) => ({ ...base, pattern, days: true }));
  const separator = date ? (/^(?:T|,? )/.exec(text.slice(date.length))?.[0] ?? '\0') : '';
  const clock = separator === '\0' ? null : CLOCK.exec(text.slice((date?.length ?? 0) + separator.length));
  if (clock === null) return [];
  const [, hour, seconds, fraction = '', meridiem, zoneText = '', zoneSign, zoneHours = '0', zoneMinutes = '0'] = clock;
  if (zoneText && !date) return [];
  if (Number(zoneHours) > 23 || Number(zoneMinutes) > 59) return [];
  const zone = (zoneSign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes)) || 0;
  const rest = `:%M${seconds ? ':%S' : ''}${fraction && '%f'}${meridiem?.replace(/[AP]M/, '%p') ?? ''}${zoneText}`;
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
