import type { ByteFeed } from './byte-feed.js';
import { gunzipFeed } from './gunzip.js';

export type Compression = 'gzip' | 'zstd';

/** The end of a compressed file's name. */
export const COMPRESSED_SUFFIX = /\.(gz|zst|zstd)$/i;

export function compressionOf(head: Uint8Array): Compression | undefined {
  const start = Buffer.from(head.subarray(0, 4)).toString('hex');
  if (start.startsWith('1f8b08')) return 'gzip';
  // pzstd starts with a skippable frame.
  return /^(28b52ffd|5.2a4d18)$/.test(start) ? 'zstd' : undefined;
}

export async function unpack(source: ByteFeed, compression: Compression, name: string): Promise<ByteFeed> {
  return compression === 'gzip' ? gunzipFeed(source, name) : (await import('./unzstd.js')).unzstdFeed(source, name);
}
