// A form is one way that a column spells its cells. Its strings have a character for each byte.

export const SIGNS = ['minus', 'plus', 'affix'] as const;
/** Whose backslashes: see kernels/assembly/csv/escapes.ts. */
export const ESCAPE_SCHEMES = ['mysql', 'postgres', 'python', 'mysqlCrlf', 'mysqlQuoted'] as const;
/**
 * Under backslash escapes, `plainBackslashes` is in quotes with only quotes escaped, and `bareEscaped` has none.
 * `nullMark` writes an empty text as `\N`.
 */
export const STORED_QUOTINGS = [
  'never',
  'needed',
  'nonEmpty',
  'always',
  'plainBackslashes',
  'bareEscaped',
  'nullMark',
  ...ESCAPE_SCHEMES,
] as const;
/**
 * The last four serve output. `neededOrMark` also quotes the text `\N`, and `neededOrEmpty` that and the empty text.
 * `number` is `nullIfEmpty` with infinity written as 1e999, which JSON can hold.
 */
export const QUOTINGS = [...STORED_QUOTINGS, 'neededOrMark', 'neededOrEmpty', 'nullIfEmpty', 'number'] as const;
export type Quoting = (typeof QUOTINGS)[number];

export const MAX_AFFIX = 16;
/** The most spaces on one side of a text value. */
export const MAX_PADDING = 255;
export const MAX_GROUP_BYTES = 3;
export const MAX_PATTERN = 63;
export const MAX_PLACES = 31;
/** No form spells a number in more bytes. */
export const MAX_SPELLING = 320;

/** Quotes, spaces and units around a value. */
export interface Affixes {
  prefix: string;
  suffix: string;
}

/** The value is `integer / 10^scale`, written with trailing zeros cut down to `minPlaces`. */
export interface NumberForm extends Affixes {
  kind: 'number';
  /** With `affix` the value is not positive, and an affix holds its sign: `-0.0`, `-$5`. */
  sign: (typeof SIGNS)[number];
  minDigits: number;
  minPlaces: number;
  scale: number;
  point: string;
  group: string;
}

/** The value is a double, written with the fewest digits that read back as it. */
export interface FloatForm extends Affixes {
  kind: 'float';
  sign: (typeof SIGNS)[number];
  minPlaces: number;
  point: string;
  /** Values from 10^low to below 10^high have no exponent. */
  low: number;
  high: number;
  letter: string;
  exponentPlus: boolean;
  exponentDigits: number;
}

/** The value counts days, or 10^-scale seconds, from 1970 in UTC. */
export interface TemporalForm extends Affixes {
  kind: 'temporal';
  /** Literal text, and fields as `form-table.ts` lists them. */
  pattern: string;
  days: boolean;
  minPlaces: number;
  scale: number;
  /** Minutes ahead of UTC. */
  zone: number;
}

export type Form =
  /** A short row has no such field. */
  | { kind: 'absent' }
  /** A null token, or a line end. */
  | { kind: 'literal'; text: string }
  /** `prefix` and `padding` are the spaces before and after it. */
  | { kind: 'text'; prefix: string; quoting: Quoting; padding?: string }
  | { kind: 'boolean'; no: string; yes: string }
  | NumberForm
  | FloatForm
  | TemporalForm;

export const FORM_KINDS = ['absent', 'literal', 'text', 'boolean', 'number', 'float', 'temporal'] as const;

export function holdsText(form: Form): boolean {
  return form.kind === 'text';
}

export function holdsNumber(form: Form): boolean {
  return FORM_KINDS.indexOf(form.kind) > FORM_KINDS.indexOf('text');
}

/** The marks that a form may write between its affixes. */
export function innerMarks(form: Form): string {
  if (form.kind === 'temporal') return form.pattern;
  if (form.kind === 'number') return form.point + form.group;
  return form.kind === 'float' ? form.point : '';
}

export function hasDate(form: TemporalForm): boolean {
  return /%[Yy]/.test(form.pattern);
}

export function hasClock(form: TemporalForm): boolean {
  return form.pattern.includes('%M');
}

export function hasZone(form: TemporalForm): boolean {
  return /%[MSfpP] ?(Z|UTC|GMT|[+-]\d)/.test(form.pattern);
}

/** Whether a date starts with its day; undefined unless day and month could be mistaken for each other. */
export function startsWithDay(form: TemporalForm): boolean | undefined {
  const [, first] = /^%([demn]).%[demn].%[Yy]/.exec(form.pattern) ?? [];
  return first === undefined ? undefined : 'de'.includes(first);
}

/** A 1 for each form that passes. */
export function formFlags(forms: readonly Form[], test: (form: Form) => boolean): Uint8Array {
  return Uint8Array.from(forms, (form) => Number(test(form)));
}
