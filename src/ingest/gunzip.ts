import { createGunzip } from 'node:zlib';
import { FrcError } from '../errors.js';
import { errorCode } from '../io-error.js';
import { printable } from '../printable.js';
import { type ByteFeed, unpackedFeed } from './byte-feed.js';

const CHUNK_BYTES = 256 * 1024;

/** Unpacks every member of a gzip stream. Zeros may follow the last one, as tapes pad; nothing else may. */
export function gunzipFeed(source: ByteFeed, name: string): ByteFeed {
  return unpackedFeed(source, unpack(source, printable(name)));
}

async function* unpack(source: ByteFeed, name: string): AsyncGenerator<Uint8Array> {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  const trailingBytes = () =>
    new FrcError('corrupt', `${name}: other bytes follow the end of the gzip data; check it with gzip -t`);

  // zlib stops without a word at a zero after a member, so what it leaves unread is checked here.
  async function pump(): Promise<void> {
    let offered = 0;
    for (;;) {
      const buffer = new Uint8Array(CHUNK_BYTES);
      const chunk = buffer.subarray(0, await source.read(buffer));
      if (chunk.length === 0 || gunzip.destroyed) break;
      if (gunzip.bytesWritten === offered) await new Promise((written) => gunzip.write(chunk, written));
      const unread = chunk.subarray(Math.max(0, gunzip.bytesWritten - offered));
      if (unread.some((byte) => byte !== 0)) throw trailingBytes();
      offered += chunk.length;
    }
    gunzip.end();
  }

  const pumped = pump();
  pumped.catch((error: Error) => gunzip.destroy(error));
  try {
    yield* gunzip.iterator({ destroyOnReturn: false });
    await pumped;
  } catch (error) {
    const code = errorCode(error);
    if (!code?.startsWith('Z_')) throw error;
    if (code === 'Z_BUF_ERROR') throw new FrcError('truncated', `${name}: the gzip data ends early; fetch it again`);
    const { message } = error as Error;
    // The first member's header was seen to be right, so this one stands after it.
    if (message === 'incorrect header check') throw trailingBytes();
    throw new FrcError('corrupt', `${name}: the gzip data is damaged (${message}); fetch it again`);
  } finally {
    gunzip.destroy();
  }
}
