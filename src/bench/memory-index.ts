// A place to build an index without a file, and to count the pages that it reads.
import type { IndexedTable, IndexSettings, WritingContext } from '../indexes/kind.js';
import type { Workspace } from '../order/workspace.js';
import { type BlockPlace, blockLength } from '../store/block.js';

export class MemoryIndex {
  readonly context: WritingContext;
  /** As in a file, with each block's head and checksum. */
  bytes = 0;
  private readonly payloads = new Map<number, Buffer>();
  private readonly touched = new Set<number>();

  constructor(table: IndexedTable, settings: IndexSettings, workspace: Workspace) {
    const read = <T>({ offset }: BlockPlace, parse: (payload: Buffer) => T): T => {
      this.touched.add(offset);
      return parse(this.payloads.get(offset) as Buffer);
    };
    const write = (payload: Uint8Array): BlockPlace => {
      const place = { offset: this.bytes, length: blockLength(payload) };
      this.payloads.set(place.offset, Buffer.from(payload));
      this.bytes += place.length;
      return place;
    };
    this.context = { table, settings, workspace, write, blocks: { read } };
  }

  get pages(): number {
    return this.payloads.size;
  }

  /** Counts each page once, as if the cache were empty at the start. */
  counting<T>(work: () => T): { result: T; pagesRead: number } {
    this.touched.clear();
    return { result: work(), pagesRead: this.touched.size };
  }
}
