// From a table's values to the parts that its indexes hold.
import { checkStored, FrcError } from '../errors.js';
import { printable } from '../printable.js';
import { columnExpression, type Key } from '../query/expression.js';
import { divideEdge, keyOf } from '../query/keys.js';
import { TICK_SCALE, tenTo } from '../query/scalars.js';
import type { QueryColumn } from '../query/source.js';
import type { Batch } from '../query/vector/batch.js';
import { columnNumbers, OPERATORS } from '../query/vector/column-numbers.js';
import { GAP } from '../query/vector/verdict.js';
import { fitsPart, type Part, type PartVector, partOf, valueOfPart, vectorOf } from './key-part.js';
import type { KeyColumn } from './kind.js';

const MAX_INTEGER_PART = 12;

export function keyColumnOf(column: QueryColumn): KeyColumn {
  return { name: column.name, type: columnExpression(column).type as KeyColumn['type'], scale: column.scale };
}

/** Conditions count time in nanoseconds, and parts in the column's own steps. */
function unitOf({ type, scale }: QueryColumn): bigint {
  return type === 'time' || type === 'timestamp' ? tenTo(Math.max(TICK_SCALE - scale, 0)) : 1n;
}

/** The least part whose value reaches an edge of a condition. */
export function partOfEdge(column: QueryColumn, edge: Key): Part {
  return partOf(typeof edge === 'string' ? edge : divideEdge(edge, unitOf(column)));
}

/** The value of a part that is no null, as a condition counts it. */
export function keyOfPart(column: QueryColumn, part: Part): Key {
  const value = valueOfPart(part);
  checkStored(value !== null && (typeof value === 'string') === (column.type === 'text'), 'a key has the wrong type');
  return typeof value === 'string' ? value : value * unitOf(column);
}

function textParts(batch: Batch, column: QueryColumn): PartVector {
  const { heap, kernels, rows } = batch;
  const [values, spans] = [batch.spans(column), batch.vector(8)];
  heap.u8.copyWithin(spans, values, values + 8 * rows);
  const out = batch.memory.allocate(2 * kernels.totalLength(spans, rows) + 8 * rows);
  kernels.writeKeyParts(spans, rows, false, out);
  const offsets = new Uint32Array(rows + 1);
  for (let row = 0; row < rows; row++) offsets[row + 1] = offsets[row] + heap.u32[spans / 4 + 2 * row + 1];
  return { bytes: Buffer.from(heap.view(out, offsets[rows])), offsets };
}

/** Undefined unless every value is stored as a number, and fits 64 bits. */
function storedParts(batch: Batch, column: QueryColumn): PartVector | undefined {
  const { heap, kernels, rows } = batch;
  const stored = columnNumbers(batch, columnExpression(column));
  const [factor, gaps] = [stored.step / unitOf(column), batch.copyOf(stored.gaps)];
  if (stored.step % unitOf(column) !== 0n || factor !== BigInt.asIntN(64, factor)) return undefined;
  const values = column.type === 'float' || factor > 1n ? batch.vector(8) : stored.values;
  if (column.type === 'float') kernels.keysOfDoubles(stored.values, rows, values);
  else if (factor > 1n) {
    heap.i64.fill(factor, values / 8, values / 8 + rows);
    kernels.calculateIntegers(OPERATORS['*'], stored.values, values, rows, values, gaps);
  }
  if (heap.view(gaps, rows).includes(GAP.unsure)) return undefined;
  const [out, ends] = [batch.memory.allocate(MAX_INTEGER_PART * rows), batch.memory.allocate(4 * rows + 4)];
  kernels.writeIntegerParts(values, gaps, rows, out, ends);
  const offsets = heap.u32.slice(ends / 4, ends / 4 + rows + 1);
  return { bytes: Buffer.from(heap.view(out, offsets[rows])), offsets };
}

function spelledParts(batch: Batch, column: QueryColumn): PartVector {
  const expression = columnExpression(column);
  return vectorOf(
    Array.from({ length: batch.rows }, (_, row) => {
      const value = batch.row(row)(expression);
      if (typeof value === 'bigint' && !fitsPart(value))
        throw new FrcError('limit', `"${printable(column.name)}" holds a number too long for a key: over 250 digits`);
      return value === null ? partOf(null) : partOfEdge(column, keyOf(value));
    }),
  );
}

/** The parts of the rows in view. */
export function columnParts(batch: Batch, column: QueryColumn): PartVector {
  if (column.type === 'text') return textParts(batch, column);
  return storedParts(batch, column) ?? spelledParts(batch, column);
}
