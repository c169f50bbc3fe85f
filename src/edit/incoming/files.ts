// The rows of a file or a stream. Text in the table's dialect is taken line by line. All else is compressed first,
// which settles its own dialect and types, and is then taken value by value.
import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import type { AppendOptions } from '../../edit-types.js';
import { FrcError } from '../../errors.js';
import { peek } from '../../ingest/byte-feed.js';
import { columnNames } from '../../ingest/column-names.js';
import { readChunks } from '../../ingest/csv/chunks.js';
import { sniffLayout } from '../../ingest/csv/sniff.js';
import { markedEncoding } from '../../ingest/encoding/detect.js';
import { unitWidth } from '../../ingest/encoding/transcoder.js';
import { type Input, openInput } from '../../ingest/input.js';
import { Arena } from '../../kernels/arena.js';
import { Heap } from '../../kernels/heap.js';
import { recordBatches } from '../../order/arrange.js';
import { SpillFile } from '../../order/spill-file.js';
import { createEncoderPool } from '../../pipeline/encode-chunks.js';
import { listNotices } from '../../pipeline/notices.js';
import { checkSettings, SEGMENT_BYTES, type Settings } from '../../pipeline/prepare.js';
import { type PreparedInput, prepareInput } from '../../pipeline/prepare-input.js';
import { writeTable } from '../../pipeline/write-table.js';
import { printable } from '../../printable.js';
import type { Description } from '../../store/description.js';
import { MAGIC } from '../../store/envelope.js';
import { type ByteSource, fileSource, memorySource, readRange } from '../../store/source.js';
import type { Cursor } from '../../table/cursor.js';
import { stringsAt } from '../spelling/split-lines.js';
import { type Incoming, matchColumns, rowsOf } from './batches.js';
import { tableBatches } from './other-table.js';

export type FileRows = string | Uint8Array | AsyncIterable<Uint8Array>;

const PEEKED_BYTES = 64 * 1024;

function packedSource(source: FileRows): ByteSource | undefined {
  if (source instanceof Uint8Array)
    return MAGIC.equals(source.subarray(0, MAGIC.length)) ? memorySource(source) : undefined;
  if (typeof source !== 'string' || !statSync(source, { throwIfNoEntry: false })?.isFile()) return undefined;
  const file = fileSource(source);
  if (file.size >= MAGIC.length && MAGIC.equals(readRange(file, 0, MAGIC.length))) return file;
  file.close();
  return undefined;
}

/** A few lines say little of their dialect, so what the table has is preferred where they allow it. */
function settingsFor(head: Uint8Array, { file, columns }: Cursor, options: AppendOptions): Settings {
  const { description, transcoding } = file;
  const { dialect, names, typed } = description;
  const { delimiter, quote, header, skip, types } = options;
  const text = Buffer.from(head).toString('latin1');
  const isUnicode =
    markedEncoding(head) || head.includes(0) || isUtf8(head.subarray(0, head.lastIndexOf(10) + 1 || undefined));
  const encoding =
    options.encoding ??
    (transcoding && unitWidth(transcoding.encoding) === 1 && !isUnicode ? transcoding.encoding : undefined);
  const [line] = text.split(/[\r\n]/, 1);
  const fits = columns.length === 1 ? dialect.delimiter === '' : line.split(dialect.delimiter).length >= columns.length;
  const own = { quote, skip, types, encoding, delimiter: delimiter ?? (fits ? dialect.delimiter : undefined) };
  if (header !== undefined || names.length === 0) return { ...own, header: header ?? (typed ? undefined : false) };
  const { names: given } = sniffLayout(head, head.length < PEEKED_BYTES, { delimiter: own.delimiter, header: true });
  const known = new Set(names.map((name) => Buffer.from(name).toString('latin1')));
  return {
    ...own,
    header: given.length > 0 && 2 * given.filter((name) => known.has(name)).length >= given.length ? true : undefined,
  };
}

function isOwnDialect(own: Description, { description: { dialect, typed }, start }: PreparedInput): boolean {
  if (own.typed || typed || dialect.delimiter !== own.dialect.delimiter) return false;
  const traits = ['spaced', 'bareEscapes', 'markedNulls'] as const;
  if (traits.some((trait) => dialect[trait] && !own.dialect[trait])) return false;
  const holds = (marks: string[]): boolean => marks.some((mark) => mark !== '' && start.includes(mark.charCodeAt(0)));
  if (dialect.quote !== own.dialect.quote) return !holds([dialect.quote, own.dialect.quote]);
  return (
    dialect.escape === own.dialect.escape || (!holds(['\\']) && !Buffer.from(start).includes(dialect.quote.repeat(2)))
  );
}

async function* lineBatches(
  { text, start, description }: PreparedInput,
  { dialect }: Description,
): AsyncGenerator<Incoming> {
  const [heap, name] = [new Heap(), printable(text.name)];
  const { newline } = description.dialect;
  let first = 0;
  for await (const { bytes, cut } of readChunks(heap, text, start, dialect, SEGMENT_BYTES)) {
    if (cut) throw new FrcError('limit', `row ${first} of ${name} is longer than 32 MiB`);
    for (const [records, arena] of recordBatches(heap, [bytes], dialect)) {
      const spans = arena.allocate(8 * records.rows);
      records.lines(spans);
      const lines = stringsAt(heap, spans, records.rows).map((line) =>
        newline === dialect.newline
          ? (line ?? '')
          : (line ?? '').replace(/(?:\r\n|\r|\n)+$/, (ends) => ends.replace(/\r\n|\r|\n/g, dialect.newline)),
      );
      if (lines.length > 0) yield { name: rowsOf(name, first), lines };
      first += lines.length;
    }
  }
}

async function* valueBatches(
  prepared: PreparedInput,
  table: Cursor,
  options: AppendOptions,
  notices: string[],
): AsyncGenerator<Incoming> {
  const { description, typed, text, start, segmentBytes, doubts } = prepared;
  const [arena, spill] = [new Arena(new Heap()), new SpillFile()];
  try {
    const chunks = typed?.chunks() ?? readChunks(arena.heap, text, start, description.dialect, segmentBytes);
    const encoder = { arena, description, typed, pool: createEncoderPool(1), threads: 1 };
    const { file, seen } = await writeTable(encoder, { chunks }, async (bytes) => void spill.append(bytes));
    if (doubts)
      notices.push(
        ...listNotices(description, file.evidence, seen, doubts, text.decoding()).map(
          (notice) => `${printable(text.name)}: ${notice}`,
        ),
      );
    const { size } = spill;
    const source = { name: text.name, size, measure: () => size, read: spill.read.bind(spill), close() {} };
    yield* tableBatches(source, table, options.memory);
  } finally {
    spill.close();
  }
}

async function* inputBatches(
  opened: Input,
  table: Cursor,
  options: AppendOptions,
  notices: string[],
): AsyncGenerator<Incoming> {
  const { head, feed } = await peek(opened, PEEKED_BYTES);
  const settings = opened.format ? options : settingsFor(head, table, options);
  checkSettings(settings);
  const prepared = await prepareInput({ ...opened, ...feed }, { ...settings, level: 'fast' });
  const own = table.file.description;
  const names = columnNames(prepared.description.names, prepared.description.names.length);
  const headed = own.names.length > 0 && names.length > 0;
  const sameNames =
    names.length === own.names.length && names.every((name, place) => name === table.columns[place].name);
  if (headed && !sameNames)
    matchColumns(
      table.columns.map(({ name }) => name),
      names,
      printable(opened.name),
    );
  if ((sameNames || !headed) && options.types === undefined && isOwnDialect(own, prepared))
    yield* lineBatches(prepared, own);
  else yield* valueBatches(prepared, table, options, notices);
}

/** `notices` gets what the user should know about how the input was read. */
export async function* fileBatches(
  source: FileRows,
  table: Cursor,
  options: AppendOptions,
  notices: string[],
): AsyncGenerator<Incoming> {
  const packed = packedSource(source);
  const input = packed ?? (await openInput(source));
  try {
    yield* packed ? tableBatches(packed, table, options.memory) : inputBatches(input as Input, table, options, notices);
  } finally {
    await input.close();
  }
}
