// A table's dates mostly lie within a few years, so the text of the latest ones is kept.
import { Form, PATTERN, TEMPORAL } from './form';
import { civilFromDays, daysFromCivil, ISO_DATE, pairAt, writeIsoDate } from './temporal';

export const ISO_DATE_BYTES: usize = 10;
export const NO_DATE = i32.MIN_VALUE;

const SLOTS = 4096;
/** Ten bytes of text, and at 12 the day plus BIAS, which an unused slot does not match. */
const TEXTS = memory.data(SLOTS * 16, 16);
const BIAS = 1 << 30;

export function isIsoDate(form: Form): bool {
  const bare = (form.prefixLength | form.suffixLength) === 0;
  return form.kind === TEMPORAL && form.flag !== 0 && bare && load<u16>(changetype<usize>(form), PATTERN) === ISO_DATE;
}

function remember(days: i32, slot: usize): void {
  writeIsoDate(civilFromDays(days), slot);
  store<i32>(slot, days + BIAS, 12);
}

/** The date is in the first ten bytes. */
export function isoDateText(days: i32): v128 {
  const slot = TEXTS + (usize(days & (SLOTS - 1)) << 4);
  if (load<i32>(slot, 12) !== days + BIAS) remember(days, slot);
  return v128.load(slot);
}

/** The day that the ten bytes at `start` spell exactly, or NO_DATE. */
export function parseIsoDate(start: usize): i32 {
  const year = inline.always(pairAt(start)) * 100 + inline.always(pairAt(start + 2));
  const month = inline.always(pairAt(start + 5));
  if (year > 9999 || month - 1 >= 12) return NO_DATE;
  const days = inline.always(daysFromCivil(year, month, inline.always(pairAt(start + 8))));
  const same = i8x16.bitmask(i8x16.eq(inline.always(isoDateText(days)), v128.load(start)));
  return (same & 0x3ff) === 0x3ff ? days : NO_DATE;
}
