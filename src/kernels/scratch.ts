import { type Address, type Heap, SLACK } from './heap.js';

const CHUNK_BYTES = 1024 * 1024;

function roundUp(bytes: number): number {
  return (bytes + SLACK + 15) & ~15;
}

/** Short-lived memory that costs an addition to allocate, and is all given back at once. */
export class Scratch {
  private readonly owner: Heap;
  private readonly start: Address;
  private readonly overflow: Address[] = [];
  private latest: Address = 0;
  private next: Address;
  private end: Address;

  constructor(heap: Heap) {
    this.owner = heap;
    this.start = heap.allocate(CHUNK_BYTES);
    this.next = this.start;
    this.end = this.start + CHUNK_BYTES;
  }

  allocate(bytes: number): Address {
    if (!(bytes + 2 * SLACK <= this.end - this.next)) {
      const size = Math.max(bytes + 2 * SLACK, CHUNK_BYTES);
      this.next = this.owner.allocate(size);
      this.end = this.next + size;
      this.overflow.push(this.next);
    }
    this.latest = this.next;
    this.next += roundUp(bytes);
    return this.latest;
  }

  /** Gives back what lies past `end`, if `address` is the latest allocation. */
  shrink(address: Address, end: Address): void {
    if (address === this.latest) this.next = address + roundUp(end - address);
  }

  reset(): void {
    while (this.overflow.length > 0) this.owner.release(this.overflow.pop() as Address);
    this.next = this.start;
    this.end = this.start + CHUNK_BYTES;
  }
}
