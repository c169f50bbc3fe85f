import { crc32 } from 'node:zlib';
import { createTranscoder, type Transcoder } from '../../ingest/encoding/transcoder.js';
import type { Transcoding } from '../../store/transcoding.js';
import type { RowChunk } from '../encode-chunks.js';

/** A part restores on its own, so its length and checksum in the original encoding are found by encoding it back. */
export class PartEncoding {
  transcoding: Transcoding | undefined;
  /** The length of the preamble, which every part repeats. */
  preambleBytes = 0;
  private readonly encodingSoFar: () => string | undefined;
  private encode: Transcoder | undefined;
  private plainBytes = 0;

  /** An input has no encoding for as long as it is ASCII. */
  constructor(encodingSoFar: () => string | undefined) {
    this.encodingSoFar = encodingSoFar;
  }

  async *watch(preamble: Uint8Array, chunks: AsyncIterable<RowChunk>): AsyncGenerator<RowChunk> {
    this.preambleBytes = await this.count(preamble, true);
    for await (const chunk of chunks) {
      await this.count(chunk.bytes, chunk.last);
      yield chunk;
    }
  }

  private async count(text: Uint8Array, last: boolean): Promise<number> {
    const [encoding, { plainBytes }] = [this.encodingSoFar(), this];
    if (encoding === undefined) {
      this.plainBytes += text.length;
      return text.length;
    }
    this.encode ??= await createTranscoder(encoding, 'fromUtf8');
    this.transcoding ??= { encoding, plainBytes, originalBytes: plainBytes, crc: 0 };
    const bytes = this.encode(text, last);
    if (bytes.length > 0) this.transcoding.crc = crc32(bytes, this.transcoding.crc);
    this.transcoding.originalBytes += bytes.length;
    return bytes.length;
  }
}
