// The kinds of form, and their options, as `columns/form-table.ts` numbers them.
export const ABSENT: u8 = 0;
export const LITERAL: u8 = 1;
export const TEXT: u8 = 2;
export const BOOLEAN: u8 = 3;
export const NUMBER: u8 = 4;
export const FLOAT: u8 = 5;
export const TEMPORAL: u8 = 6;

export const SIGN_PLUS: u8 = 1;
export const SIGN_IN_AFFIX: u8 = 2;

export const QUOTE_NEVER: u8 = 0;
export const QUOTE_NEEDED: u8 = 1;
export const QUOTE_NON_EMPTY: u8 = 2;
export const QUOTE_ALWAYS: u8 = 3;
export const ESCAPE_ONLY_QUOTES: u8 = 4;
export const ESCAPE_UNQUOTED: u8 = 5;
export const MARK_NULL: u8 = 6;
/** Plus the number of a scheme in ../csv/escapes.ts. */
export const FIRST_SCHEME: u8 = 7;
/** From here on, only in forms made for output. */
export const QUOTE_NEEDED_OR_MARK: u8 = 12;
export const QUOTE_NEEDED_OR_EMPTY: u8 = 13;
/** Never quoted, and no cell at all when empty. */
export const EMPTY_IS_NULL: u8 = 14;
/** The same, and infinity is a JSON number. */
export const AS_NUMBER: u8 = 15;

const FORM_SHIFT = 7;
const PREFIX: usize = 32;
const SUFFIX: usize = 48;
export const PATTERN: usize = 64;

/** One way to spell a value. 16 bytes each of prefix and suffix follow the fields, then 64 of pattern. */
@unmanaged
export class Form {
  kind!: u8;
  /** Text has only spaces around it, which are counted here and not stored. */
  prefixLength!: u8;
  suffixLength!: u8;
  /** The sign style of a number or float, or the quoting of text. */
  style!: u8;
  scale!: u8;
  minPlaces!: u8;
  /** Of a number's whole part, or of a float's exponent. */
  minDigits!: u8;
  point!: u8;
  /** The length of a number's thousands separator, or a float's exponent letter. */
  mark!: u8;
  /** A float's exponent has a plus sign; a temporal value counts days. */
  flag!: u8;
  /** A float has no exponent when its first digit's is from `low` to below `high`. */
  low!: i16;
  high!: i16;
  /** The offset from UTC, in minutes. */
  zone!: i16;
  /** The bytes of a number's thousands separator. */
  group!: u32;
}

export function formAt(forms: usize, index: i32): Form {
  return changetype<Form>(forms + (usize(index) << FORM_SHIFT));
}

export function prefixOf(form: Form): usize {
  return changetype<usize>(form) + PREFIX;
}

export function suffixOf(form: Form): usize {
  return changetype<usize>(form) + SUFFIX;
}

export function writePrefix(form: Form, out: usize): usize {
  v128.store(out, v128.load(prefixOf(form)));
  return out + usize(form.prefixLength);
}

export function writeSuffix(form: Form, out: usize): usize {
  v128.store(out, v128.load(suffixOf(form)));
  return out + usize(form.suffixLength);
}

/** What the last parse found: the digits as an integer, and how many of them follow the point. */
@unmanaged
export class Parsed {
  value!: i64;
  places!: i32;
  /** The day of the month, or 0. */
  day!: i32;
}

export const parsed = changetype<Parsed>(memory.data(16));
