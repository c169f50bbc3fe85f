// Dates and times follow a pattern: bytes below 128 stand for themselves, and these for fields.
// `columns/form-table.ts` compiles patterns in the same order.
import { monthOfName, monthWord, skipLetters, weekdayWord, writeWord } from './calendar-words';
import { powerOfTen, writeDigits, writeFraction, ZERO } from './digits';
import { Form, PATTERN, parsed } from './form';

export const ISO_DATE = 128;
const ISO_TIME = 129;
const YEAR = 130;
const SHORT_YEAR = 131;
const MONTH = 132;
const BARE_MONTH = 133;
const MONTH_NAME = 134;
const UPPER_MONTH_NAME = 135;
const DAY = 136;
const BARE_DAY = 137;
const HOUR = 138;
const BARE_HOUR = 139;
const HALF_DAY_HOUR = 140;
const BARE_HALF_DAY_HOUR = 141;
const MINUTE = 142;
const SECOND = 143;
const FRACTION = 144;
const MERIDIEM = 145;
const LOWER_MERIDIEM = 146;
const FULL_MONTH_NAME = 147;
const WEEKDAY = 148;
const FULL_WEEKDAY = 149;

const DAY_SECONDS: i64 = 86400;
/** From 1 March of the year -400, so that every date with a four-digit year counts as positive. */
const DAYS_BEFORE_1970 = 865565;

export function daysFromCivil(year: u32, month: u32, day: u32): i32 {
  const early = u32(month <= 2);
  const years = year + 400 - early;
  const dayOfYear = (153 * (month + 12 * early - 3) + 2) / 5 + day - 1;
  return i32(years * 365 + years / 4 - years / 100 + years / 400 + dayOfYear) - DAYS_BEFORE_1970;
}

/** `year << 16 | month << 8 | day` */
export function civilFromDays(days: i32): u32 {
  const quarters = 4 * u32(days + DAYS_BEFORE_1970) + 3;
  const inCentury = (quarters % 146097) | 3;
  const dayOfYear = (inCentury % 1461) / 4;
  const fromMarch = (5 * dayOfYear + 2) / 153;
  const early = u32(fromMarch >= 10);
  const year = 100 * (quarters / 146097) + inCentury / 1461 + early - 400;
  return (year << 16) | ((fromMarch + 3 - 12 * early) << 8) | (dayOfYear - (153 * fromMarch + 2) / 5 + 1);
}

function twoDigits(value: u32): u32 {
  const tens = (value * 103) >> 10;
  return tens | ((value - tens * 10) << 8) | 0x3030;
}

function writeField(value: u32, padded: bool, out: usize): usize {
  const short = u32(!padded && value < 10);
  store<u16>(out, twoDigits(value) >> (short << 3));
  return out + 2 - short;
}

/** `civil` is from `civilFromDays`. */
export function writeIsoDate(civil: u32, out: usize): usize {
  const year = (civil >> 16) % 10000;
  store<u32>(out, twoDigits(year / 100) | (twoDigits(year % 100) << 16));
  store<u32>(out, 0x2d00002d | (twoDigits((civil >> 8) & 15) << 8), 4);
  store<u16>(out, twoDigits(civil & 31), 8);
  return out + 10;
}

function floorDivide(value: i64, divisor: i64): i64 {
  const quotient = value / divisor;
  return quotient - i64(quotient * divisor > value);
}

export function printTemporal(form: Form, value: i64, scale: i32, out: usize): usize {
  let days = value;
  let clock: u32 = 0;
  let fraction: u64 = 0;
  if (!form.flag) {
    const seconds = scale === 0 ? value : floorDivide(value, powerOfTen(scale));
    fraction = value - seconds * powerOfTen(scale);
    const local = seconds + i64(form.zone) * 60;
    days = inline.always(floorDivide(local, DAY_SECONDS));
    clock = u32(local - days * DAY_SECONDS);
  }
  const civil = inline.always(civilFromDays(i32(days)));
  const year = (civil >> 16) % 10000;
  const month = (civil >> 8) & 15;
  const day = civil & 31;
  const hour = clock / 3600;
  let at = out;
  for (let pattern = changetype<usize>(form) + PATTERN; load<u8>(pattern) !== 0; pattern++) {
    const field = i32(load<u8>(pattern));
    if (field < 128) store<u8>(at++, field);
    else if (field === ISO_DATE) {
      at = inline.always(writeIsoDate(civil, at));
    } else if (field === ISO_TIME) {
      store<u32>(at, twoDigits(hour) | 0x3a0000);
      store<u32>(at, twoDigits((clock / 60) % 60) | 0x3a0000, 3);
      store<u16>(at, twoDigits(clock % 60), 6);
      at += 8;
    } else if (field === YEAR) at = writeDigits(year, 4, at);
    else if (field === SHORT_YEAR) at = writeField(year % 100, true, at);
    else if (field <= BARE_MONTH) at = writeField(month, field === MONTH, at);
    else if (field <= UPPER_MONTH_NAME) {
      store<u32>(at, load<u32>(monthWord(month)) ^ (field === MONTH_NAME ? 0 : 0x202000));
      at += 3;
    } else if (field <= BARE_DAY) at = writeField(day, field === DAY, at);
    else if (field <= BARE_HOUR) at = writeField(hour, field === HOUR, at);
    else if (field <= BARE_HALF_DAY_HOUR) at = writeField(((hour + 11) % 12) + 1, field === HALF_DAY_HOUR, at);
    else if (field === MINUTE) at = writeField((clock / 60) % 60, true, at);
    else if (field === SECOND) at = writeField(clock % 60, true, at);
    else if (field === FRACTION) at = writeFraction(fraction, scale, form.minPlaces, 46, at);
    else if (field <= LOWER_MERIDIEM) {
      store<u16>(at, (hour < 12 ? 0x4d41 : 0x4d50) | (field === MERIDIEM ? 0 : 0x2020));
      at += 2;
    } else if (field === FULL_MONTH_NAME) at = writeWord(monthWord(month), false, at);
    else if (field <= FULL_WEEKDAY) at = writeWord(weekdayWord(days), field === WEEKDAY, at);
  }
  return at;
}

function digitAt(at: usize): u32 {
  return u32(load<u8>(at)) - ZERO;
}

export function pairAt(at: usize): u32 {
  return u32(load<u8>(at) & 15) * 10 + u32(load<u8>(at, 1) & 15);
}

/** Lenient, like the number parsers: 30 February parses, and then prints as a day in March. */
export function parseTemporal(form: Form, start: usize, end: usize): bool {
  let year: u32 = 1970;
  let month: u32 = 1;
  let day: u32 = 1;
  let hour: u32 = 0;
  let seconds: u32 = 0;
  let fraction: i64 = 0;
  let places = 0;
  let at = start;
  for (let pattern = changetype<usize>(form) + PATTERN; load<u8>(pattern) !== 0; pattern++) {
    const field = i32(load<u8>(pattern));
    if (at > end) return false;
    if (field < 128) {
      if (i32(load<u8>(at++)) !== field) return false;
    } else if (field === ISO_DATE) {
      year = pairAt(at) * 100 + pairAt(at + 2);
      month = pairAt(at + 5);
      day = pairAt(at + 8);
      at += 10;
    } else if (field === ISO_TIME) {
      hour = pairAt(at);
      seconds = pairAt(at + 3) * 60 + pairAt(at + 6);
      at += 8;
    } else if (field === YEAR) {
      year = pairAt(at) * 100 + pairAt(at + 2);
      at += 4;
    } else if (field === MONTH_NAME || field === UPPER_MONTH_NAME || field === FULL_MONTH_NAME) {
      month = monthOfName(at);
      at = skipLetters(at, end);
    } else if (field >= WEEKDAY) at = skipLetters(at, end);
    else if (field === FRACTION) {
      if (at === end || load<u8>(at) !== 46) continue;
      for (at++; at < end && digitAt(at) < 10 && places < 9; places++) fraction = fraction * 10 + digitAt(at++);
    } else if (field >= MERIDIEM) {
      hour = (hour % 12) + ((load<u8>(at) | 32) === 0x70 ? 12 : 0);
      at += 2;
    } else {
      let number = digitAt(at++) & 15;
      if (at < end && digitAt(at) < 10) number = number * 10 + digitAt(at++);
      if (field === SHORT_YEAR) year = number + (number < 69 ? 2000 : 1900);
      else if (field <= BARE_MONTH) month = number;
      else if (field <= BARE_DAY) day = number;
      else if (field <= BARE_HALF_DAY_HOUR) hour = number;
      else seconds += field === MINUTE ? number * 60 : number;
    }
  }
  if (at !== end || month - 1 >= 12 || day - 1 >= 31 || year > 9999) return false;
  const days = i64(inline.always(daysFromCivil(year, month, day)));
  const instant = days * DAY_SECONDS + i64(hour * 3600 + seconds) - i64(form.zone) * 60;
  if (places > 0 && abs(instant) >= i64.MAX_VALUE / i64(powerOfTen(places))) return false;
  parsed.value = form.flag ? days : instant * powerOfTen(places) + fraction;
  parsed.places = places;
  parsed.day = day;
  return true;
}
