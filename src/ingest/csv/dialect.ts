/**
 * How a delimited file separates and quotes its fields. LF, CRLF and CR all end a record outside quotes.
 * A quote opens a field only as its first byte, or after leading spaces when `spaced` is set.
 */
export interface Dialect {
  /** One ASCII character, or '' when each line is a single field. */
  delimiter: string;
  /** One ASCII character, or '' when nothing is quoted. */
  quote: string;
  /** What stands before a quote inside a quoted field: the quote itself, or a backslash. */
  escape: string;
  /** Spaces follow the delimiter, as in `a, b`, and are no part of the value. */
  spaced: boolean;
  /** The line end to use when frc writes lines of its own in this dialect. */
  newline: '\n' | '\r\n' | '\r';
}

/** What the start of a file says about the rest. */
export interface Layout {
  dialect: Dialect;
  /** The offset of the header line. Before it stand a byte-order mark, titles, comments and blank lines. */
  headerStart: number;
  /** The offset of the first data row, past the header's line end. It equals `headerStart` with no header. */
  dataStart: number;
}
