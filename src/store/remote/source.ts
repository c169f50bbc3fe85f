import { shownName } from '../../address.js';
import { FrcError } from '../../errors.js';
import { inFile } from '../failure.js';
import type { ByteSource } from '../source.js';
import { askFetcher, tellFetcher } from './fetcher-link.js';
import { MAX_REPLY_BYTES, type Patience, type RemoteFile } from './protocol.js';

const UNPINNED = 'the server gives no ETag or date, so a file that is replaced during the read could go unnoticed';

/** The fetcher's latest answer to this thread. It runs on past what was asked for, which spares most reads the trip. */
let held: { id: string; offset: number; bytes: Buffer } | undefined;

function setting(name: string, fallback: number, least: number, most: number): number {
  const value = Number(process.env[name] || fallback);
  if (value >= least && value <= most) return value;
  throw new FrcError('usage', `${name} must be a number from ${least} to ${most}`);
}

/** Also checks the address. */
export function patienceFor(address: string): Patience {
  if (!URL.canParse(address)) throw inFile(new FrcError('usage', 'this is not a valid address'), shownName(address));
  return {
    timeout: 1000 * setting('FRC_HTTP_TIMEOUT', 10, 0.01, 3600),
    retries: setting('FRC_HTTP_RETRIES', 4, 0, 100),
  };
}

function bytesFrom(file: RemoteFile, offset: number, length: number): Buffer {
  if (held?.id !== file.id || offset < held.offset || offset >= held.offset + held.bytes.length) {
    held = undefined;
    const place = { offset, length: Math.min(length, MAX_REPLY_BYTES) };
    held = { id: file.id, offset, bytes: askFetcher({ kind: 'read', file, place }) };
  }
  return held.bytes.subarray(offset - held.offset, offset - held.offset + length);
}

/** Its reads block the calling thread. It holds nothing that needs closing. */
export function remoteSource(file: RemoteFile): ByteSource {
  return {
    name: shownName(file.address),
    size: file.size,
    measure: () => file.size,
    remote: {
      file,
      version: [file.size, file.etag?.replace(/^W\//, '') ?? file.modified].join(' ').trim(),
      notices: (file.etag ?? file.modified) ? [] : [UNPINNED],
      expect: (places) => tellFetcher({ kind: 'expect', file, places }),
    },
    read(offset, target) {
      if (offset < 0 || offset + target.length > file.size)
        throw new FrcError('truncated', `it has ${file.size} bytes`);
      for (let done = 0; done < target.length; ) {
        const bytes = bytesFrom(file, offset + done, target.length - done);
        target.set(bytes, done);
        done += bytes.length;
      }
    },
    close() {},
  };
}

export function openRemote(address: string): ByteSource {
  const patience = patienceFor(address);
  try {
    held = undefined;
    return remoteSource(JSON.parse(askFetcher({ kind: 'open', address, patience }).toString()));
  } catch (error) {
    throw inFile(error, shownName(address));
  }
}
