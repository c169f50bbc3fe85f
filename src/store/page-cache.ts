import { BOOKMARK, type Bookmarks } from '../encodings/reading.js';
import type { Address, Heap } from '../kernels/heap.js';
import { openPage, type Page } from '../page/page.js';
import { BLOCK_HEAD, BLOCK_OVERHEAD } from './block.js';
import type { BlockReader } from './block-reader.js';
import type { Origin, PageEntry } from './segment-blocks.js';

interface Cached {
  page: Page;
  address: Address;
  bytes: number;
  /** Null once the page has been asked for them. */
  bookmarks: Bookmarks | null | undefined;
}

/** Keeps the pages read last, checked and still compressed, where the kernels read them. */
export class PageCache {
  pagesRead = 0;
  private readonly heap: Heap;
  private readonly blocks: BlockReader;
  private readonly budget: number;
  private readonly cached = new Map<number, Cached>();
  /** One iterator serves every eviction: a new one would step over all the deleted entries again. */
  private readonly oldest = this.cached.entries();
  private bytes = 0;
  private latest: Cached | undefined;

  constructor(heap: Heap, blocks: BlockReader, budget: number) {
    this.heap = heap;
    this.blocks = blocks;
    this.budget = budget;
  }

  /** The page stays valid until the next call. */
  get(entry: PageEntry, origin: Origin, sectionCount: number): Page {
    this.latest = this.cached.get(entry.offset) ?? this.load(entry, origin, sectionCount);
    return this.latest.page;
  }

  /** For the page that `get` gave last. It gains them when it is asked again, unless they would outweigh it. */
  bookmarks(entry: PageEntry, sectionCount: number): Bookmarks | undefined {
    const cached = this.latest as Cached;
    const stride = BOOKMARK.bytes * sectionCount;
    const bytes = stride * Math.ceil(cached.page.rows / BOOKMARK.rows);
    if (cached.bookmarks === null && bytes <= 2 * entry.length && this.bytes + bytes <= this.budget) {
      cached.bookmarks = { address: this.heap.allocate(bytes), stride };
      this.heap.view(cached.bookmarks.address, bytes).fill(0);
      cached.bytes += bytes;
      this.bytes += bytes;
    }
    cached.bookmarks ??= null;
    return cached.bookmarks?.stride === stride && cached.page.rows === entry.rows ? cached.bookmarks : undefined;
  }

  private load(entry: PageEntry, origin: Origin, sectionCount: number): Cached {
    this.blocks.checkPlace(entry);
    const tableBytes = 4 * sectionCount + 4;
    const bytes = tableBytes + entry.length;
    while (this.bytes > 0 && this.bytes + bytes > this.budget) this.evict();
    const address = this.heap.allocate(bytes);
    try {
      this.blocks.readInto(this.heap.view(address + tableBytes, entry.length), entry.offset, 'page');
      const place = { segment: origin.number, firstRow: origin.firstRow + entry.firstRow, rows: entry.rows };
      const page = openPage(
        this.heap,
        address + tableBytes + BLOCK_HEAD,
        entry.length - BLOCK_OVERHEAD,
        place,
        sectionCount,
        address,
      );
      const cached: Cached = { page, address, bytes, bookmarks: undefined };
      this.cached.set(entry.offset, cached);
      this.bytes += bytes;
      this.pagesRead++;
      return cached;
    } catch (error) {
      this.heap.release(address);
      throw error;
    }
  }

  private evict(): void {
    const [offset, { address, bytes, bookmarks }] = this.oldest.next().value as [number, Cached];
    this.cached.delete(offset);
    this.heap.release(address);
    if (bookmarks) this.heap.release(bookmarks.address);
    this.bytes -= bytes;
  }
}
