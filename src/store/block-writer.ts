// Lays a new file's blocks from front to back, with the redundancy that `repair` draws on.
import { type AppendBlock, BLOCK_KINDS, BLOCK_OVERHEAD, type BlockPlace, sealBlocks } from './block.js';
import { fileHead, HEAD_BYTES } from './envelope.js';
import { ParityWriter } from './parity.js';

/** Copies take at most one byte for `share` of the file, and `most` in all. */
const COPIES = { share: 1024, most: 1024 * 1024 };

export class BlockWriter {
  bytes = 0;
  private readonly write: (bytes: Uint8Array) => Promise<void>;
  private readonly unwritten: Uint8Array[] = [];
  private readonly parity = new ParityWriter((bytes) => this.put(bytes), HEAD_BYTES);
  /** The description and the first pieces, which any later segment may need. */
  private readonly shared: Uint8Array[] = [];
  private sharedBytes = 0;

  constructor(write: (bytes: Uint8Array) => Promise<void>) {
    this.write = write;
    this.put(fileHead());
  }

  readonly block: AppendBlock = (kind, payload) => this.append(sealBlocks([[kind, payload]]));

  /** Takes whole blocks, with any pieces first. */
  append(blocks: Uint8Array): BlockPlace {
    const view = Buffer.from(blocks.buffer, blocks.byteOffset, blocks.length);
    for (let at = 0, length = 0; view[at] === BLOCK_KINDS.piece || view[at] === BLOCK_KINDS.description; at += length) {
      length = view.readUInt32LE(at + 1) + BLOCK_OVERHEAD;
      if (this.sharedBytes + length > COPIES.most) continue;
      this.shared.push(new Uint8Array(view.subarray(at, at + length)));
      this.sharedBytes += length;
    }
    return this.parity.add(blocks);
  }

  /** A second copy, far from the first, outlives damage that is too wide for the parity. */
  repeatShared(): void {
    let room = this.bytes / COPIES.share;
    for (const block of this.shared.splice(0)) {
      if (block.length > room) continue;
      room -= block.length;
      this.parity.add(block);
    }
  }

  async finish(root: Uint8Array): Promise<void> {
    this.parity.addRoot(root);
    await this.flush();
  }

  async flush(): Promise<void> {
    for (const bytes of this.unwritten.splice(0)) await this.write(bytes);
  }

  private put(bytes: Uint8Array): BlockPlace {
    this.unwritten.push(bytes);
    this.bytes += bytes.length;
    return { offset: this.bytes - bytes.length, length: bytes.length };
  }
}
