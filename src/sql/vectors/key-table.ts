import type { Address } from '../../kernels/heap.js';
import { RowStore } from './row-store.js';
import type { Batch, Memory } from './vector.js';

const SLOT_BYTES = 8;

/** Distinct rows, numbered in the order that they came. Nulls equal each other. */
export class KeyTable extends RowStore {
  private slots: Address = 0;
  private slotCount = 0;

  override get bytes(): number {
    return super.bytes + SLOT_BYTES * this.slotCount;
  }

  /** Makes room for this many more keys. */
  expect(keys: number): void {
    this.reserve(keys);
    this.widen(this.rows + keys);
  }

  /** Each row's number, as i32. */
  add(memory: Memory, keys: Batch): Address {
    this.expect(keys.rows);
    return this.number(memory, keys, this.rows);
  }

  /** The same, with -1 for a row that is not there. */
  find(memory: Memory, keys: Batch): Address {
    this.widen(1);
    return this.number(memory, keys, -1);
  }

  override release(): void {
    super.release();
    if (this.slots !== 0) this.heap.release(this.slots);
    [this.slots, this.slotCount] = [0, 0];
  }

  private number(memory: Memory, keys: Batch, count: number): Address {
    const { heap, vectors, slots, slotCount } = this;
    const { rows } = keys;
    const [hashes, ids, columns] = [
      memory.hashes(keys),
      memory.allocate(4 * rows),
      memory.allocate(20 * vectors.length),
    ];
    for (const [at, { kind, values, gaps }] of keys.vectors.entries())
      heap.u32.set([kind, values, gaps, vectors[at].values, vectors[at].gaps], columns / 4 + 5 * at);
    this.adopt(
      heap.kernels.numberKeys(columns, vectors.length, hashes, rows, slots, slotCount - 1, count, ids) - count,
    );
    return ids;
  }

  /** A third of the slots stay free. */
  private widen(keys: number): void {
    if (1.5 * keys < this.slotCount) return;
    const { heap } = this;
    const count = 2 ** Math.ceil(Math.log2(1.5 * keys + 1));
    const slots = heap.allocate(SLOT_BYTES * count);
    heap.u8.fill(0, slots, slots + SLOT_BYTES * count);
    heap.kernels.moveSlots(this.slots, this.slotCount, slots, count - 1);
    if (this.slots !== 0) heap.release(this.slots);
    [this.slots, this.slotCount] = [slots, count];
  }
}
