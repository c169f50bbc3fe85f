// fzstd decodes the blocks. It neither checks a frame's checksum nor bounds its memory, so frames are walked here.
import { Decompress } from 'fzstd';
import { FrcError } from '../errors.js';
import { Heap } from '../kernels/heap.js';
import { printable } from '../printable.js';
import { type ByteFeed, unpackedFeed } from './byte-feed.js';
import { MAX_WINDOW_BYTES, RUN_BLOCK, readZstdFields, ZSTD_MAGIC, zstdFieldsLength } from './expansion.js';

const SKIPPABLE = 0x184d2a5;
const MAX_BLOCK_BYTES = 128 * 1024;

class Checksum {
  private readonly heap = new Heap();
  private readonly state = this.heap.allocate(32);
  private readonly buffer = this.heap.allocate(MAX_BLOCK_BYTES + 32);
  private held = 0;
  length = 0;

  reset(): void {
    this.heap.kernels.startXxHash(this.state);
    this.held = this.length = 0;
  }

  add(block: Uint8Array): void {
    const { u8, kernels } = this.heap;
    const end = this.buffer + this.held + block.length;
    u8.set(block, this.buffer + this.held);
    const rest = kernels.feedXxHash(this.state, this.buffer, end);
    u8.copyWithin(this.buffer, rest, end);
    this.held = end - rest;
    this.length += block.length;
  }

  finish(): number {
    return this.heap.kernels.finishXxHash(this.state, this.buffer, this.buffer + this.held, this.length);
  }
}

class FrameReader {
  private readonly source: ByteFeed;
  private readonly name: string;
  private readonly checksum = new Checksum();

  constructor(source: ByteFeed, name: string) {
    this.source = source;
    this.name = name;
  }

  async *frames(): AsyncGenerator<Uint8Array> {
    for (;;) {
      const magic = Buffer.alloc(4);
      if ((await this.source.read(magic)) === 0) return;
      if (magic.readUInt32LE() === ZSTD_MAGIC) yield* this.frame(magic);
      else if (magic.readUInt32LE() >>> 4 !== SKIPPABLE) throw this.damaged('other bytes follow its end');
      else {
        const length = (await this.take(4)).readUInt32LE();
        for (let left = length; left > 0; left -= MAX_BLOCK_BYTES) await this.take(Math.min(left, MAX_BLOCK_BYTES));
      }
    }
  }

  private async *frame(magic: Buffer): AsyncGenerator<Uint8Array> {
    const { header, contentBytes, checked } = await this.header();
    const blocks: Uint8Array[] = [];
    const decoder = new Decompress((block) => blocks.push(block));
    this.checksum.reset();
    for (let last = false, before = [magic, header]; !last; before = []) {
      const head = await this.take(3);
      const [type, length] = [(head[0] >> 1) & 3, head.readUIntLE(0, 3) >> 3];
      if (length > MAX_BLOCK_BYTES) throw this.damaged('a block is too long');
      last = (head[0] & 1) === 1;
      const body = await this.take(type === RUN_BLOCK ? 1 : length);
      const sum = last && checked ? await this.take(4) : Buffer.alloc(0);
      try {
        decoder.push(Buffer.concat([...before, head, body, sum]), last);
        for (const block of blocks) this.checksum.add(block);
      } catch (error) {
        throw this.damaged((error as Error).message);
      }
      if (sum.length > 0 && sum.readInt32LE() !== this.checksum.finish()) throw this.damaged('its checksum differs');
      yield* blocks.splice(0);
    }
    if ((contentBytes ?? this.checksum.length) !== this.checksum.length) throw this.damaged('its length differs');
  }

  private async header(): Promise<{ header: Buffer; contentBytes: number | undefined; checked: boolean }> {
    const [flags] = await this.take(1);
    const fields = await this.take(zstdFieldsLength(flags));
    const { contentBytes, window, hasDictionary } = readZstdFields(flags, fields);
    if (hasDictionary)
      throw new FrcError('unsupported', `${this.name}: the zstd data needs a dictionary; unpack it with zstd -d -D`);
    if (window > MAX_WINDOW_BYTES)
      throw new FrcError('limit', `${this.name}: the zstd window is over 128 MiB; unpack it with zstd -d --long=31`);
    return { header: Buffer.concat([Buffer.of(flags), fields]), contentBytes, checked: (flags & 4) !== 0 };
  }

  private async take(count: number): Promise<Buffer> {
    const bytes = Buffer.alloc(count);
    if ((await this.source.read(bytes)) < count)
      throw new FrcError('truncated', `${this.name}: the zstd data ends early; fetch it again`);
    return bytes;
  }

  private damaged(cause: string): FrcError {
    return new FrcError('corrupt', `${this.name}: the zstd data is damaged (${cause}); fetch it again`);
  }
}

/** Unpacks every frame of a zstd stream. */
export function unzstdFeed(source: ByteFeed, name: string): ByteFeed {
  return unpackedFeed(source, new FrameReader(source, printable(name)).frames());
}
