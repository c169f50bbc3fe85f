import { Arena } from './arena.js';
import { type Address, type Heap, SLACK } from './heap.js';

const CHUNK_BYTES = 256 * 1024;

/** Short-lived memory that costs an addition to allocate, and is all given back at once. */
export class Scratch {
  private readonly overflow: Arena;
  private readonly start: Address;
  private next: Address;
  private end: Address;

  constructor(heap: Heap) {
    this.overflow = new Arena(heap);
    this.start = heap.allocate(CHUNK_BYTES);
    this.next = this.start;
    this.end = this.start + CHUNK_BYTES;
  }

  allocate(bytes: number): Address {
    if (!(bytes >= 0 && bytes < CHUNK_BYTES / 4)) return this.overflow.allocate(bytes);
    const size = (bytes + SLACK + 15) & ~15;
    if (this.next + size > this.end) {
      this.next = this.overflow.allocate(CHUNK_BYTES);
      this.end = this.next + CHUNK_BYTES;
    }
    this.next += size;
    return this.next - size;
  }

  reset(): void {
    if (this.overflow.bytes > 0) this.overflow.release();
    this.next = this.start;
    this.end = this.start + CHUNK_BYTES;
  }
}
