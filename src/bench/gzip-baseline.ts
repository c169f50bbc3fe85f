import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { createGzip, gunzipSync, gzipSync } from 'node:zlib';
import { openText } from '../ingest/input.js';
import { secondsPerCall } from './timer.js';

/** The block size of the 1998 paper's rival, a database that gzips its pages. */
export const BLOCK_BYTES = 64 * 1024;
const MAX_KEPT_BLOCKS = 128;

export interface GzipBaseline {
  wholeBytes: number;
  blockBytes: number;
  /** The SHA-256 of the text. */
  digest: string;
}

/** An empty file has one empty block. */
async function* readBlocks(path: string): AsyncGenerator<Uint8Array> {
  const input = await openText(path, 'a benchmark');
  try {
    for (let first = true; ; first = false) {
      const buffer = new Uint8Array(BLOCK_BYTES);
      const text = buffer.subarray(0, await input.read(buffer));
      if (text.length === 0 && !first) return;
      yield text;
    }
  } finally {
    await input.close();
  }
}

/** Gzips a table at zlib's default level, 6, both whole and block by block, in one pass. */
export async function gzipBaseline(path: string): Promise<GzipBaseline> {
  const hash = createHash('sha256');
  let [wholeBytes, blockBytes] = [0, 0];

  async function* measuredBlocks(): AsyncGenerator<Uint8Array> {
    for await (const text of readBlocks(path)) {
      hash.update(text);
      blockBytes += gzipSync(text).length;
      yield text;
    }
  }

  await pipeline(measuredBlocks, createGzip(), async (packed: AsyncIterable<Uint8Array>) => {
    for await (const chunk of packed) wholeBytes += chunk.length;
  });
  return { wholeBytes, blockBytes, digest: hash.digest('hex') };
}

/** Gzipped blocks from all over the file, each full unless the file is smaller than one. */
export async function sampleBlocks(path: string): Promise<Uint8Array[]> {
  let [index, stride] = [0, 1];
  let kept: Uint8Array[] = [];
  for await (const text of readBlocks(path)) {
    if (index % stride === 0 && (text.length === BLOCK_BYTES || index === 0)) kept.push(text);
    if (kept.length > MAX_KEPT_BLOCKS) {
      kept = kept.filter((_, at) => at % 2 === 0);
      stride *= 2;
    }
    index++;
  }
  return kept.map((text) => gzipSync(text));
}

export function secondsPerBlock(blocks: readonly Uint8Array[]): Promise<number> {
  // One output buffer for the block is zlib's quickest way.
  return secondsPerCall((call) => gunzipSync(blocks[call % blocks.length], { chunkSize: BLOCK_BYTES + 64 }));
}
