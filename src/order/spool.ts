import { crc32 } from 'node:zlib';
import { FrcError } from '../errors.js';
import type { Chunk } from '../ingest/csv/chunks.js';
import { MAX_RECORD_BYTES } from '../ingest/csv/chunks.js';
import { lastAtMost } from '../store/tree.js';
import type { SpillFile } from './spill-file.js';
import type { Workspace } from './workspace.js';

const LINE_ENDS = [10, 13];

/** The input's rows, kept so that they can be read more than once: in memory if they are few, else in a file. */
export class Spool {
  bytes = 0;
  /** Of every byte after the preamble. */
  crc = 0;
  /** Blank lines before the first row. */
  lead: Uint8Array = new Uint8Array();
  private readonly workspace: Workspace;
  private readonly parts: { start: number; held: Uint8Array | { offset: number; length: number } }[] = [];
  private file: SpillFile | undefined;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  get count(): number {
    return this.parts.length;
  }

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
      if (held) this.keep(held);
      held = bytes.subarray(firstRow);
      onChunk();
      await this.workspace.pause();
    }
    if (held) this.keep(held);
  }

  /** `lastLineEnd` is added if the last row has none. */
  *chunks(lastLineEnd = ''): Generator<Uint8Array> {
    for (let index = 0; index < this.count; index++) {
      const bytes = this.chunk(index);
      yield LINE_ENDS.includes(bytes[bytes.length - 1]) ? bytes : Buffer.concat([bytes, Buffer.from(lastLineEnd)]);
    }
  }

  /** The chunk that holds a byte of the rows. */
  chunkAt(offset: number): { bytes: Uint8Array; start: number } {
    const index = lastAtMost(this.count, (other) => this.parts[other].start, offset);
    return { bytes: this.chunk(index), start: this.parts[index].start };
  }

  private chunk(index: number): Uint8Array {
    const part = this.parts[index].held;
    if (part instanceof Uint8Array) return part;
    const bytes = Buffer.allocUnsafe(part.length);
    this.file?.read(part.offset, bytes);
    return bytes;
  }

  private keep(bytes: Uint8Array): void {
    this.parts.push({ start: this.bytes, held: bytes });
    this.bytes += bytes.length;
    if (this.bytes <= this.workspace.budget / 8) return;
    const unwritten = this.file ? this.parts.slice(-1) : this.parts;
    this.file ??= this.workspace.createFile();
    for (const part of unwritten) {
      if (part.held instanceof Uint8Array)
        part.held = { offset: this.file.append(part.held), length: part.held.length };
    }
  }
}
