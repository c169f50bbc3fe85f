import { crc32 } from 'node:zlib';
import { checkStored } from '../errors.js';
import { createTranscoder } from '../ingest/encoding/transcoder.js';
import type { Transcoding } from '../store/transcoding.js';

/** Turns all of a file's text back into its original encoding. Only rows `inOrder` can be held to the checksum. */
export async function* inOriginalEncoding(
  text: AsyncIterable<Uint8Array>,
  { encoding, plainBytes, originalBytes, crc }: Transcoding,
  inOrder: boolean,
): AsyncGenerator<Uint8Array> {
  const encode = await createTranscoder(encoding, 'fromUtf8');
  const restored = { bytes: 0, crc: 0 };
  function* counted(bytes: Uint8Array): Generator<Uint8Array> {
    const checked = bytes.subarray(Math.max(0, plainBytes - restored.bytes));
    if (checked.length > 0) restored.crc = crc32(checked, restored.crc);
    restored.bytes += bytes.length;
    if (bytes.length > 0) yield bytes;
  }
  for await (const chunk of text) yield* counted(encode(chunk, false));
  yield* counted(encode(new Uint8Array(), true));
  const matches = restored.bytes === originalBytes && restored.crc === crc;
  checkStored(matches || !inOrder, 'its text does not go back into the encoding that was compressed');
}
