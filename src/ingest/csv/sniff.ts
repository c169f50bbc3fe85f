import type { Dialect, Layout, LayoutOverrides } from './dialect.js';
import { MAX_COLUMNS } from './records.js';
import { sampleRecords, usualWidth } from './sample-records.js';
import { sniffDecimalComma } from './sniff-decimals.js';
import { type Reading, sniffDialect } from './sniff-dialect.js';
import { countNotes, isProse, judgeHeader, mayBeNames, standsOut } from './sniff-header.js';
import { quotesEverything } from './sniff-quoting.js';
import { sniffShape } from './sniff-width.js';

const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const CONTROL_Z = '\x1a';
const SEPARATOR_LINE = /^"?sep=([\t !#-/:-@[-`{-~])"?(?:\r\n|\n|\r)/i;
const LINES: Dialect = { delimiter: '', quote: '"', escape: '"', spaced: false, newline: '\n' };
const MAX_MARKED_ROWS = 64;
/** How much is read of a first line that the sample cuts short. */
const ENDLESS_LINE_BYTES = 256 * 1024;

/**
 * Finds the dialect and the header from `sample`, the start of a file; `complete` says that it is all of it.
 * A wrong guess costs size and convenience, never data.
 */
export function sniffLayout(sample: Uint8Array, complete: boolean, overrides: LayoutOverrides = {}): Layout {
  // As Latin-1, each byte is a character: offsets carry over, and no byte is invalid.
  const whole = Buffer.from(sample.buffer, sample.byteOffset, sample.length).toString('latin1');
  const start = overrides.start || (whole.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0);
  const lineEnd = complete ? whole.length - Number(whole.endsWith(CONTROL_Z)) : endOfLastLine(whole);
  const endlessLine = !complete && lineEnd <= start;
  const text = whole.slice(0, endlessLine ? start + ENDLESS_LINE_BYTES : lineEnd);
  if (overrides.delimiter === undefined && looksBinary(sample))
    return { dialect: { ...LINES }, headerStart: start, dataStart: start, names: [], fields: 1, doubts: {} };

  const { bodyStart, reading } = findBody(text, start, overrides);
  const { dialect, records, rival } = reading;
  const notes = overrides.start === undefined ? countNotes(records) : 0;
  const table = records.slice(notes);
  const verdict = judgeHeader(table);
  const headed = (overrides.header ?? verdict !== 'none') && table.length > 0 && !endlessLine;
  const rows = table.slice(Number(headed));
  const sampledEnd = bodyStart + (records.at(-1)?.end ?? 0);
  const rest = text.slice(sampledEnd);
  const { names, width, rowNames } = sniffShape(headed ? table[0].cells : [], rows, rest, dialect);

  const headerStart = bodyStart + (headed || notes > 0 ? table[0].start : 0);
  const dataStart = headed ? bodyStart + table[0].end : headerStart;
  const assumedHeader = headed && overrides.header === undefined && verdict === 'assumed' && !standsOut(table);
  const assumedRow = !headed && overrides.header === undefined && mayBeNames(table);
  const usual = names.length || usualWidth(rows);
  const guessing = overrides.backslashes === undefined;
  const assumedEscapes = guessing && dialect.bareEscapes;
  const escapedDelimiter =
    guessing &&
    !dialect.bareEscapes &&
    rows.some(({ cells }) => cells.length > usual && cells.slice(0, -1).some((cell) => cell.endsWith('\\')));
  // A line that was only assumed to be a header may be a row, and so may its twins.
  const header = headed && !assumedHeader ? text.slice(headerStart, dataStart).replace(/\r?\n$|\r$/, '') : undefined;
  const titleLines = notes > 0 ? text.slice(0, headerStart).match(/\r\n|\r|\n/g)?.length : undefined;
  return {
    dialect: {
      ...dialect,
      width: width && Math.min(width, MAX_COLUMNS),
      header,
      quotedNulls: quotesEverything(text.slice(dataStart, sampledEnd), dialect),
      prefersComma: sniffDecimalComma(rows),
    },
    headerStart,
    dataStart,
    names,
    fields: Math.max(0, ...rows.map(({ cells }) => cells.length)),
    doubts: {
      rivalDelimiter: rival,
      assumedHeader,
      assumedRow,
      escapedDelimiter,
      assumedEscapes,
      titleLines,
      rowNames,
      endlessLine,
    },
  };
}

/** Passes Excel's `sep=` line and comments, and finds the dialect of what follows. */
function findBody(text: string, from: number, overrides: LayoutOverrides): { bodyStart: number; reading: Reading } {
  const [separatorLine = '', named] = SEPARATOR_LINE.exec(text.slice(from, from + 16)) ?? [];
  const delimiter = overrides.delimiter ?? named;
  const start = from + separatorLine.length;
  const bodyStart = overrides.start === undefined ? skipMarkedLines(text, start) : start;
  const reading = sniffDialect(text.slice(bodyStart), delimiter, overrides);
  const firstRow = firstMarkedRow(text.slice(start, bodyStart), reading);
  if (firstRow === undefined) return { bodyStart, reading };
  const table = text.slice(start + firstRow);
  return {
    bodyStart: start + firstRow,
    reading: sniffDialect(table, delimiter ?? reading.dialect.delimiter, overrides),
  };
}

/** A CR at the very end may be half of a CRLF, so it does not count. */
function endOfLastLine(text: string): number {
  const lineFeed = text.lastIndexOf('\n');
  return 1 + (lineFeed >= 0 ? lineFeed : text.lastIndexOf('\r', text.length - 2));
}

export function looksBinary(sample: Uint8Array): boolean {
  const head = sample.subarray(0, 2048);
  const controls = head.filter((byte) => (byte > 0 && byte < 9) || (byte > 13 && byte < 27));
  return controls.length > 4 + head.length / 32;
}

/** The offset past the leading lines that start with `#`; `start` if there are none, or no others. */
function skipMarkedLines(text: string, start: number): number {
  const marked = /[\r\n]*#[^\r\n]*(\r\n|\n|\r|$)/y;
  marked.lastIndex = start;
  let end = start;
  while (marked.test(text)) end = marked.lastIndex;
  return /\S/.test(text.slice(end)) ? end : start;
}

/** Not every `#` starts a comment: `#id,name` is a header and `#ff0000,red` a row. Gives the first one's offset. */
function firstMarkedRow(marked: string, { dialect, records }: Reading): number | undefined {
  if (marked === '') return undefined;
  const verdict = judgeHeader(records.slice(countNotes(records)));
  if (verdict === 'certain') return undefined;

  const width = usualWidth(records);
  const lines = [...marked.matchAll(/#[^\r\n]*/g)];
  const fits = (line: string) => sampleRecords(line, dialect)[0]?.cells.length === width;
  let first = lines.length;
  while (first > 0 && !/^#[#\s]/.test(lines[first - 1][0]) && fits(lines[first - 1][0])) {
    if (lines.length - --first > MAX_MARKED_ROWS) return 0;
  }
  // NumPy and gnuplot write their header as the last comment.
  const last = lines.at(-1)?.[0] ?? '';
  if (first === lines.length && verdict === 'none' && width > 1 && fits(last) && !isProse(last, dialect.delimiter))
    first--;
  return lines[first]?.index;
}
