// Checks a file from front to back, which also reaches the blocks that later commits have replaced.
import { checkStored } from '../errors.js';
import { BLOCK_HEAD, BLOCK_OVERHEAD, kindOfByte } from '../store/block.js';
import type { BlockReader } from '../store/block-reader.js';
import { findRoot, HEAD_BYTES, readCommit, TAIL_BYTES } from '../store/envelope.js';
import { inPart } from '../store/failure.js';
import { readRange } from '../store/source.js';

export function checkSlots({ source }: BlockReader): void {
  // A writer may be filling one at this moment.
  const sound = (): boolean => !readCommit(source).slots.includes(undefined);
  checkStored(sound() || sound(), 'a commit slot in the first 40 bytes fails its checksum; the next change mends it');
}

/** Yields now and then. It stops at the first damage, since the next block cannot be found. */
export function* checkEveryBlock(blocks: BlockReader): Generator<void> {
  const { source, end } = blocks;
  for (let offset = HEAD_BYTES, count = 1; offset < end; count++) {
    checkStored(offset + BLOCK_OVERHEAD <= end, `no block begins at byte ${offset}`);
    const head = readRange(source, offset, BLOCK_HEAD);
    const [kind, length] = [kindOfByte(head[0]), head.readUInt32LE(1) + BLOCK_OVERHEAD];
    checkStored(kind !== undefined, `no block begins at byte ${offset}`);
    blocks.read({ offset, length }, kind, () => {});
    offset += length;
    if (kind === 'root') {
      offset += TAIL_BYTES;
      try {
        checkStored(offset <= end && findRoot(source, offset).length === length, 'it does not match its root');
      } catch (error) {
        throw inPart(error, `the tail at byte ${offset - TAIL_BYTES}`);
      }
    }
    if (count % 256 === 0) yield;
  }
}
