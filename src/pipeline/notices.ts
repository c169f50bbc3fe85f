// What the user should know about how an input was read. None of it affects the bytes that come back.
import { isUtf8 } from 'node:buffer';
import type { Evidence } from '../columns/evidence.js';
import { columnNames } from '../ingest/column-names.js';
import { MAX_RECORD_BYTES } from '../ingest/csv/chunks.js';
import type { LayoutDoubts } from '../ingest/csv/dialect.js';
import { MAX_HEADER_BYTES } from '../ingest/csv/read-sample.js';
import { MAX_COLUMNS } from '../ingest/csv/records.js';
import type { Decoding } from '../ingest/encoding/decode.js';
import type { Description } from '../store/description.js';
import { columnNotices } from './column-notices.js';
import { shellWord } from './wording.js';

export interface Irregularities {
  invalidUtf8: boolean;
  overflowed: boolean;
  swallowed: boolean;
  cut: boolean;
}

const MIB = 2 ** 20;

const delimiterWord = (delimiter: string): string => (delimiter === '\t' ? 'tab' : shellWord(delimiter));

export function listNotices(
  { dialect, names, preamble }: Description,
  evidence: readonly Evidence[],
  seen: Irregularities,
  {
    rivalDelimiter,
    assumedHeader,
    assumedRow,
    escapedDelimiter,
    assumedEscapes,
    titleLines,
    rowNames,
    endlessLine,
  }: LayoutDoubts = {},
  decoding?: Decoding,
): string[] {
  const columns = columnNames(names, evidence.length);
  const notices = [
    decoding?.guessed &&
      `the text is not UTF-8, and was read as ${decoding.encoding}; if its letters look wrong, name another with --encoding`,
    (seen.invalidUtf8 || !isUtf8(preamble)) &&
      `some bytes are not ${decoding?.encoding ?? 'UTF-8'}: they come back exactly, but values show U+FFFD for them; if the text is in another encoding, name it with --encoding`,
    rivalDelimiter &&
      `the delimiter is ambiguous: ${delimiterWord(dialect.delimiter)} was taken, and --delimiter ${delimiterWord(rivalDelimiter)} fits as well`,
    titleLines &&
      `${titleLines === 1 ? 'one line above the table is' : `${titleLines} lines above the table are`} kept as a title, not as rows; --skip says how many there are`,
    assumedHeader &&
      'the first line was taken as the header, though it looks like the others; --header or --no-header decides it',
    assumedRow &&
      'the first line was taken as a row, though its numbers could be names; --header or --no-header decides it',
    escapedDelimiter &&
      'a backslash before a delimiter was not taken as an escape, so its field reads as two; --backslashes escapes joins them',
    assumedEscapes &&
      'backslashes were taken as escapes, as databases write them; if they are part of the values, add --backslashes plain',
    seen.swallowed && 'a quoted field holds lines that look like rows; if its quotes are stray ones, add --quote none',
    rowNames && `the header is one name short, so the first column was taken as row names and is called ${columns[0]}`,
    endlessLine && `the first line is longer than ${MAX_HEADER_BYTES / MIB} MiB, so it is a row and not a header`,
    seen.overflowed &&
      `a line has more than ${MAX_COLUMNS} fields: it comes back exactly, but the last column holds all the rest`,
    seen.cut &&
      `a line is longer than ${MAX_RECORD_BYTES / MIB} MiB: it comes back exactly, but counts as several rows`,
  ];
  return [...notices.filter((notice) => typeof notice === 'string'), ...columnNotices(columns, evidence, dialect)];
}
