// The rows of a file or a stream. Text in the table's dialect is taken line by line. All else is compressed first,
// which settles its own dialect and types, and is then taken value by value.
import { statSync } from 'node:fs';
import type { AppendOptions } from '../../edit-types.js';
import { FrcError } from '../../errors.js';
import { peek } from '../../ingest/byte-feed.js';
import { columnNames } from '../../ingest/column-names.js';
import { readChunks } from '../../ingest/csv/chunks.js';
import { decodeInput } from '../../ingest/encoding/decode.js';
import { type Input, openInput } from '../../ingest/input.js';
import { Arena } from '../../kernels/arena.js';
import { Heap } from '../../kernels/heap.js';
import { recordBatches } from '../../order/arrange.js';
import { SpillFile } from '../../order/spill-file.js';
import { createEncoderPool } from '../../pipeline/encode-chunks.js';
import { listNotices } from '../../pipeline/notices.js';
import { checkSettings, prepare, SEGMENT_BYTES } from '../../pipeline/prepare.js';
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
import { isOwnDialect, likelyEncoding, linesAbove, PEEKED_BYTES, settingsFor } from './text-reading.js';

export type FileRows = string | Uint8Array | AsyncIterable<Uint8Array>;

function packedSource(source: FileRows): ByteSource | undefined {
  if (source instanceof Uint8Array)
    return MAGIC.equals(source.subarray(0, MAGIC.length)) ? memorySource(source) : undefined;
  if (typeof source !== 'string' || !statSync(source, { throwIfNoEntry: false })?.isFile()) return undefined;
  const file = fileSource(source);
  if (file.size >= MAGIC.length && MAGIC.equals(readRange(file, 0, MAGIC.length))) return file;
  file.close();
  return undefined;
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
  note: (notice: string) => void,
): AsyncGenerator<Incoming> {
  const { description, typed, text, start, segmentBytes, doubts } = prepared;
  const [arena, spill] = [new Arena(new Heap()), new SpillFile()];
  try {
    const chunks = typed?.chunks() ?? readChunks(arena.heap, text, start, description.dialect, segmentBytes);
    const encoder = { arena, description, typed, pool: createEncoderPool(1), threads: 1 };
    const { file, seen } = await writeTable(encoder, { chunks }, async (bytes) => void spill.append(bytes));
    if (doubts) {
      const read = listNotices(description, file.evidence, seen, { ...doubts, titleLines: undefined }, text.decoding());
      for (const notice of read) note(notice);
      if (file.rows > 0 && !table.file.description.typed)
        note("its dialect or its order of columns is not the table's, so its values were kept, and not its bytes");
    }
    const { size } = spill;
    const source = { name: text.name, size, measure: () => size, read: spill.read.bind(spill), close() {} };
    yield* tableBatches(source, table, options.memory);
  } finally {
    spill.close();
  }
}

async function prepareFor(table: Cursor, opened: Input, options: AppendOptions): Promise<PreparedInput> {
  const { delimiter, quote, backslashes, encoding, header, skip, types } = options;
  const given = { delimiter, quote, backslashes, encoding, header, skip, types, level: 'fast' } as const;
  checkSettings(given);
  if (opened.format) return prepareInput(opened, given);
  const raw = await peek(opened, PEEKED_BYTES);
  const decoded = await decodeInput({ ...opened, ...raw.feed }, encoding ?? likelyEncoding(raw.head, table));
  const { head, feed } = await peek(decoded, PEEKED_BYTES);
  const text = { ...decoded, ...feed };
  return { ...(await prepare(text, { ...given, ...settingsFor(head, table, given) })), text };
}

async function* inputBatches(
  opened: Input,
  table: Cursor,
  options: AppendOptions,
  notices: string[],
): AsyncGenerator<Incoming> {
  const note = (notice: string): void => void notices.push(`${printable(opened.name)}: ${notice}`);
  const prepared = await prepareFor(table, opened, options);
  if (!prepared.typed && prepared.start.length === 0 && prepared.description.names.length === 0) return;
  const own = table.file.description;
  const names = columnNames(prepared.description.names, prepared.description.names.length);
  const headed = own.names.length > 0 && names.length > 0;
  const sameNames =
    names.length === own.names.length && names.every((name, place) => name === table.columns[place].name);
  if (headed && !sameNames) matchColumns(table, names, printable(opened.name));
  const titles = prepared.typed || options.skip !== undefined ? 0 : linesAbove(prepared.description);
  if (titles > 0)
    note(
      `${titles === 1 ? 'one line above the table was' : `${titles} lines above the table were`} left out; --skip says how many there are`,
    );
  const asLines = (sameNames || !headed) && !prepared.typed && options.types === undefined;
  if (!asLines || !isOwnDialect(own, prepared, options)) return yield* valueBatches(prepared, table, options, note);
  yield* lineBatches(prepared, own);
  const decoding = prepared.text.decoding();
  if (decoding?.guessed)
    note(`the text is not UTF-8, and was read as ${decoding.encoding}; if that is wrong, name another with --encoding`);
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
