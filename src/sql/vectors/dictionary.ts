import type { Heap } from '../../kernels/heap.js';
import { KeyTable } from './key-table.js';
import { KIND, type Memory, type Vector } from './vector.js';

/**
 * Gives one code to each entry that a thread meets in any dimension table, so that the codes of different segments,
 * columns and files can be compared. The empty text is 0.
 */
export class Dictionary extends KeyTable {
  constructor(heap: Heap) {
    super(heap, [KIND.text]);
  }

  encode(memory: Memory, texts: Vector, rows: number): Vector {
    if (this.rows === 0) this.add(memory, { rows: 1, vectors: [memory.repeated(KIND.text, '', 1)] });
    const values = memory.allocate(8 * rows);
    memory.kernels.cellsOfIndexes(this.add(memory, { rows, vectors: [texts] }), rows, 0, values);
    return { kind: KIND.code, values, gaps: texts.gaps };
  }

  decode(memory: Memory, codes: Vector, rows: number): Vector {
    return memory.pick(this.vectors[0], memory.indexes(codes, rows, this.rows), rows);
  }
}
