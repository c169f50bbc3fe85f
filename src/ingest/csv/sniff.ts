import type { Dialect, Layout } from './dialect.js';
import { sampleRecords, usualWidth } from './sample-records.js';
import { type Reading, sniffDialect } from './sniff-dialect.js';
import { countNotes, judgeHeader } from './sniff-header.js';

const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const SEPARATOR_LINE = /^"?sep=([\t !#-/:-@[-`{-~])"?(?:\r\n|\n|\r)/i;
const LINES: Dialect = { delimiter: '', quote: '"', escape: '"', spaced: false, newline: '\n' };
const MAX_MARKED_ROWS = 64;

/**
 * Finds the dialect and the header from `sample`, the start of a file; `complete` says that it is all of it.
 * A wrong guess costs size and convenience, never data.
 */
export function sniffLayout(sample: Uint8Array, complete: boolean): Layout {
  // As Latin-1, each byte is a character: offsets carry over, and no byte is invalid.
  const whole = Buffer.from(sample.buffer, sample.byteOffset, sample.length).toString('latin1');
  const lineEnd = complete ? whole.length : endOfLastLine(whole);
  const text = whole.slice(0, lineEnd || whole.length);

  let start = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  if (looksBinary(sample)) return { dialect: { ...LINES }, headerStart: start, dataStart: start };
  const [separatorLine = '', declared] = SEPARATOR_LINE.exec(text.slice(start, start + 16)) ?? [];
  start += separatorLine.length;

  let bodyStart = skipMarkedLines(text, start);
  let reading = sniffDialect(text.slice(bodyStart), declared);
  const firstRow = firstMarkedRow(text.slice(start, bodyStart), reading);
  if (firstRow !== undefined) {
    bodyStart = start + firstRow;
    reading = sniffDialect(text.slice(bodyStart), declared ?? reading.dialect.delimiter);
  }

  const { dialect, records } = reading;
  const table = records.slice(countNotes(records));
  // A first line that the sample cuts short has no known end.
  if (judgeHeader(table) === 'none' || (!complete && lineEnd === 0)) {
    return { dialect, headerStart: bodyStart, dataStart: bodyStart };
  }
  return { dialect, headerStart: bodyStart + table[0].start, dataStart: bodyStart + table[0].end };
}

/** A CR at the very end may be half of a CRLF, so it does not count. */
function endOfLastLine(text: string): number {
  const lineFeed = text.lastIndexOf('\n');
  return 1 + (lineFeed >= 0 ? lineFeed : text.lastIndexOf('\r', text.length - 2));
}

function looksBinary(sample: Uint8Array): boolean {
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
  if (first === lines.length && verdict === 'none' && width > 1 && fits(lines[first - 1][0])) first--;
  return lines[first]?.index;
}
