// Cuts typed rows into chunks about as large as those of the same table in CSV, however the input was batched.
import { type Field, isBinary, VARIABLE, valueField, valueWidth } from '../../arrow/field.js';
import { concatRows, type PlainRows, sliceRows, startOf } from '../../arrow/plain.js';
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import { lastAtMost } from '../../store/tree.js';
import { MAX_RECORD_BYTES } from '../csv/chunks.js';
import type { TypedInput } from './typed-input.js';

export interface PlainChunk extends PlainRows {
  /** What its text would take, at a guess. */
  textBytes: number;
}

export interface ChunkLimits {
  rows: number;
  bytes: number;
}

const TEXT_BYTES: Partial<Record<Field['kind'], number>> = { null: 0, date: 10, time: 8, timestamp: 19 };
const NUMBER_BYTES = 4;

/** The text of a column's first rows, with their delimiters. */
function measurer(column: Field, index: number): (batch: PlainRows, rows: number) => number {
  const field = valueField(column);
  const factor = isBinary(field) ? 2 : Number(valueWidth(field) === VARIABLE);
  const fixed = 1 + (factor > 0 ? 0 : (TEXT_BYTES[field.kind] ?? NUMBER_BYTES));
  return ({ columns }, rows) => rows * fixed + factor * startOf(columns[index], rows);
}

export async function* plainChunks(
  { schema, batches }: TypedInput,
  limits: ChunkLimits,
): AsyncGenerator<PlainChunk & { last: boolean }> {
  const measurers = schema.fields.map(measurer);
  const measure = (batch: PlainRows, rows: number): number => measurers.reduce((sum, own) => sum + own(batch, rows), 0);
  let [parts, heldRows, textBytes] = [[] as PlainRows[], 0, 0];
  for await (const batch of batches) {
    for (let from = 0; from < batch.rows; ) {
      const start = measure(batch, from);
      const most = Math.min(batch.rows - from, limits.rows - heldRows);
      const fitting = lastAtMost(most + 1, (rows) => measure(batch, from + rows) - start, limits.bytes - textBytes);
      if (fitting === 0 && heldRows > 0) {
        yield { ...concatRows(parts), textBytes, last: false };
        [parts, heldRows, textBytes] = [[], 0, 0];
        continue;
      }
      const part = sliceRows(batch, from, from + Math.max(fitting, 1));
      textBytes += measure(part, part.rows);
      if (textBytes > MAX_RECORD_BYTES) {
        const sizes = measurers.map((own) => own(part, 1));
        const { name } = schema.fields[sizes.indexOf(Math.max(...sizes))];
        throw new FrcError('limit', `a row takes more than 32 MiB, the most of it in column "${printable(name)}"`);
      }
      parts.push(part);
      heldRows += part.rows;
      from += part.rows;
    }
  }
  if (heldRows > 0) yield { ...concatRows(parts), textBytes, last: true };
}
