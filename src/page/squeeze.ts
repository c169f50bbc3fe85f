// General-purpose compression for everything that is read whole: headers, bounds and pieces of dimension tables.
//
//   | method: u8 | unless stored: the original length: uint | the bytes |
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { checkStored, FrcError } from '../errors.js';
import type { Arena } from '../kernels/arena.js';
import type { Level } from '../types.js';

/** Permanent: files hold each one's place. */
const METHODS = ['stored', 'brotli'] as const;
const MAX_BYTES = 256 * 1024 * 1024;
/** Brotli's best quality runs at about a megabyte a second, so it is kept for small inputs. */
const SLOW_QUALITY_BYTES = 4 * 1024;

function brotli(data: Uint8Array, quality: number): Uint8Array {
  const windowBits = Math.min(Math.max(32 - Math.clz32(data.length + 16), 10), 24);
  return brotliCompressSync(data, {
    params: {
      [constants.BROTLI_PARAM_QUALITY]: quality,
      [constants.BROTLI_PARAM_LGWIN]: windowBits,
      [constants.BROTLI_PARAM_SIZE_HINT]: data.length,
    },
  });
}

export interface Effort {
  level: Level;
  /** The data is text, and part of a table small enough to afford the slowest method. */
  thorough?: boolean;
}

/** `data` must not be a view of the arena's heap. */
export function squeeze(_arena: Arena, data: Uint8Array, { level, thorough }: Effort): Uint8Array {
  const quality = level === 'fast' ? 2 : thorough ? 10 : data.length <= SLOW_QUALITY_BYTES ? 9 : 5;
  const packed = data.length < 24 ? data : brotli(data, quality);
  if (packed.length + 3 >= data.length) return new ByteWriter().byte(METHODS.indexOf('stored')).raw(data).finish();
  return new ByteWriter().byte(METHODS.indexOf('brotli')).uint(data.length).raw(packed).finish();
}

export function unsqueeze(_arena: Arena, squeezed: Uint8Array): Uint8Array {
  const source = new ByteReader(squeezed);
  if (source.choice(METHODS) === 'stored') return source.raw(source.remaining);
  const length = source.uint(MAX_BYTES);
  let data: Uint8Array;
  try {
    data = brotliDecompressSync(source.raw(source.remaining), {
      maxOutputLength: length || 1,
      chunkSize: Math.min(Math.max(length, 64), 1 << 20),
    });
  } catch (cause) {
    throw new FrcError('corrupt', 'compressed data does not unpack', { cause });
  }
  checkStored(data.length === length, `compressed data unpacks to ${data.length} bytes, not ${length}`);
  return data;
}
