import { crc32 } from 'node:zlib';
import { FrcError } from '../errors.js';
import type { Chunk } from '../ingest/csv/chunks.js';
import { MAX_RECORD_BYTES } from '../ingest/csv/chunks.js';
import type { Dialect } from '../ingest/csv/dialect.js';
import { withLineEnd } from '../ingest/csv/line-end.js';
import { ByteStore } from './byte-store.js';

/** The input's rows, kept so that they can be read more than once. */
export class Spool extends ByteStore {
  /** Of every byte after the preamble. */
  crc = 0;
  /** Blank lines before the first row. */
  lead: Uint8Array = new Uint8Array();

  /** Lines that are no rows, which `leadOf` measures at a chunk's start, move with the row before them. */
  async fill(chunks: AsyncIterable<Chunk>, leadOf: (bytes: Uint8Array) => number, onChunk: () => void): Promise<void> {
    let held: Uint8Array | undefined;
    for await (const { bytes, cut } of chunks) {
      this.crc = crc32(bytes, this.crc);
      const firstRow = leadOf(bytes);
      const blank = bytes.subarray(0, firstRow);
      if (blank.length > 0 && held) held = Buffer.concat([held, blank]);
      else if (blank.length > 0) this.lead = Buffer.concat([this.lead, blank]);
      if (cut || (held ?? this.lead).length > MAX_RECORD_BYTES) {
        throw new FrcError(
          'limit',
          'a line or a run of blank lines is longer than 32 MiB, so the rows cannot be sorted; compress without sorting',
        );
      }
      if (firstRow === bytes.length) continue;
      if (held) this.add(held);
      held = bytes.subarray(firstRow);
      onChunk();
      await this.workspace.pause();
    }
    if (held) this.add(held);
  }

  /** With a dialect, the last row is given a line end if it has none. */
  *chunks(dialect?: Dialect): Generator<Uint8Array> {
    for (const bytes of this) yield dialect ? withLineEnd(bytes, dialect) : bytes;
  }
}
