import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { createGzip, gzipSync } from 'node:zlib';
import { openText } from '../ingest/input.js';

/** The block size of the 1998 paper's rival, a database that gzips its pages. */
export const BLOCK_BYTES = 64 * 1024;
const MAX_KEPT_BLOCKS = 128;

export interface GzipBaseline {
  wholeBytes: number;
  blockBytes: number;
  /** Gzipped blocks from all over the file, each full unless the file is smaller than one. */
  blocks: Uint8Array[];
  /** The SHA-256 of the text. */
  digest: string;
}

/** Gzips a table at zlib's default level, 6, both whole and block by block, in one pass. */
export async function gzipBaseline(path: string): Promise<GzipBaseline> {
  const input = await openText(path, 'a benchmark');
  const hash = createHash('sha256');
  let [wholeBytes, blockBytes, stride] = [0, 0, 1];
  let blocks: Uint8Array[] = [];

  async function* readBlocks(): AsyncGenerator<Uint8Array> {
    for (let index = 0; ; index++) {
      const buffer = new Uint8Array(BLOCK_BYTES);
      const text = buffer.subarray(0, await input.read(buffer));
      if (text.length === 0 && index > 0) return;
      hash.update(text);
      const packed = gzipSync(text);
      blockBytes += packed.length;
      if (index % stride === 0 && (text.length === BLOCK_BYTES || index === 0)) blocks.push(packed);
      if (blocks.length > MAX_KEPT_BLOCKS) {
        blocks = blocks.filter((_, at) => at % 2 === 0);
        stride *= 2;
      }
      yield text;
    }
  }

  await pipeline(readBlocks, createGzip(), async (packed: AsyncIterable<Uint8Array>) => {
    for await (const chunk of packed) wholeBytes += chunk.length;
  }).finally(input.close);
  return { wholeBytes, blockBytes, blocks, digest: hash.digest('hex') };
}
