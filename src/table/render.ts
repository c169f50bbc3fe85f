import { crc32 } from 'node:zlib';
import { AS_WRITTEN } from '../columns/form-set.js';
import { checkStored } from '../errors.js';
import { headerLine, type LineStyle, renderDelimited } from '../export/delimited.js';
import { jsonRenderer } from '../export/jsonl.js';
import type { Renderer } from '../export/renderer.js';
import { asDelimited, WITH_EVERY_FIELD } from '../export/respell.js';
import { BY } from '../store/file-reader.js';
import { Cursor } from './cursor.js';
import type { RowRange } from './selection.js';

/** What to write, in terms that can be sent to a thread. */
export interface OutputStyle {
  /** `original` is every byte of the input; `source` is rows in its dialect. */
  format: 'original' | 'source' | 'csv' | 'tsv' | 'jsonl';
  columns: number[] | undefined;
  header: boolean;
}

const OUTPUT_CHUNK_BYTES = 512 * 1024;

function lineStyle(cursor: Cursor, { format, columns }: OutputStyle): LineStyle {
  const { dialect } = cursor.file.description;
  if (format === 'original') return { punctuation: dialect, respelling: AS_WRITTEN, newline: undefined };
  if (format === 'source' && (dialect.delimiter !== '' || (columns?.length ?? 1) === 1)) {
    return { punctuation: dialect, respelling: columns ? WITH_EVERY_FIELD : AS_WRITTEN, newline: dialect.newline };
  }
  const delimiter = format === 'tsv' ? '\t' : ',';
  return {
    punctuation: { delimiter, quote: '"', escape: '"', spaced: false },
    respelling: asDelimited(dialect, delimiter),
    newline: '\n',
  };
}

function headOf(cursor: Cursor, output: OutputStyle, style: LineStyle): Uint8Array {
  const { preamble, headerStart, names, dialect } = cursor.file.description;
  if (output.format === 'original') return preamble;
  if (!output.header) return new Uint8Array();
  if (output.format === 'source' && output.columns === undefined && names.length > 0) {
    const ended = [10, 13].includes(preamble[preamble.length - 1]);
    return Buffer.concat([preamble.subarray(headerStart), Buffer.from(ended ? '' : dialect.newline)]);
  }
  const chosen = output.columns?.map((index) => cursor.columns[index]) ?? cursor.columns;
  return headerLine(
    chosen.map((column) => column.name),
    style.punctuation,
    style.newline ?? '\n',
  );
}

export function createRenderer(cursor: Cursor, output: OutputStyle): Renderer {
  const columns = output.columns ?? cursor.columns.map((column) => column.index);
  if (output.format === 'jsonl')
    return jsonRenderer(
      cursor.speller,
      columns.map((index) => cursor.columns[index]),
    );
  const style = lineStyle(cursor, output);
  return {
    head: headOf(cursor, output, style),
    render: (source, rows) => renderDelimited(cursor.speller, source, rows, columns, style),
  };
}

/** Yields the text of the rows in buffers of their own. The cursor may be used for other reads in between. */
export function* renderRows(cursor: Cursor, renderer: Renderer, { start, end }: RowRange): Generator<Uint8Array> {
  const batchRows = Cursor.batchRows(cursor.columns.length);
  let chunk = new Uint8Array();
  let used = 0;
  for (let row = start; row < end; ) {
    const text = cursor.read(row, Math.min(batchRows, end - row), renderer.render);
    row += cursor.rows;
    const full = used + text.length > chunk.length ? chunk.subarray(0, used) : undefined;
    if (full)
      [chunk, used] = [
        Buffer.allocUnsafeSlow(row === end ? text.length : Math.max(text.length, OUTPUT_CHUNK_BYTES)),
        0,
      ];
    chunk.set(text, used);
    used += text.length;
    if (full?.length) yield full;
  }
  if (used > 0) yield chunk.subarray(0, used);
}

/** A segment's original bytes, checked against the checksum taken when they were read. */
export function restoreSegment(cursor: Cursor, renderer: Renderer, number: number): Uint8Array {
  const segment = cursor.file.segment(BY.segment, number);
  const { lead, originalBytes, originalCrc } = cursor.file.contents(segment).head;
  const batchRows = Cursor.batchRows(cursor.columns.length);
  const bytes = Buffer.allocUnsafeSlow(originalBytes);
  const mismatch = `segment ${number} does not decode to the bytes that were compressed`;
  let used = 0;
  const append = (text: Uint8Array): void => {
    checkStored(used + text.length <= originalBytes, mismatch);
    bytes.set(text, used);
    used += text.length;
  };
  append(lead);
  for (let row = segment.firstRow; row < segment.firstRow + segment.rows; row += cursor.rows)
    append(cursor.read(row, batchRows, renderer.render));
  checkStored(used === originalBytes && crc32(bytes) === originalCrc, mismatch);
  return bytes;
}

/** A part of the output: a segment's number for the original bytes, and rows for all else. */
export type RenderJob = number | RowRange;

export function renderJob(cursor: Cursor, renderer: Renderer, job: RenderJob): Iterable<Uint8Array> {
  return typeof job === 'number' ? [restoreSegment(cursor, renderer, job)] : renderRows(cursor, renderer, job);
}
