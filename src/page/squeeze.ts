// General-purpose compression for everything that is read whole: headers, bounds and pieces of dimension tables.
//
//   | method: u8 | unless stored: the original length: uint | the bytes |
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { compressText, decompressText } from '../codecs/text-mixing.js';
import { checkStored, FrcError } from '../errors.js';
import type { Arena } from '../kernels/arena.js';
import type { Level } from '../types.js';

/** Permanent: files hold each one's place. */
const METHODS = ['stored', 'brotli', 'mixing'] as const;
const MAX_BYTES = 256 * 1024 * 1024;
/** Below this, trying a slow method takes no time worth saving. */
const SMALL_BYTES = 4 * 1024;
/** The mixing compressor takes about a second for a megabyte, so a large table gives it only shorter data. */
const MAX_MIXED_BYTES = 128 * 1024;
/** For any table, so that a few bytes cannot keep a reader busy for long. */
const MOST_MIXED_BYTES = 4 * 1024 * 1024;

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
  /** What separates the fields, if the data is lines of them. */
  delimiter?: number;
}

function pack(
  arena: Arena,
  data: Uint8Array,
  { level, thorough, delimiter }: Effort,
): [(typeof METHODS)[number], Uint8Array] {
  if (level === 'best' && data.length <= (thorough ? MOST_MIXED_BYTES : MAX_MIXED_BYTES)) {
    return ['mixing', arena.scoped((scratch) => compressText(scratch, scratch.copyIn(data), data.length, delimiter))];
  }
  const careful = level === 'best' || data.length <= SMALL_BYTES;
  return ['brotli', brotli(data, level === 'fast' ? 2 : thorough ? 10 : careful ? 7 : 5)];
}

/** `data` must not be a view of the arena's heap. */
export function squeeze(arena: Arena, data: Uint8Array, effort: Effort): Uint8Array {
  const [method, packed] = data.length < 24 ? ['stored' as const, data] : pack(arena, data, effort);
  if (packed.length + 3 >= data.length) return new ByteWriter().byte(METHODS.indexOf('stored')).raw(data).finish();
  return new ByteWriter().byte(METHODS.indexOf(method)).uint(data.length).raw(packed).finish();
}

function unbrotli(packed: Uint8Array, length: number): Uint8Array {
  let data: Uint8Array;
  try {
    data = brotliDecompressSync(packed, {
      maxOutputLength: length || 1,
      chunkSize: Math.min(Math.max(length, 64), 1 << 20),
    });
  } catch (cause) {
    throw new FrcError('corrupt', 'compressed data does not unpack', { cause });
  }
  checkStored(data.length === length, `compressed data unpacks to ${data.length} bytes, not ${length}`);
  return data;
}

export function unsqueeze(arena: Arena, squeezed: Uint8Array): Uint8Array {
  const source = new ByteReader(squeezed);
  const method = source.choice(METHODS);
  if (method === 'stored') return source.raw(source.remaining);
  const length = source.uint(method === 'mixing' ? MOST_MIXED_BYTES : MAX_BYTES);
  const packed = source.raw(source.remaining);
  if (method === 'brotli') return unbrotli(packed, length);
  return arena.scoped((scratch) => {
    const out = scratch.allocate(length);
    decompressText(scratch, scratch.copyIn(packed), packed.length, out, length);
    return scratch.heap.copyOut(out, length);
  });
}
