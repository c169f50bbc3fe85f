import type { Address } from '../../kernels/heap.js';
import { RowStore } from '../vectors/row-store.js';
import { GAP, type Kind, type Memory, type Vector } from '../vectors/vector.js';
import type { Context } from './context.js';

/** Works out an expression of one coded column once for each entry of the dictionary that the rows use. */
export class EntryResults {
  private readonly context: Context;
  private readonly results: RowStore;
  private known: Address = 0;
  private capacity = 0;

  constructor(context: Context, kind: Kind) {
    this.context = context;
    this.results = new RowStore(context.heap, [kind]);
  }

  /** `calculate` gets the texts of new entries. A row that it leaves unsure stays so. */
  of(memory: Memory, codes: Vector, rows: number, calculate: (texts: Vector, count: number) => Vector): Vector {
    const { results } = this;
    const { dictionary } = this.context.session;
    this.widen(dictionary.rows + 1);
    const [firstRows, ids] = [memory.allocate(4 * rows), memory.allocate(4 * rows)];
    const count = memory.kernels.numberCodes(codes.values, codes.gaps, rows, this.known, results.rows, firstRows, ids);
    if (count > 0) {
      const texts = dictionary.decode(memory, memory.pick(codes, firstRows, count), count);
      const added = memory.copyVector(calculate(texts, count), count);
      // A store would take the value of an unsure row for the span of a wide number.
      memory.eachWith(GAP.wide, added.gaps, count, (row) => memory.setSpan(added.values, row, ''));
      results.append({ rows: count, vectors: [added] });
    }
    return memory.pick(results.vectors[0], ids, rows);
  }

  private widen(size: number): void {
    if (size <= this.capacity) return;
    const { heap } = this.context;
    const known = heap.allocate(8 * size);
    heap.u8.fill(0, known, known + 8 * size).copyWithin(known, this.known, this.known + 4 * this.capacity);
    if (this.known !== 0) heap.release(this.known);
    [this.known, this.capacity] = [known, 2 * size];
  }
}
