import { lastAtMost } from '../store/tree.js';
import type { SpillFile } from './spill-file.js';
import type { Workspace } from './workspace.js';

/** Of the memory for sorting, which the sort itself still needs. */
const HELD_SHARE = 1 / 8;

/** Chunks of bytes to be read again: in memory while they are few, and then in a file. */
export class ByteStore {
  bytes = 0;
  protected readonly workspace: Workspace;
  private readonly parts: { start: number; length: number; held: Uint8Array | undefined }[] = [];
  private file: SpillFile | undefined;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  get count(): number {
    return this.parts.length;
  }

  /** The bytes must not change afterwards. */
  add(bytes: Uint8Array): void {
    this.parts.push({ start: this.bytes, length: bytes.length, held: bytes });
    this.bytes += bytes.length;
    if (this.bytes <= HELD_SHARE * this.workspace.budget) return;
    const unwritten = this.file ? this.parts.slice(-1) : this.parts;
    this.file ??= this.workspace.createFile();
    for (const part of unwritten) {
      if (part.held) this.file.append(part.held);
      part.held = undefined;
    }
  }

  *[Symbol.iterator](): Generator<Uint8Array> {
    for (let index = 0; index < this.count; index++) yield this.chunk(index);
  }

  /** The chunk that holds a byte. */
  chunkAt(offset: number): { bytes: Uint8Array; start: number } {
    const index = lastAtMost(this.count, (other) => this.parts[other].start, offset);
    return { bytes: this.chunk(index), start: this.parts[index].start };
  }

  private chunk(index: number): Uint8Array {
    const { start, length, held } = this.parts[index];
    const bytes = held ?? Buffer.allocUnsafe(length);
    if (held === undefined) this.file?.read(start, bytes);
    return bytes;
  }
}
