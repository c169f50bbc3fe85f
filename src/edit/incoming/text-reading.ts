// How delimited text is read when it is appended. A few lines say little of their dialect, so the table's own is
// preferred wherever they allow it.
import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import type { Dialect } from '../../ingest/csv/dialect.js';
import { sampleRecords } from '../../ingest/csv/sample-records.js';
import { sniffLayout } from '../../ingest/csv/sniff.js';
import { markedEncoding } from '../../ingest/encoding/detect.js';
import { unitWidth } from '../../ingest/encoding/transcoder.js';
import { parseDelimiter } from '../../ingest/overrides.js';
import type { Prepared } from '../../pipeline/prepare.js';
import { bytesOf } from '../../query/scalars.js';
import type { Description } from '../../store/description.js';
import type { Cursor } from '../../table/cursor.js';
import type { TextOptions } from '../../types.js';

export const PEEKED_BYTES = 64 * 1024;
const COMPARED_BYTES = 8 * 1024;

const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');
const linesIn = (bytes: Uint8Array): string[] =>
  latin1(bytes)
    .replace(/^\xef\xbb\xbf/, '')
    .match(/[^\r\n]*\S[^\r\n]*/g) ?? [];

/** Titles and comments. */
export function linesAbove({ preamble, headerStart }: Description): number {
  return linesIn(preamble.subarray(0, headerStart)).length;
}

/** Text that is not Unicode is most likely in the table's encoding. */
export function likelyEncoding(head: Uint8Array, { file: { transcoding } }: Cursor): string | undefined {
  const isUnicode =
    markedEncoding(head) || head.includes(0) || isUtf8(head.subarray(0, head.lastIndexOf(10) + 1 || undefined));
  return transcoding && unitWidth(transcoding.encoding) === 1 && !isUnicode ? transcoding.encoding : undefined;
}

/** Fills in what the user left open. `head` is the start of the text, in UTF-8. */
export function settingsFor(head: Uint8Array, { file, columns }: Cursor, options: TextOptions): TextOptions {
  const { dialect, names } = file.description;
  const sniff = (delimiter?: string, header?: boolean) =>
    sniffLayout(head, head.length < PEEKED_BYTES, { delimiter, header });
  const [line = ''] = linesIn(head);
  const isFullRow = (delimiter: string): boolean => line.split(delimiter).length >= (names.length || columns.length);
  const given = options.delimiter === undefined ? undefined : parseDelimiter(options.delimiter);
  const fits = columns.length === 1 || isFullRow(dialect.delimiter);
  const delimiter = given ?? (fits ? dialect.delimiter : sniff().dialect.delimiter || dialect.delimiter);

  const hasHeader = (): boolean | undefined => {
    if (names.length === 0) return false;
    const [known, first] = [new Set(names.map(bytesOf)), sniff(delimiter, true).names];
    if (first.length > 0 && 2 * first.filter((name) => known.has(name)).length >= first.length) return true;
    return options.skip === undefined ? sniff(delimiter).names.length > 0 : undefined;
  };
  const header = options.header ?? hasHeader();
  // With no header below it, a line that looks like a title or a comment is a row, unless the table has such lines.
  const mayHaveTitles = header || (linesAbove(file.description) > 0 && !isFullRow(delimiter));
  return { delimiter, header, skip: options.skip ?? (mayHaveTitles ? undefined : 0) };
}

/** Whether both dialects find the same fields, and the same names, at the start. */
function splitsAlike(own: Dialect, { description, start }: Pick<Prepared, 'description' | 'start'>): boolean {
  const { dialect, preamble, headerStart } = description;
  const end = start.length > COMPARED_BYTES ? start.lastIndexOf(10, COMPARED_BYTES) + 1 : 0;
  const [header, rows] = [preamble.subarray(headerStart), start.subarray(0, end || COMPARED_BYTES)].map(latin1);
  const shapeIn = (reading: Dialect) => [
    sampleRecords(header, reading).map(({ cells }) => cells),
    sampleRecords(rows, reading).map(({ cells }) => cells.length),
  ];
  return isDeepStrictEqual(shapeIn(own), shapeIn(dialect));
}

/** Whether the lines can go into the table as they are. */
export function isOwnDialect(
  { dialect: own, typed }: Description,
  prepared: Pick<Prepared, 'description' | 'start'>,
  options: TextOptions,
): boolean {
  const { dialect } = prepared.description;
  if (typed || dialect.delimiter !== own.delimiter) return false;
  if ((dialect.bareEscapes && !own.bareEscapes) || (dialect.markedNulls && !own.markedNulls)) return false;
  const start = Buffer.from(prepared.start);
  const holds = (...marks: string[]): boolean => marks.some((mark) => mark !== '' && start.includes(mark));
  // Apostrophes and spaces are part of a value, unless the fields do not add up that way.
  const incidental = (): boolean => options.quote === undefined && splitsAlike(own, prepared);
  if (dialect.spaced && !own.spaced && (holds(` ${own.quote || '"'}`) || !incidental())) return false;
  if (dialect.quote !== own.quote) return !holds(dialect.quote, own.quote) || (dialect.quote === "'" && incidental());
  return dialect.escape === own.escape || !holds('\\', dialect.quote.repeat(2));
}
