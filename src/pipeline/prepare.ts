// Reads the start of an input, and settles all that must be the same for the whole file.
import { isUtf8 } from 'node:buffer';
import { FrcError } from '../errors.js';
import { columnNames } from '../ingest/column-names.js';
import type { LayoutDoubts } from '../ingest/csv/dialect.js';
import { readSample } from '../ingest/csv/read-sample.js';
import { MAX_COLUMNS } from '../ingest/csv/records.js';
import { sniffLayout } from '../ingest/csv/sniff.js';
import type { Input } from '../ingest/input.js';
import { checkTextOptions, parseDelimiter, parseQuote, resolveTypes } from '../ingest/overrides.js';
import { printable } from '../printable.js';
import type { Description } from '../store/description.js';
import type { Level, TextOptions } from '../types.js';

const KIB = 1024;
const MIN_PAGE_SIZE = KIB;
const MAX_PAGE_SIZE = 16 * 1024 * KIB;
const PAGE_SIZE = { fast: 16 * KIB, default: 16 * KIB, best: 128 * KIB };
/** Every column has a frame and bounds in every page, so wide tables need larger pages. */
const PAGE_BYTES_PER_COLUMN = 384;
const MAX_AUTOMATIC_PAGE_SIZE = 1024 * KIB;
export const SEGMENT_BYTES = 8 * 1024 * KIB;
export const SEGMENT_CELLS = 1_600_000;
export const SEGMENT_ROWS = 500_000;
export const PROBE_BYTES = 64 * KIB;

export interface Settings extends TextOptions {
  level?: Level;
  pageSize?: number;
  partSize?: number;
  /** For tests, which need many segments from little data. */
  segmentBytes?: number;
}

export interface Prepared {
  description: Description;
  /** The rows that were read with the header. */
  start: Uint8Array;
  fieldsPerRow: number;
  segmentBytes: number;
  doubts: LayoutDoubts;
}

export function checkSettings(settings: Settings): void {
  const { level = 'default', pageSize = MIN_PAGE_SIZE, partSize = KIB } = settings;
  checkTextOptions(settings);
  if (!Object.hasOwn(PAGE_SIZE, level))
    throw new FrcError('usage', `the level must be fast, default or best, not ${level}`);
  if (!Number.isInteger(pageSize) || pageSize < MIN_PAGE_SIZE || pageSize > MAX_PAGE_SIZE) {
    throw new FrcError('usage', `the page size must be from 1K to 16M, not ${pageSize}`);
  }
  if (!Number.isSafeInteger(partSize) || partSize < KIB)
    throw new FrcError('usage', `the part size must be 1K or more, not ${partSize}`);
}

/** At most `bytes`, and such that whole segments fill a part. */
export function fitToParts(bytes: number, { partSize }: Settings): number {
  return Math.floor(partSize === undefined ? bytes : partSize / Math.ceil(partSize / bytes));
}

export function automaticPageSize(level: Level, fieldsPerRow: number): number {
  const forWidth = 2 ** Math.ceil(Math.log2(PAGE_BYTES_PER_COLUMN * fieldsPerRow));
  return Math.max(PAGE_SIZE[level], Math.min(forWidth, MAX_AUTOMATIC_PAGE_SIZE));
}

function decodeName(cell: string): string {
  const bytes = Buffer.from(cell, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : cell;
}

function countBytes(bytes: Uint8Array, byte: number): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === byte) count++;
  return count;
}

/** `probe` is the start of a table's rows. */
export function measureRows(
  probe: Uint8Array,
  dialect: Description['dialect'],
): Pick<Prepared, 'fieldsPerRow' | 'segmentBytes'> {
  const rows = countBytes(probe, dialect.newline.charCodeAt(0)) + 1;
  const cells = rows + countBytes(probe, dialect.delimiter.charCodeAt(0));
  const denseBytes = (probe.length + 1) * Math.min(SEGMENT_CELLS / cells, SEGMENT_ROWS / rows);
  return { fieldsPerRow: cells / rows, segmentBytes: Math.floor(Math.min(SEGMENT_BYTES, denseBytes)) };
}

/** `input` must give UTF-8. */
export async function prepare(input: Input, settings: Settings): Promise<Prepared> {
  const { skip, header, delimiter, quote, backslashes, types } = settings;
  const { bytes: sample, complete, start: skipped } = await readSample(input, printable(input.name), skip);
  const layout = sniffLayout(sample, complete, {
    delimiter: delimiter === undefined ? undefined : parseDelimiter(delimiter),
    quote: quote === undefined ? undefined : parseQuote(quote),
    backslashes,
    header,
    start: skip === undefined ? undefined : skipped,
  });
  const { headerStart, dataStart, doubts } = layout;
  const names = layout.names.slice(0, MAX_COLUMNS).map(decodeName);
  const declared = types && resolveTypes(types, columnNames(names, Math.max(names.length, layout.fields)));
  const dialect = { ...layout.dialect, declared };
  const start = sample.subarray(dataStart);

  const { fieldsPerRow, segmentBytes } = measureRows(start.subarray(0, PROBE_BYTES), dialect);
  const level = settings.level ?? 'default';
  const pageSize = settings.pageSize ?? automaticPageSize(level, fieldsPerRow);
  return {
    description: {
      level,
      pageSize,
      extension: input.extension,
      dialect,
      preamble: sample.subarray(0, dataStart),
      headerStart,
      names,
    },
    start,
    fieldsPerRow,
    doubts,
    segmentBytes: fitToParts(settings.segmentBytes ?? segmentBytes, settings),
  };
}
