// Checks what the user says about delimited text, before any of it is read.
import { unknownColumn } from '../columns/column-lookup.js';
import type { Hints } from '../columns/conventions.js';
import { isNumeric } from '../columns/evidence.js';
import { FrcError } from '../errors.js';
import { printable } from '../printable.js';
import type { ColumnType, TextOptions } from '../types.js';
import { checkEncoding } from './encoding/names.js';

const DELIMITER_NAMES = new Map(
  Object.entries({ tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', pipe: '|', space: ' ', none: '' }),
);
const TYPES: readonly ColumnType[] = [
  'text',
  'boolean',
  'integer',
  'bigint',
  'decimal',
  'float',
  'date',
  'time',
  'timestamp',
];

const shown = (value: unknown): string => `"${printable(String(value))}"`;

export function parseDelimiter(given: string): string {
  const delimiter = DELIMITER_NAMES.get(String(given).toLowerCase()) ?? given;
  if (typeof delimiter === 'string' && /^[^\r\n"'\\a-z0-9\x80-\uffff]? ?$/i.test(delimiter))
    return delimiter.slice(0, 1);
  throw new FrcError(
    'usage',
    `the delimiter must be one ASCII character that is no letter, digit, quote or backslash, or tab, space or none; not ${shown(given)}`,
  );
}

export function parseQuote(given: string): string {
  if (['"', "'", '', 'none'].includes(given)) return given === 'none' ? '' : given;
  throw new FrcError('usage', `the quote must be ", ' or none, not ${shown(given)}`);
}

function parseType(given: string): Hints {
  const [name, style, ...more] = String(given).toLowerCase().split(':');
  const type = TYPES.find((known) => known === name);
  if (type !== undefined && more.length === 0) {
    if (style === undefined) return { type };
    if (isNumeric(type) && (style === 'comma' || style === 'point')) return { type, decimalComma: style === 'comma' };
    const dated = type === 'date' || type === 'timestamp';
    if (dated && style === 'ymd') return { type, yearFirst: true };
    if (dated && (style === 'dmy' || style === 'mdy')) return { type, dayFirst: style === 'dmy' };
  }
  throw new FrcError(
    'usage',
    `${shown(given)} is not a type; give ${TYPES.join(', ')}, with :dmy, :mdy or :ymd for the order of a date, and :comma or :point for the decimal mark of a number`,
  );
}

export function checkTextOptions({ delimiter, quote, backslashes, encoding, header, skip, types }: TextOptions): void {
  if (delimiter !== undefined) parseDelimiter(delimiter);
  if (quote !== undefined) parseQuote(quote);
  if (![undefined, 'escapes', 'plain'].includes(backslashes))
    throw new FrcError('usage', `backslashes must be escapes or plain, not ${shown(backslashes)}`);
  if (encoding !== undefined) checkEncoding(encoding);
  if (header !== undefined && typeof header !== 'boolean')
    throw new FrcError('usage', `header must be true or false, not ${shown(header)}`);
  if (skip !== undefined && !(Number.isSafeInteger(skip) && skip >= 0))
    throw new FrcError('usage', `the lines to skip must be a whole number, not ${shown(skip)}`);
  for (const type of Object.values(types ?? {})) parseType(type);
}

/** The declared types by the place of their columns. */
export function resolveTypes(types: TextOptions['types'] = {}, names: readonly string[]): Map<number, Hints> {
  return new Map(
    Object.entries(types).map(([name, type]) => {
      if (!names.includes(name)) throw unknownColumn(name, names);
      return [names.indexOf(name), parseType(type)];
    }),
  );
}
