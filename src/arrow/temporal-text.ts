// ISO 8601 for every 64-bit count of ticks, also far outside the years that pages hold as numbers.
import { DAY_MILLISECONDS, DAY_SECONDS, ERA } from '../columns/day.js';

function floorDivide(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}

function padded(value: bigint, digits: number): string {
  return String(value).padStart(digits, '0');
}

export function formatDate(days: bigint): string {
  const era = floorDivide(days, ERA.days);
  const text = new Date(Number(days - era * ERA.days) * DAY_MILLISECONDS).toISOString();
  const year = BigInt(text.slice(0, 4)) + era * ERA.years;
  const digits = year < 0n ? `-${padded(-year, 6)}` : year > 9999n ? `+${padded(year, 6)}` : padded(year, 4);
  return digits + text.slice(4, 10);
}

export function formatTime(ticks: bigint, scale: number): string {
  if (ticks < 0n) return `-${formatTime(-ticks, scale)}`;
  const seconds = ticks / 10n ** BigInt(scale);
  const fraction = `.${padded(ticks % 10n ** BigInt(scale), scale)}`.replace(/\.?0*$/, '');
  return [seconds / 3600n, (seconds / 60n) % 60n, seconds % 60n].map((part) => padded(part, 2)).join(':') + fraction;
}

export function formatTimestamp(ticks: bigint, scale: number): string {
  const dayTicks = DAY_SECONDS * 10n ** BigInt(scale);
  const days = floorDivide(ticks, dayTicks);
  return `${formatDate(days)}T${formatTime(ticks - days * dayTicks, scale)}`;
}

const TEMPORAL = /^(?:([-+]?\d+)-(\d\d)-(\d\d)T?)?(?:(-?)(\d+):(\d\d):(\d\d)(?:\.(\d+))?)?(?:Z|([-+])(\d\d):(\d\d))?$/;

/** The 10^-scale seconds since 1970 in UTC of a date or timestamp, or since midnight of a time. */
export function parseTicks(text: string, scale: number): bigint | undefined {
  const match = TEMPORAL.exec(text);
  if (match === null) return undefined;
  const [, year = '1970', month = 1, day = 1, sign, hour = 0, minute = 0, second = 0, fraction = ''] = match;
  const [zoneSign, zoneHour = 0, zoneMinute = 0] = match.slice(9);
  const era = floorDivide(BigInt(year) - 2000n, ERA.years);
  const inEra = Date.UTC(Number(BigInt(year) - era * ERA.years), Number(month) - 1, Number(day)) / DAY_MILLISECONDS;
  const zone = (BigInt(zoneHour) * 60n + BigInt(zoneMinute)) * (zoneSign === '-' ? -1n : 1n);
  const minutes = BigInt(hour) * 60n + BigInt(minute) - zone;
  const seconds = (BigInt(inEra) + era * ERA.days) * DAY_SECONDS + minutes * 60n + BigInt(second);
  if (/[1-9]/.test(fraction.slice(scale))) return undefined;
  const ticks = seconds * 10n ** BigInt(scale) + BigInt(fraction.padEnd(scale, '0').slice(0, scale));
  return sign === '-' ? -ticks : ticks;
}
