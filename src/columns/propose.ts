// Guesses the forms of a column from single cells. The kernels then test each guess against the bytes.
import type { ColumnType } from '../types.js';
import { type Form, innerMarks, MAX_AFFIX, MAX_PATTERN } from './form.js';
import { proposeFloat, proposeNumber } from './propose-number.js';
import { proposeTemporal } from './propose-temporal.js';

/** How a column reads what could be read two ways. */
export interface Conventions {
  dayFirst: boolean | undefined;
  yearFirst?: boolean;
  decimalComma: boolean;
  /** Numbers are doubles, not scaled integers. */
  floats: boolean;
  /** The type that the column is known to have, which lets it take spellings that prove nothing by themselves. */
  type?: ColumnType;
}

const NULL_TOKEN =
  /^(?:|NA|na|#?[Nn]\/[Aa]|n\.a\.|N\.A\.|<NA>|#NA|-?NaN|-?nan|NAN|NaT|NULL|null|Null|\(null\)|None|none|NONE|nil|NIL|\\N|--?|[?.])$/;

function inEachCase(...pairs: [no: string, yes: string][]): string[][] {
  const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);
  return pairs.flatMap((pair) => [pair, pair.map(capitalised), pair.map((word) => word.toUpperCase())]);
}

const BOOLEANS = inEachCase(['false', 'true'], ['no', 'yes']);
const DECLARED_BOOLEANS = inEachCase(['0', '1'], ['f', 't'], ['n', 'y'], ['off', 'on']);

/** Parts a cell's quotes and padding from what they wrap. */
export function unwrap(cell: string, quote: string): { prefix: string; core: string; suffix: string } {
  const trim = (from: number, to: number): [number, number] => {
    let [start, end] = [from, to];
    while (start < end && cell[start] === ' ') start++;
    while (end > start && cell[end - 1] === ' ') end--;
    return [start, end];
  };
  let [start, end] = trim(0, cell.length);
  if (end - start >= 2 && cell[start] === quote && cell[end - 1] === quote) [start, end] = trim(start + 1, end - 1);
  return { prefix: cell.slice(0, start), core: cell.slice(start, end), suffix: cell.slice(end) };
}

/** CSV and TSV output may double the quotes in an affix and add `ends` more, and the result must still fit. */
function hasRoom(affix: string, cell: string, ends: number): boolean {
  return affix.replaceAll('"', '""').length + (/[",\t]/.test(cell) ? ends : 0) <= MAX_AFFIX;
}

function fitsLimits(form: Form, quote: string): boolean {
  if (form.kind === 'literal') return hasRoom(form.text, form.text, 2);
  if (form.kind === 'boolean') return hasRoom(form.no, form.no, 2);
  if (!('suffix' in form)) return true;
  // A quote inside a value may be escaped, which only text forms undo.
  const innerQuote = quote !== '' && unwrap(`${form.prefix}0${form.suffix}`, quote).core.includes(quote);
  const patternFits = form.kind !== 'temporal' || form.pattern.length <= MAX_PATTERN;
  const marks = form.prefix + innerMarks(form) + form.suffix;
  return (
    hasRoom(form.prefix, marks, 1) &&
    hasRoom(form.suffix, marks, 1) &&
    patternFits &&
    !innerQuote &&
    !/[\\\r\n]/.test(form.prefix + form.suffix)
  );
}

/** `cell` has a character for each byte, and is undefined where the row is too short to have one. */
export function proposeForms(cell: string | undefined, quote: string, conventions: Conventions): Form[] {
  if (cell === undefined) return [{ kind: 'absent' }];
  const { core, ...affixes } = unwrap(cell, quote);
  const pairs = conventions.type === 'boolean' ? [...BOOLEANS, ...DECLARED_BOOLEANS] : BOOLEANS;
  const words = pairs.find((pair) => pair.includes(core))?.map((word) => affixes.prefix + word + affixes.suffix);
  let forms: Form[] = [];
  if (NULL_TOKEN.test(core)) forms = [{ kind: 'literal', text: cell }];
  else if (words) forms = [{ kind: 'boolean', no: words[0], yes: words[1] }];
  else if (/\d/.test(core)) {
    forms = proposeTemporal(core, affixes, conventions);
    if (forms.length === 0)
      forms = conventions.floats
        ? proposeFloat(core, affixes, conventions.decimalComma)
        : proposeNumber(core, affixes, conventions);
  }
  return forms.filter((form) => fitsLimits(form, quote));
}
