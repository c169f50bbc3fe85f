// Output in another dialect or format is the same numbers and text, spelled by rewritten forms.
import type { Reading } from '../columns/evidence.js';
import { type Form, hasZone, innerMarks, type Quoting, startsWithDay, type TemporalForm } from '../columns/form.js';
import type { Respelling } from '../columns/form-set.js';
import type { Punctuation } from '../columns/punctuation.js';

const EMPTY: Form = { kind: 'literal', text: '' };
/** Stands for a value between its affixes. No byte reads as it. */
const VALUE = '\u0100';
const QUOTED: readonly Quoting[] = ['always', 'plainBackslashes', 'mysqlQuoted'];

function rfcQuoting(quoting: Quoting, { bareEscapes, markedNulls }: Punctuation): Quoting {
  if (quoting === 'nullMark') return 'never';
  if (quoting === 'nonEmpty') return markedNulls ? 'always' : quoting;
  if (QUOTED.includes(quoting)) return 'always';
  if (markedNulls) return 'neededOrEmpty';
  return bareEscapes ? 'neededOrMark' : 'needed';
}

function isNullMark(form: Form, { bareEscapes, markedNulls }: Punctuation): boolean {
  if (form.kind === 'text') return form.quoting === 'nullMark';
  return form.kind === 'literal' && form.text.trim() === '\\N' && Boolean(bareEscapes || markedNulls);
}

/** Applies `rewrite` to what stands before and after each value that is not a text cell's. */
function rewriteEnds(form: Form, rewrite: (cell: string) => string): Form {
  if (form.kind === 'literal') return { ...form, text: rewrite(form.text) };
  if (form.kind === 'boolean') return { ...form, no: rewrite(form.no), yes: rewrite(form.yes) };
  if (!('suffix' in form)) return form;
  const [prefix, suffix] = rewrite(`${form.prefix}${VALUE}${form.suffix}`).split(VALUE);
  return { ...form, prefix, suffix };
}

/** A field's value, as `unquoteFields` would find it. */
function unquote(cell: string, { quote, spaced }: Punctuation): { value: string; quoted: boolean } {
  const field = spaced ? cell.replace(/^ +| +$/g, '') : cell;
  const quoted = field.length >= 2 && field[0] === quote && field.endsWith(quote);
  return { value: quoted ? field.slice(1, -1) : field, quoted };
}

/** Leaves a missing field empty, so that the fields after it keep their places. */
export const WITH_EVERY_FIELD: Respelling = (form) => (form.kind === 'absent' ? EMPTY : form);

/** RFC 4180 with the given delimiter. Fields that had quotes keep them, which tells `""` from a null. */
export function asDelimited(source: Punctuation, delimiter: string): Respelling {
  return (form) => {
    if (form.kind === 'absent') return EMPTY;
    if (form.kind === 'text') return { kind: 'text', prefix: '', quoting: rfcQuoting(form.quoting, source) };
    if (isNullMark(form, source)) return EMPTY;
    // A whole number never shows its decimal mark.
    const marks = form.kind === 'number' && form.scale + form.minPlaces === 0 ? form.group : innerMarks(form);
    return rewriteEnds(form, (cell) => {
      const { value, quoted } = unquote(cell, source);
      const special =
        value.includes('"') || (value === '' && source.markedNulls) || (value + marks).includes(delimiter);
      return quoted || special ? `"${value.replaceAll('"', '""')}"` : value;
    });
  };
}

/** In a text column, every cell is the text that it was written as. */
function asText(source: Punctuation): Respelling {
  const isNull = ({ value, quoted }: { value: string; quoted: boolean }) =>
    value === '' && !source.markedNulls && (!quoted || source.quotedNulls);
  return (form) => {
    if (form.kind === 'text') {
      const keepsEmpty = !isNullMark(form, source) && !isNull({ value: '', quoted: form.quoting === 'always' });
      return { kind: 'text', prefix: '', quoting: keepsEmpty ? 'never' : 'nullIfEmpty' };
    }
    if (isNullMark(form, source) || (form.kind === 'literal' && isNull(unquote(form.text, source))))
      return { kind: 'absent' };
    return rewriteEnds(form, (cell) => unquote(cell, source).value);
  };
}

/** A segment with only ambiguous dates may have guessed their order wrongly; its days are then months. */
export function swapsDayAndMonth(form: TemporalForm, { dayFirst }: Reading): boolean {
  return dayFirst !== undefined && startsWithDay(form) === !dayFirst;
}

function isoPattern(form: TemporalForm, reading: Reading): string {
  const date = swapsDayAndMonth(form, reading) ? '%Y-%d-%m' : '%Y-%m-%d';
  if (reading.type !== 'timestamp') return reading.type === 'date' ? date : '%H:%M:%S%f';
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  const offset = `${form.zone < 0 ? '-' : '+'}${two(Math.abs(form.zone) / 60)}:${two(Math.abs(form.zone) % 60)}`;
  return `${date}T%H:%M:%S%f${form.zone !== 0 ? offset : hasZone(form) ? 'Z' : ''}`;
}

/** Values as JSON has them, less the quotes: plain numbers, ISO 8601, and no cell for a null. */
export function asValues(source: Punctuation, reading: Reading): Respelling {
  if (reading.type === 'text') return asText(source);
  return (form) => {
    const bare = { prefix: '', suffix: '' };
    switch (form.kind) {
      case 'text':
        return { kind: 'text', prefix: '', quoting: reading.type === 'float' ? 'number' : 'nullIfEmpty' };
      case 'boolean':
        return { kind: 'boolean', no: 'false', yes: 'true' };
      case 'number':
        return {
          ...form,
          ...bare,
          point: '.',
          group: '',
          minDigits: 1,
          ...(form.sign === 'affix' ? { prefix: '-' } : { sign: 'minus' }),
        };
      case 'float':
        return { ...form, ...bare, point: '.', sign: 'minus' };
      case 'temporal':
        return { ...form, ...bare, pattern: isoPattern(form, reading) };
      default:
        return { kind: 'absent' };
    }
  };
}
