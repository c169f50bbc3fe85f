import { crc32 } from 'node:zlib';
import type { SpareBuffers } from '../bytes/spare-buffers.js';
import { AS_WRITTEN } from '../columns/form-set.js';
import { checkStored } from '../errors.js';
import { escapeFormula, headerLine, type LineStyle, renderDelimited } from '../export/delimited.js';
import { jsonRenderer } from '../export/jsonl.js';
import type { Renderer } from '../export/renderer.js';
import { asDelimited, WITH_EVERY_FIELD } from '../export/respell.js';
import type { Speller } from '../export/speller.js';
import type { Address } from '../kernels/heap.js';
import { BY } from '../store/file-reader.js';
import { isWhole } from '../store/segment-blocks.js';
import { Cursor } from './cursor.js';
import type { RowReader, View } from './row-reader.js';
import type { RowRange } from './selection.js';

/** What to write, in terms that can be sent to a thread. */
export interface OutputStyle {
  /** `original` is every byte of the input; `source` is rows in its dialect. */
  format: 'original' | 'source' | 'csv' | 'tsv' | 'jsonl';
  columns: number[] | undefined;
  header: boolean;
  /** Each line goes in a record with its row's number, to be sorted by that. */
  numbered?: boolean;
  escapeFormulas?: boolean;
  /** A segment's bytes may be overwritten once the next are asked for. */
  reuse?: boolean;
}

const OUTPUT_CHUNK_BYTES = 512 * 1024;
/** What kernels/assembly/order/records.ts puts before a line. */
const NUMBERED_RECORD_BYTES = 24;

function lineStyle(cursor: Cursor, { format, columns, escapeFormulas }: OutputStyle): LineStyle {
  const { dialect } = cursor.file.description;
  if (format === 'original') return { punctuation: dialect, respelling: AS_WRITTEN, newline: undefined };
  // The source's own quoting may be broken, so that a spreadsheet would find other cells in it.
  if (format === 'source' && !escapeFormulas && (dialect.delimiter !== '' || (columns?.length ?? 1) === 1)) {
    return { punctuation: dialect, respelling: columns ? WITH_EVERY_FIELD : AS_WRITTEN, newline: dialect.newline };
  }
  const delimiter = format === 'tsv' ? '\t' : (format === 'source' && dialect.delimiter) || ',';
  return {
    punctuation: { delimiter, quote: '"', escape: '"', spaced: false },
    respelling: asDelimited(dialect, delimiter),
    newline: '\n',
    guarded: escapeFormulas ? cursor.columns.map(({ type }) => type === 'text') : undefined,
  };
}

function headOf(cursor: Cursor, output: OutputStyle, style: LineStyle): Uint8Array {
  const { preamble, headerStart, names, dialect } = cursor.file.description;
  if (output.format === 'original') return preamble;
  if (!output.header) return new Uint8Array();
  // Rows are written without their trailing delimiters, so the header cannot keep its own.
  if (style.respelling === AS_WRITTEN && names.length > 0 && dialect.width === undefined) {
    const ended = [10, 13].includes(preamble[preamble.length - 1]);
    return Buffer.concat([preamble.subarray(headerStart), Buffer.from(ended ? '' : dialect.newline)]);
  }
  const chosen = output.columns?.map((index) => cursor.columns[index]) ?? cursor.columns;
  return headerLine(
    chosen.map(({ name }) => (style.guarded ? escapeFormula(name) : name)),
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
    render: (source, rows) => renderDelimited(cursor.speller, source, rows, columns, style).text,
    renderLines: (source, rows) => renderDelimited(cursor.speller, source, rows, columns, style).lines,
  };
}

/** Gathers pieces of text, which may be views of the heap, into buffers of their own. */
function* gather(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  let chunk = new Uint8Array();
  let used = 0;
  for (const text of pieces) {
    const full = used + text.length > chunk.length ? chunk.subarray(0, used) : undefined;
    // The first buffer is no larger than its text, which may be one row.
    if (full) [chunk, used] = [Buffer.allocUnsafeSlow(Math.max(text.length, used && OUTPUT_CHUNK_BYTES)), 0];
    chunk.set(text, used);
    used += text.length;
    if (full?.length) yield full;
  }
  if (used > 0) yield chunk.subarray(0, used);
}

/** The rows' lines, as records whose keys are their numbers. */
export function numberedRecords(speller: Speller, lines: Address, { rows, numbers }: View): Uint8Array {
  const { heap } = speller;
  const out = speller.allocate(heap.kernels.totalLength(lines, rows) + NUMBERED_RECORD_BYTES * rows);
  return heap.view(out, heap.kernels.writeRecords(0, 0, lines, numbers(), 0, rows, out) - out);
}

/** A segment's original bytes, checked against the checksum taken when they were read. */
export function restoreSegment(cursor: Cursor, renderer: Renderer, number: number, spares?: SpareBuffers): Uint8Array {
  const segment = cursor.file.segment(BY.segment, number);
  const { lead, originalBytes, originalCrc } = cursor.file.contents(segment).head;
  const batchRows = Cursor.batchRows(cursor.columns.length);
  const bytes = spares?.take(originalBytes) ?? Buffer.allocUnsafeSlow(originalBytes);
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
  if (!isWhole(segment)) return bytes.subarray(0, used);
  checkStored(used === originalBytes && crc32(bytes) === originalCrc, mismatch);
  return bytes;
}

/** A part of the output: a segment's number for the original bytes, and stored rows for all else. */
export type RenderJob = number | RowRange[];

/** Its jobs yield buffers of their own. The cursor may be used for other reads in between. */
export function jobRenderer(
  cursor: Cursor,
  reader: RowReader,
  output: OutputStyle,
  spares?: SpareBuffers,
): (job: RenderJob) => Iterable<Uint8Array> {
  const renderer = createRenderer(cursor, output);
  const batchRows = Cursor.batchRows(cursor.columns.length);
  const render = (view: View): Uint8Array =>
    output.numbered
      ? numberedRecords(cursor.speller, renderer.renderLines(view.source, view.rows), view)
      : renderer.render(view.source, view.rows);
  return (job) =>
    typeof job === 'number'
      ? [restoreSegment(cursor, renderer, job, spares)]
      : gather(reader.read(job, batchRows, render));
}
