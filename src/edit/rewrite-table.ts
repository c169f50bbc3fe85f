// Compresses a table's rows anew, with the same dialect, types, level and order.
import { crc32 } from 'node:zlib';
import { NoteLog, type NotesBlock } from '../arrow/notes.js';
import { FrcError } from '../errors.js';
import { mergedDictionaries } from '../export/arrow/typed-output.js';
import { chunkFeed, peek } from '../ingest/byte-feed.js';
import { readChunks } from '../ingest/csv/chunks.js';
import { createTranscoder } from '../ingest/encoding/transcoder.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import { keyNames } from '../order/key-names.js';
import { createEncoderPool } from '../pipeline/encode-chunks.js';
import { measureRows, PROBE_BYTES } from '../pipeline/prepare.js';
import { writeSorted } from '../pipeline/sorting/write-sorted.js';
import { threadCount } from '../pipeline/thread-count.js';
import { type Encoder, type Write, writeTable } from '../pipeline/write-table.js';
import { isAsCompressed } from '../store/file-reader.js';
import type { Transcoding } from '../store/transcoding.js';
import type { Cursor } from '../table/cursor.js';
import { storedText } from '../table/extract.js';
import { readNotes } from '../table/extract-typed.js';
import type { CompressOptions } from '../types.js';
import { withFixedTypes } from './spelling/hints.js';

/** Notes name rows by their numbers, so after a change only the dictionaries' entries are worth keeping. */
function notesOf(cursor: Cursor): NotesBlock[] {
  const { file, schema } = cursor;
  if (schema === undefined || file.notes === undefined) return [];
  if (isAsCompressed(file)) {
    const listed = [...file.notes.walk()].filter(({ isNode }) => !isNode);
    return listed.map(({ entry }) => ({
      rows: entry.weights[0],
      payload: file.readSqueezed(entry, 'notes', (bytes) => Uint8Array.from(bytes.raw(bytes.remaining))),
    }));
  }
  const log = new NoteLog();
  for (const [id, { entries }] of mergedDictionaries({ schema, notes: () => readNotes(cursor) }))
    log.addChange({ id, delta: false, entries });
  log.advance(file.rowCount);
  return log.take();
}

/** Passes the text on, and takes its length and checksum in the original's encoding. */
async function* measured(
  text: AsyncIterable<Uint8Array>,
  transcoding: Transcoding | undefined,
): AsyncGenerator<Uint8Array> {
  if (transcoding === undefined) return yield* text;
  const encode = await createTranscoder(transcoding.encoding, 'fromUtf8');
  const count = (bytes: Uint8Array): void => {
    if (bytes.length > 0) transcoding.crc = crc32(bytes, transcoding.crc);
    transcoding.originalBytes += bytes.length;
  };
  for await (const chunk of text) {
    count(encode(chunk, false));
    yield chunk;
  }
  count(encode(new Uint8Array(), true));
}

export async function rewriteTable(
  cursor: Cursor,
  write: Write,
  options: Pick<CompressOptions, 'threads' | 'memory' | 'signal' | 'onProgress'>,
): Promise<void> {
  const { evidence, order, rowCount, originalBytes, transcoding: before } = cursor.file;
  const description = withFixedTypes(cursor.file.description, evidence, (column) => evidence[column].seen === 0);
  const { dialect, preamble } = description;
  const transcoding = before && { encoding: before.encoding, plainBytes: 0, originalBytes: 0, crc: 0 };
  const threads = threadCount(options.threads);
  const notes = notesOf(cursor);
  const text = chunkFeed(measured(storedText(cursor, threads, options.memory), transcoding));
  const encoder: Encoder = {
    arena: new Arena(new Heap()),
    description,
    evidence,
    pool: createEncoderPool(threads),
    threads,
    onProgress: options.onProgress,
    transcoding: () => transcoding,
    typed: description.typed && {
      evidence,
      notes: { take: (end) => (end === undefined ? notes : []) },
      bytesRead: () => originalBytes,
    },
  };
  try {
    await text.read(new Uint8Array(preamble.length));
    const { head, feed } = await peek(text, PROBE_BYTES);
    const { segmentBytes } = measureRows(head, dialect);
    const chunks = readChunks(encoder.arena.heap, feed, new Uint8Array(), dialect, segmentBytes);
    const key = keyNames(
      order.key,
      cursor.columns.map(({ name }) => name),
    );
    const { file } =
      order.kind === 'input'
        ? await writeTable(encoder, { chunks }, write)
        : await writeSorted(
            {
              encoder,
              segmentBytes,
              request: { order: order.kind, key, quality: order.quality, discard: !order.numbered },
            },
            chunks,
            write,
            options,
          );
    if (file.rows !== rowCount) {
      const cause = `as text its ${rowCount} rows would read as ${file.rows}, most likely for a quote that is never closed`;
      throw new FrcError('unsupported', `it cannot be rewritten: ${cause}; update or delete that row`);
    }
  } finally {
    await Promise.all([encoder.pool.close(), text.close()]);
  }
}
