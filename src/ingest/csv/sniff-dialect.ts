import { cellKind, isTyped } from './cell-kind.js';
import type { Dialect, LayoutOverrides } from './dialect.js';
import { type SampleRecord, sampleRecords, share, usualWidth } from './sample-records.js';
import { sniffEscapes } from './sniff-escapes.js';
import { countNotes } from './sniff-header.js';
import { sniffQuoting } from './sniff-quoting.js';

/** The first records of a text, as one dialect splits them. */
export interface Reading {
  dialect: Dialect;
  records: SampleRecord[];
  /** Another delimiter that does about as well. */
  rival?: string;
}

const DELIMITERS = [',', '\t', ';', '|'];
// csv-parse reads a few megabytes a second, so it gets few lines: fewer still when they are long.
const HEAD_LINES = { least: 4, most: 60 };
const HEAD_BYTES = { usual: 6 * 1024, most: 128 * 1024 };
const CELLS_JUDGED = { rows: 8, columns: 16 };
const RIVAL_MARGIN = 0.1;

/** Finds the dialect that makes the most regular table of `text`, but for a `declared` delimiter and the overrides. */
export function sniffDialect(text: string, declared: string | undefined, overrides: LayoutOverrides): Reading {
  const head = firstLines(text);
  const read = (delimiter: string) => readHead(head, text, delimiter, overrides);
  if (declared !== undefined) return read(declared);

  const lines = head.split(/[\r\n]+/, HEAD_LINES.most).filter((line) => line !== '');
  // Delimiters that only a few lines hold are not tried, unless the first has one: its fields may span lines.
  const isCommon = (delimiter: string) =>
    lines[0]?.includes(delimiter) || share(lines, (line) => line.includes(delimiter)) >= 0.2;
  const [best, second] = DELIMITERS.filter(isCommon)
    .map(read)
    .map((reading) => ({ reading, score: scoreTable(reading) }))
    .sort((a, b) => b.score - a.score);
  if (best?.score > 0) {
    const close = second?.score > best.score - RIVAL_MARGIN;
    return { ...best.reading, rival: close ? second.reading.dialect.delimiter : undefined };
  }

  const spaceSeparated = isCommon(' ') ? read(' ') : undefined;
  return spaceSeparated && isNumberGrid(spaceSeparated.records) ? spaceSeparated : read('');
}

function firstLines(text: string): string {
  const line = /[^\r\n]+(\r\n|\n|\r|$)/g;
  let end = 0;
  for (let count = 0; count < HEAD_LINES.most && line.test(text); count++) {
    if (count > 0 && line.lastIndex > (count < HEAD_LINES.least ? HEAD_BYTES.most : HEAD_BYTES.usual)) break;
    end = line.lastIndex;
  }
  return text.slice(0, end);
}

function readHead(head: string, text: string, delimiter: string, overrides: LayoutOverrides): Reading {
  const quoting = sniffEscapes(text, delimiter, sniffQuoting(head, text, delimiter, overrides.quote), overrides);
  const dialect: Dialect = { delimiter, ...quoting, newline: '\n' };
  let records = sampleRecords(head, dialect);
  // A quoted field may run past the head. If it never closes, its quote is an ordinary character.
  if (records.length < 2 && (records[0]?.end ?? 0) < head.length) {
    records = sampleRecords(text.slice(0, HEAD_BYTES.most), dialect).slice(0, HEAD_LINES.most);
    if (records.length === 0) records = sampleRecords(head, { ...dialect, quote: '', escape: '' });
  }
  const ending = /\r\n$|\r$/.exec(text.slice(0, records[0]?.end ?? 0).slice(-2))?.[0] ?? '\n';
  return { dialect: { ...dialect, newline: ending as Dialect['newline'] }, records };
}

/** Above 0 if the records make a table: the higher, the more regular it is. */
function scoreTable({ dialect, records }: Reading): number {
  const notes = countNotes(records);
  const rows = records.slice(notes).filter(({ cells }) => cells.length > 1 || !cells[0].startsWith('#'));
  const split = rows.filter(({ cells }) => cells.length > 1);
  const width = usualWidth(split);
  const regularity = share(rows, ({ cells }) => cells.length === width);
  const headed = rows[0]?.cells.length > 1;

  // One name over "1,5" or "Smith, John" is one column.
  if (split.length === 0 || (!headed && width === 2)) return 0;
  // Ragged tables are common, but so are commas in prose, which a space follows.
  const ragged = !dialect.spaced && split.length >= rows.length * (headed ? 0.5 : 0.8);
  if (regularity < 0.75 && !ragged) return 0;

  const cells = rows.slice(0, CELLS_JUDGED.rows).flatMap((row) => row.cells.slice(0, CELLS_JUDGED.columns));
  const clean = share(cells, (cell) => !/[,;|\t]\S|^"|"$/.test(cell) || isTyped(cellKind(cell)));
  const headerFits = notes === 0 && rows[0].cells.length >= width - 1;
  return regularity + split.length / rows.length + clean / 2 + (headerFits ? 0.25 : 0) + 0.25 * (1 - 1 / width);
}

/** Spaces stand in all kinds of text, so they delimit only an even grid that is at least half numbers. */
function isNumberGrid(records: readonly SampleRecord[]): boolean {
  const width = usualWidth(records);
  if (records.length < 3 || width < 2 || records.some(({ cells }) => cells.length !== width)) return false;
  const cells = records.slice(1, CELLS_JUDGED.rows).flatMap((row) => row.cells.slice(0, CELLS_JUDGED.columns));
  return share(cells, (cell) => cellKind(cell) === 'number') >= 0.5;
}
