// How the stored text, which is UTF-8, differs from the original. It ends the root:
//
//   | encoding, or nothing if the text is the original | plain bytes: uint | original bytes: uint | CRC-32: uint |
import type { ByteReader } from '../bytes/reader.js';
import type { ByteWriter } from '../bytes/writer.js';

export interface Transcoding {
  encoding: string;
  /** This many leading bytes are the same in both. */
  plainBytes: number;
  originalBytes: number;
  /** Of the original's bytes after those. */
  crc: number;
}

export function writeTranscoding(out: ByteWriter, transcoding: Transcoding | undefined): void {
  out.latin1(transcoding?.encoding ?? '');
  if (transcoding) out.uint(transcoding.plainBytes).uint(transcoding.originalBytes).uint(transcoding.crc);
}

export function readTranscoding(source: ByteReader): Transcoding | undefined {
  const encoding = source.latin1();
  if (encoding === '') return undefined;
  return { encoding, plainBytes: source.uint(), originalBytes: source.uint(), crc: source.uint() };
}
