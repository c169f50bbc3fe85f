import { checkStored } from '../errors.js';
import { BLOCK_HEAD, BLOCK_OVERHEAD, type BlockKind, type BlockPlace, checkBlock, MAX_BLOCK_BYTES } from './block.js';
import { HEAD_BYTES } from './envelope.js';
import { inPart } from './failure.js';
import type { ByteSource } from './source.js';

/** Reads blocks and checks them. */
export class BlockReader {
  readonly source: ByteSource;
  /** Where the commit that is being read ends. */
  end: number;
  bytesRead = 0;

  constructor(source: ByteSource, end: number) {
    this.source = source;
    this.end = end;
  }

  /** Call it before allocating for a block. */
  checkPlace({ offset, length }: BlockPlace): void {
    const inside = offset >= HEAD_BYTES && offset + length <= this.end;
    checkStored(inside && length >= BLOCK_OVERHEAD && length <= MAX_BLOCK_BYTES, 'it lies outside the file');
  }

  readInto(block: Buffer, offset: number, kind: BlockKind): void {
    this.source.read(offset, block);
    this.bytesRead += block.length;
    checkBlock(block, kind);
  }

  /** Hands the payload to `parse`. A failure in either names the block. */
  read<T>(place: BlockPlace, kind: BlockKind, parse: (payload: Buffer) => T): T {
    try {
      this.checkPlace(place);
      const block = Buffer.allocUnsafe(place.length);
      this.readInto(block, place.offset, kind);
      return parse(block.subarray(BLOCK_HEAD, -4));
    } catch (error) {
      throw inPart(error, `the ${kind} block at byte ${place.offset}`);
    }
  }
}
