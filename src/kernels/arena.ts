import type { Kernels } from './exports.js';
import type { Address, Heap } from './heap.js';

/** Allocations in a heap that end together. */
export class Arena {
  readonly heap: Heap;
  readonly kernels: Kernels;
  /** The total handed out, for cache budgets. */
  bytes = 0;
  private readonly owned: Address[] = [];
  private heir: Arena | undefined;

  constructor(heap: Heap) {
    this.heap = heap;
    this.kernels = heap.kernels;
  }

  allocate(bytes: number): Address {
    if (this.heir) return this.heir.allocate(bytes);
    const address = this.heap.allocate(bytes);
    this.owned.push(address);
    this.bytes += bytes;
    return address;
  }

  zeroed(bytes: number): Address {
    const address = this.allocate(bytes);
    this.heap.u8.fill(0, address, address + bytes);
    return address;
  }

  /** `data` must not be a view of this heap, which the allocation may detach. */
  copyIn(data: ArrayBufferView): Address {
    const address = this.allocate(data.byteLength);
    this.heap.u8.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
    return address;
  }

  /** Runs `work` with an arena that is released when it returns. */
  scoped<T>(work: (scratch: Arena) => T): T {
    const scratch = new Arena(this.heap);
    try {
      return work(scratch);
    } finally {
      scratch.release();
    }
  }

  /** Takes over what `other` holds, and all that it allocates from now on. */
  adopt(other: Arena): void {
    if (this.heir) {
      this.heir.adopt(other);
      return;
    }
    other.heir = this;
    for (const address of other.owned) this.owned.push(address);
    this.bytes += other.bytes;
    other.owned.length = 0;
    other.bytes = 0;
  }

  release(): void {
    for (const address of this.owned) this.heap.release(address);
    this.owned.length = 0;
    this.bytes = 0;
  }
}
