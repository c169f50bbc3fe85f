import { fstatSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import { FrcError } from '../errors.js';
import { ioError } from '../io-error.js';
import { printable } from '../printable.js';
import type { TypedFormat } from '../types.js';
import { type ByteFeed, chunkFeed, fileFeed, peek } from './byte-feed.js';
import { COMPRESSED_SUFFIX, type Compression, compressionOf, unpack } from './compression.js';
import { refuseKnownBinary, SIGNATURE_BYTES, TYPED_EXTENSIONS, typedFormatOf } from './file-kind.js';

/** The text of a table, unpacked if it came compressed. Its errors name the input. */
export interface Input extends ByteFeed {
  name: string;
  /** The extension to restore, with its dot and without `.gz` or `.zst`; '' if there is none. */
  extension: string;
  /** Undefined for delimited text. */
  format: TypedFormat | undefined;
  compression: Compression | undefined;
  /** The permission bits of a regular file. */
  mode: number | undefined;
  /** The number of bytes that `read` will give, where that is known beforehand. */
  size: number | undefined;
  /** The path or the array that holds those very bytes. */
  source: string | Uint8Array | undefined;
}

type Origin = Omit<Input, 'format' | 'source' | 'compression' | keyof ByteFeed> & { feed: ByteFeed };

const UNKNOWN = { mode: undefined, size: undefined };

export async function openInput(input: string | Uint8Array | AsyncIterable<Uint8Array>): Promise<Input> {
  const { feed: stored, ...origin } = typeof input === 'string' ? await openPath(input) : openUnnamed(input);
  const fail = (error: unknown): never => {
    throw ioError(error, origin.name);
  };
  let feed = stored;
  try {
    let head: Uint8Array;
    ({ head, feed } = await peek(feed, SIGNATURE_BYTES));
    const compression = compressionOf(head);
    if (compression) ({ head, feed } = await peek(await unpack(feed, compression, origin.name), SIGNATURE_BYTES));
    refuseKnownBinary(head, origin.name);
    const size = compression ? undefined : origin.size;
    const source = size === undefined ? undefined : (input as string | Uint8Array);
    const format = typedFormatOf(head);
    const extension = format && /^(\.csv)?$/.test(origin.extension) ? TYPED_EXTENSIONS[format] : origin.extension;
    return {
      ...origin,
      extension,
      format,
      source,
      compression,
      size,
      read: (target) => feed.read(target).catch(fail),
      close: feed.close,
    };
  } catch (error) {
    await feed.close();
    return fail(error);
  }
}

/** For work that only makes sense on delimited text. */
export async function openText(path: string, work: string): Promise<Input> {
  const input = await openInput(path);
  if (input.format === undefined) return input;
  await input.close();
  throw new FrcError('unsupported', `${printable(path)}: ${work} takes delimited text, and this is ${input.format}`);
}

/** The extension that the file at `path` is restored with. */
export function tableExtension(path: string): string {
  const extension = extname(path.replace(COMPRESSED_SUFFIX, ''));
  return /^\.[a-z0-9]{1,16}$/i.test(extension) ? extension : '';
}

async function openPath(path: string): Promise<Origin> {
  // A parent process may give a socket as standard input, which cannot be opened again by name.
  if (path === '/dev/stdin' && fstatSync(0).isSocket()) return { ...openUnnamed(process.stdin), name: path };
  try {
    const file = await open(path, 'r');
    const stats = await file.stat();
    const feed = fileFeed(file);
    if (!stats.isFile()) return { name: path, extension: tableExtension(path) || '.csv', ...UNKNOWN, feed };
    return { name: path, extension: tableExtension(path), mode: stats.mode & 0o777, size: stats.size, feed };
  } catch (error) {
    throw ioError(error, path);
  }
}

function openUnnamed(input: Uint8Array | AsyncIterable<Uint8Array>): Origin {
  const unnamed = { name: 'the input', extension: '.csv', ...UNKNOWN };
  if (ArrayBuffer.isView(input)) return { ...unnamed, size: input.length, feed: chunkFeed([input].values()) };
  if (typeof input?.[Symbol.asyncIterator] !== 'function') {
    throw new FrcError('usage', 'the input must be a path, a Uint8Array or a stream of bytes');
  }
  const isStandardInput = 'fd' in input && input.fd === 0;
  const name = isStandardInput ? 'standard input' : unnamed.name;
  // Node shows a folder on standard input as an empty stream.
  if (isStandardInput && fstatSync(0).isDirectory()) throw ioError({ code: 'EISDIR' }, name);
  return { ...unnamed, name, feed: chunkFeed(input[Symbol.asyncIterator]()) };
}
