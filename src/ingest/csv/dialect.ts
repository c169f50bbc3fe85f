import type { Punctuation } from '../../columns/punctuation.js';

/**
 * How a delimited file separates and quotes its fields. LF, CRLF and CR all end a record outside quotes.
 * A quote opens a field only as its first byte, or after leading spaces when `spaced` is set: spaces around a
 * value, as in `a, b`, are then no part of it. The escape is the quote itself, or a backslash.
 */
export interface Dialect extends Punctuation {
  /** The line end to use when frc writes lines of its own in this dialect. */
  newline: '\n' | '\r\n' | '\r';
}

/** What the user has settled. */
export interface LayoutOverrides {
  delimiter?: string;
  quote?: string;
  backslashes?: 'escapes' | 'plain';
  header?: boolean;
  /** The offset after the lines that are to be skipped, where the table starts. */
  start?: number;
}

/** The guesses that the user should hear of. */
export interface LayoutDoubts {
  /** Another delimiter that makes as good a table. */
  rivalDelimiter?: string;
  /** Nothing shows that the first line is a header, or that it is not. */
  assumedHeader?: boolean;
  /** The first line was taken as a row, and its numbers could be names. */
  assumedRow?: boolean;
  /** A backslash stands before a delimiter in a row that has too many fields, yet others escape nothing. */
  escapedDelimiter?: boolean;
  /** Backslashes outside quotes were taken for escapes. */
  assumedEscapes?: boolean;
  /** How many lines are above the header, if some were taken for titles. */
  titleLines?: number;
  /** The header is one name short, and the first column was taken to be the one without. */
  rowNames?: boolean;
  /** The first line goes on past the sample. */
  endlessLine?: boolean;
}

/** What the start of a file says about the rest. */
export interface Layout {
  dialect: Dialect;
  /** The offset of the header line. Before it stand a byte-order mark, titles, comments and blank lines. */
  headerStart: number;
  /** The offset of the first data row, past the header's line end. It equals `headerStart` with no header. */
  dataStart: number;
  /** The header's cells, a character for each byte. */
  names: string[];
  /** The most fields in a sampled row. */
  fields: number;
  doubts: LayoutDoubts;
}
