import type { Address, Heap } from '../../kernels/heap.js';
import type { Dictionary } from './dictionary.js';
import type { KeyTable } from './key-table.js';
import { type Batch, KIND, type Memory } from './vector.js';

const MAX_COMBINATIONS = 1 << 16;

/** Spares a table the hashing of keys that are all codes, while an array can have an item for each combination. */
export class CodeKeys {
  private readonly heap: Heap;
  private readonly table: KeyTable;
  private readonly dictionary: Dictionary;
  private ids: Address = 0;
  private radix = 0;

  constructor(heap: Heap, table: KeyTable, dictionary: Dictionary) {
    this.heap = heap;
    this.table = table;
    this.dictionary = dictionary;
  }

  /** As the table's `add`. */
  add(memory: Memory, keys: Batch): Address {
    const { heap, table } = this;
    const { rows, vectors } = keys;
    const radix = 2 ** Math.ceil(Math.log2(this.dictionary.rows + 1));
    const size = radix ** vectors.length;
    if (size > MAX_COMBINATIONS || vectors.some(({ kind }) => kind !== KIND.code)) return table.add(memory, keys);
    if (radix !== this.radix) {
      this.ids ||= heap.allocate(4 * MAX_COMBINATIONS);
      heap.kernels.fillBytes(this.ids, 4 * size, 0xff);
      this.radix = radix;
    }
    const [numbers, known] = [memory.filled(4 * rows, 0), memory.allocate(4 * rows)];
    for (const { values, gaps } of vectors) heap.kernels.addCodeDigits(values, gaps, rows, radix, numbers);
    if (heap.kernels.lookUpNumbers(numbers, rows, this.ids, known)) return known;
    const ids = table.add(memory, keys);
    const { i32 } = heap;
    for (let row = 0; row < rows; row++) i32[this.ids / 4 + i32[numbers / 4 + row]] = i32[ids / 4 + row];
    return ids;
  }

  /** The table has been emptied. */
  forget(): void {
    this.radix = 0;
  }
}
