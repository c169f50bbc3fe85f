import type { BlockPlace } from '../store/block.js';
import type { BlockReader } from '../store/block-reader.js';
import { inPart } from '../store/failure.js';
import type { IndexBlocks } from './kind.js';

const BUDGET_BYTES = 32 * 1024 * 1024;

/** Keeps the index blocks read last, checked and still compressed. */
export class BlockCache implements IndexBlocks {
  blocksRead = 0;
  private readonly blocks: BlockReader;
  private readonly cached = new Map<number, { payload: Buffer; length: number }>();
  private bytes = 0;

  constructor(blocks: BlockReader) {
    this.blocks = blocks;
  }

  read<T>(place: BlockPlace, parse: (payload: Buffer) => T): T {
    const known = this.cached.get(place.offset);
    const payload = known?.length === place.length ? known.payload : this.load(place);
    try {
      return parse(payload);
    } catch (error) {
      throw inPart(error, `the index block at byte ${place.offset}`);
    }
  }

  private load(place: BlockPlace): Buffer {
    const payload = this.blocks.read(place, 'index', (bytes) => bytes);
    if (this.bytes > BUDGET_BYTES) {
      this.cached.clear();
      this.bytes = 0;
    }
    this.cached.set(place.offset, { payload, length: place.length });
    this.bytes += place.length;
    this.blocksRead++;
    return payload;
  }
}
