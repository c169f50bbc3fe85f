import type { Address, Heap } from '../kernels/heap.js';
import type { Value } from '../types.js';

interface ArrayKind<Items> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Items;
  BYTES_PER_ELEMENT: number;
}

/** Gives one column of a scan its arrays: new ones for each batch or, with `reuse`, those of the batch before. */
export class BatchArrays {
  private readonly heap: Heap;
  private readonly reuse: boolean;
  private readonly kept = { values: new Uint8Array(), nulls: new Uint8Array() };
  private keptList: Value[] = [];

  constructor(heap: Heap, reuse: boolean) {
    this.heap = heap;
    this.reuse = reuse;
  }

  copyOf<Items>(kind: ArrayKind<Items>, address: Address, rows: number): Items {
    const length = rows * kind.BYTES_PER_ELEMENT;
    const bytes = this.room('values', length);
    bytes.set(new Uint8Array(this.heap.u8.buffer, address, length));
    return new kind(bytes.buffer, 0, rows);
  }

  /** All 0. */
  nulls(rows: number): Uint8Array {
    return new Uint8Array(this.room('nulls', rows).buffer, 0, rows).fill(0);
  }

  /** Every item must be set. */
  list(rows: number): Value[] {
    if (!this.reuse || this.keptList.length < rows / 2) this.keptList = new Array(rows);
    this.keptList.length = rows;
    return this.keptList;
  }

  private room(use: 'values' | 'nulls', length: number): Uint8Array<ArrayBuffer> {
    // This kind of buffer is not zeroed first.
    if (!this.reuse || this.kept[use].length < length)
      this.kept[use] = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
    return this.kept[use];
  }
}
