// Rows may have more fields than the header has names: trailing delimiters, or R's row names.
import type { Dialect } from './dialect.js';
import { type SampleRecord, sampleRecords, share } from './sample-records.js';

export interface Shape {
  names: string[];
  /** See `Punctuation.width`. */
  width: number | undefined;
  rowNames: boolean;
}

const MOST = 0.9;
const MAX_LATER_LINES = 20;

function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** Some of the lines after the sampled records that end in a value, since a sparse last column may start late. */
function laterRows(rest: string, dialect: Dialect): string[][] {
  const lines = rest
    .split(/[\r\n]+/)
    .filter((line) => !(line.trimEnd() + dialect.delimiter).endsWith(dialect.delimiter.repeat(2)));
  return lines.slice(0, MAX_LATER_LINES).map((line) => sampleRecords(line, dialect)[0]?.cells ?? []);
}

/** `rest` is the text after `rows`. */
export function sniffShape(header: string[], records: readonly SampleRecord[], rest: string, dialect: Dialect): Shape {
  const rows = records.map(({ cells }) => cells).filter((cells) => cells.join() !== header.join());
  const shape = { names: header, width: undefined, rowNames: false };
  if (dialect.delimiter === '') return shape;
  const widest = (list: readonly string[][]): number => Math.max(filledWidth(header), ...list.map(filledWidth));
  const trails = (width: number): boolean => share(rows, (cells) => cells.length > width) >= 0.5;
  let width = widest(rows);
  if (trails(width)) width = widest([...rows, ...laterRows(rest, dialect)]);

  const oneMore = share(rows, (cells) => cells.length === header.length + 1) >= MOST;
  const distinct = new Set(rows.map(([first]) => first)).size === rows.length;
  if (header.length > 0 && oneMore && width > header.length && distinct)
    return { ...shape, names: ['', ...header], rowNames: true };
  if (width === 0 || !(trails(width) || header.length > width || rows.some((cells) => cells.length > width)))
    return shape;
  return { ...shape, names: header.slice(0, width), width };
}
