import { LONG_DECIMAL } from '../../columns/evidence.js';
import type { Heap } from '../../kernels/heap.js';
import { spell } from '../../query/functions/casts.js';
import { exactToDouble } from '../../query/scalars.js';
import { decodeSpan } from '../../table/values.js';
import type { Row, Value } from '../../types.js';
import { type Batch, GAP, KIND, scalarAt, type Vector } from '../vectors/vector.js';
import type { ResultColumn } from './cells.js';

/** An exact number that a double could change is a bigint, or with decimal places a string. */
function valueAt(heap: Heap, vector: Vector, row: number, { typed, zoned }: ResultColumn): Value {
  if (vector.kind === KIND.text && heap.u8[vector.gaps + row] === GAP.none)
    return decodeSpan(heap, heap.u32[vector.values / 4 + 2 * row], heap.u32[vector.values / 4 + 2 * row + 1]);
  const value = scalarAt(heap, vector, row);
  if (typeof value !== 'bigint') return value;
  if (typed.type === 'boolean') return value === 1n;
  if (typed.type === 'exact' && typed.scale === 0) return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typed.type === 'exact' && value < LONG_DECIMAL && value > -LONG_DECIMAL) return exactToDouble(value, typed.scale);
  return spell(value, typed, 'T') + (zoned ? 'Z' : '');
}

export function asRows(heap: Heap, columns: readonly ResultColumn[], { rows, vectors }: Batch): Row[] {
  // Copied for each row, so that a column named `__proto__` is an ordinary key.
  const empty: Row = Object.fromEntries(columns.map(({ name }) => [name, null]));
  return Array.from({ length: rows }, (_, row) => {
    const values = { ...empty };
    for (const [at, column] of columns.entries()) values[column.name] = valueAt(heap, vectors[at], row, column);
    return values;
  });
}
