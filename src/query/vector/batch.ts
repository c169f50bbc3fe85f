import { checkStored } from '../../errors.js';
import type { Speller } from '../../export/speller.js';
import type { Kernels } from '../../kernels/exports.js';
import type { Address, Heap } from '../../kernels/heap.js';
import type { RowValues } from '../evaluate.js';
import { parseScalar } from '../scalars.js';
import type { QueryColumn, QuerySource } from '../source.js';

/** The rows in view, and memory for what is worked out from them. */
export class Batch {
  readonly memory: Speller;
  readonly heap: Heap;
  readonly kernels: Kernels;
  readonly source: QuerySource;
  readonly rows: number;
  private readonly spelled = new Map<QueryColumn, Address>();

  constructor(memory: Speller, source: QuerySource, rows: number) {
    this.memory = memory;
    this.heap = memory.heap;
    this.kernels = memory.heap.kernels;
    this.source = source;
    this.rows = rows;
  }

  /** Room for this many bytes a row. */
  vector(width: 1 | 4 | 8): Address {
    return this.memory.allocate(width * this.rows);
  }

  filled(byte: number): Address {
    const bytes = this.vector(1);
    this.heap.u8.fill(byte, bytes, bytes + this.rows);
    return bytes;
  }

  copyOf(bytes: Address): Address {
    const copy = this.vector(1);
    this.heap.u8.copyWithin(copy, bytes, bytes + this.rows);
    return copy;
  }

  /** `data` must not be a view of the heap. */
  copyIn(data: ArrayBufferView): Address {
    const address = this.memory.allocate(data.byteLength);
    this.heap.u8.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
    return address;
  }

  /** The spans of a column's values, as `jsonl` spells them. */
  spans(column: QueryColumn): Address {
    const spans =
      this.spelled.get(column) ?? this.memory.spell(this.source.cells(column.index), this.rows, column.respelling);
    this.spelled.set(column, spans);
    return spans;
  }

  row(row: number): RowValues {
    return (expression) => {
      const span = this.spans(expression.column) / 4 + 2 * row;
      const { u8, u32 } = this.heap;
      if (u32[span] === 0) return null;
      const text = u8.toString('latin1', u32[span], u32[span] + u32[span + 1]);
      const value = expression.type === 'text' ? text : parseScalar(text, expression);
      checkStored(value !== undefined, `a cell of a ${expression.column.type} column holds something else`);
      return value;
    };
  }
}
