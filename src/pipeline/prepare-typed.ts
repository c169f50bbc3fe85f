// Settles, for Arrow and Parquet, what prepare.ts does for text. Their cells spell as those of a plain CSV file.
import { valueField } from '../arrow/field.js';
import { encodeSchema } from '../arrow/metadata-writer.js';
import type { NoteLog } from '../arrow/notes.js';
import { declaredEvidence } from '../arrow/number-forms.js';
import { sliceRows } from '../arrow/plain.js';
import type { Evidence } from '../columns/evidence.js';
import { FrcError } from '../errors.js';
import { headerLine } from '../export/delimited.js';
import { textOfRows } from '../ingest/arrow/as-text.js';
import { plainChunks } from '../ingest/arrow/chunks.js';
import { openTyped } from '../ingest/arrow/open.js';
import { columnNames } from '../ingest/column-names.js';
import type { Chunk } from '../ingest/csv/chunks.js';
import { MAX_COLUMNS } from '../ingest/csv/records.js';
import type { Input } from '../ingest/input.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import { printable } from '../printable.js';
import type { TypedFormat } from '../types.js';
import type { RowChunk } from './encode-chunks.js';
import {
  automaticPageSize,
  fitToParts,
  type Prepared,
  SEGMENT_BYTES,
  SEGMENT_CELLS,
  SEGMENT_ROWS,
  type Settings,
} from './prepare.js';

/** The rows of a typed input. They can be read once, in one of the two ways. */
export interface TypedRows {
  chunks(): AsyncIterable<RowChunk>;
  textChunks(): AsyncIterable<Chunk>;
  /** What the schema alone says of each column. */
  evidence: Evidence[];
  notes: Pick<NoteLog, 'take'>;
  bytesRead(): number;
}

/** Bounds the room for spelling numbers, which is far more than they take. */
const SPELLED_ROWS = 16_384;

function named(error: unknown, { name }: Input): unknown {
  if (!(error instanceof FrcError) || error.message.startsWith(`${printable(name)}: `)) return error;
  return new FrcError(error.kind, `${printable(name)}: ${error.message}`, { cause: error });
}

export async function prepareTyped(
  input: Input,
  format: TypedFormat,
  settings: Settings,
): Promise<Omit<Prepared, 'doubts'> & { typed: TypedRows }> {
  const fail = (error: unknown): Promise<never> => Promise.reject(named(error, input));
  const typed = await openTyped(input).catch(fail);
  const { schema, footer = new Uint8Array(), notes, bytesRead } = typed;
  const { fields } = schema;
  if (fields.length > MAX_COLUMNS) return fail(new FrcError('limit', `the table has more than ${MAX_COLUMNS} columns`));
  const fieldsPerRow = Math.max(fields.length, 1);
  const limits = {
    rows: Math.min(SEGMENT_ROWS, Math.floor(SEGMENT_CELLS / fieldsPerRow)),
    bytes: fitToParts(settings.segmentBytes ?? SEGMENT_BYTES, settings),
  };
  const plains = plainChunks(typed, limits);
  let next = await plains.next().catch(fail);
  const segmentBytes = Math.min(
    limits.bytes,
    next.done ? Infinity : Math.ceil((limits.rows * (next.value.textBytes || 1)) / next.value.rows),
  );
  // With no delimiter, a blank line is a row: the null of a lone column.
  const dialect = {
    delimiter: fields.length > 1 ? ',' : '',
    quote: '"',
    escape: '"',
    spaced: false,
    newline: '\n',
  } as const;
  const names = fields.map(({ name }) => name);
  // The description has the names, and without them like fields compress to almost nothing.
  const nameless = { ...schema, fields: fields.map((field) => ({ ...field, name: '' })) };
  const level = settings.level ?? 'default';

  async function* chunks(): AsyncGenerator<RowChunk & Required<Pick<RowChunk, 'plain'>>> {
    for (; !next.done; next = await plains.next().catch(fail))
      yield {
        plain: next.value,
        bytes: new Uint8Array(),
        last: next.value.last,
        cut: false,
        rows: next.value.rows,
        textBytes: next.value.textBytes,
      };
  }
  async function* textChunks(): AsyncGenerator<RowChunk> {
    const arena = new Arena(new Heap());
    for await (const { plain, last } of chunks()) {
      const parts: Uint8Array[] = [];
      for (let from = 0; from < plain.rows; from += SPELLED_ROWS)
        parts.push(
          textOfRows(arena, fields, sliceRows(plain, from, Math.min(from + SPELLED_ROWS, plain.rows)), dialect),
        );
      yield { bytes: new Uint8Array(Buffer.concat(parts)), last, cut: false, rows: plain.rows };
    }
  }
  return {
    description: {
      level,
      pageSize: settings.pageSize ?? automaticPageSize(level, fieldsPerRow),
      extension: input.extension,
      dialect,
      preamble: headerLine(columnNames(names, names.length), { ...dialect, delimiter: ',' }, dialect.newline),
      headerStart: 0,
      names,
      typed: { format, schema: new Uint8Array(encodeSchema(nameless)), footer },
    },
    start: new Uint8Array(),
    fieldsPerRow,
    segmentBytes,
    typed: { chunks, textChunks, evidence: fields.map(valueField).map(declaredEvidence), notes, bytesRead },
  };
}
