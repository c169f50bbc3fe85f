// The English names of months and weekdays. Each is padded with spaces to WORD_BYTES.
const WORD_BYTES = 10;
const MONTHS: u32 = 12;
const LOWER_CASE: u32 = 0x202020;

const NAMES: string =
  'January   February  March     April     May       June      July      August    September October   November  December  Thursday  Friday    Saturday  Sunday    Monday    Tuesday   Wednesday ';
const WORDS = memory.data(19 * WORD_BYTES + 16);
for (let at = 0; at < NAMES.length; at++) store<u8>(WORDS + usize(at), NAMES.charCodeAt(at));

/** `month` counts from 1. */
export function monthWord(month: u32): usize {
  return WORDS + usize((month - 1) % MONTHS) * WORD_BYTES;
}

/** `days` counts from 1 January 1970, a Thursday. */
export function weekdayWord(days: i64): usize {
  return WORDS + usize(MONTHS + u32(((days % 7) + 7) % 7)) * WORD_BYTES;
}

export function skipLetters(from: usize, end: usize): usize {
  let at = from;
  while (at < end && u32(load<u8>(at) | 32) - 97 < 26) at++;
  return at;
}

export function writeWord(word: usize, short: bool, out: usize): usize {
  v128.store(out, v128.load(word));
  return out + (short ? 3 : skipLetters(word, word + WORD_BYTES) - word);
}

/** The month whose first three letters stand at `at`, in any case; December if there is none. */
export function monthOfName(at: usize): u32 {
  let month: u32 = 1;
  while (month < MONTHS && ((load<u32>(monthWord(month)) ^ load<u32>(at)) & 0xffffff & ~LOWER_CASE) !== 0) month++;
  return month;
}
