// Arrow and Parquet start with their types, and only the values show which are wide enough. So the rows wait in a spool.
import { DATE_UNIT, type Field, FLOAT_UNIT, makeField, TIME_UNIT, valueWidth } from '../../arrow/field.js';
import { type Plain, type PlainRows, regroup } from '../../arrow/plain.js';
import { AS_WRITTEN } from '../../columns/form-set.js';
import { PlainReader } from '../../export/arrow/plain-of-cells.js';
import { asUtf8 } from '../../export/arrow/text-types.js';
import type { TypedOutput } from '../../export/arrow/typed-output.js';
import { tenTo } from '../../query/scalars.js';
import type { TypedFormat } from '../../types.js';
import type { Context } from '../run/context.js';
import { Spool } from '../run/spool.js';
import { type Batches, GAP, kindOf, type Memory, scalarAt, type Vector } from '../vectors/vector.js';
import { CellMaker, type ResultColumn } from './cells.js';
import { AS_VALUES } from './text.js';

const BATCH = { rows: 65_536, bytes: 16 * 1024 * 1024 };
const MAX_DIGITS = 38;
const MICROSECOND = 1000n;

/** What a column's values have shown. */
interface Survey {
  /** The greatest size of those that pass 64 bits, or 0. */
  widest: bigint;
  hasNanoseconds: boolean;
}

const isClock = ({ type }: ResultColumn): boolean => type === 'time' || type === 'timestamp';

function survey(memory: Memory, column: ResultColumn, vector: Vector, rows: number, found: Survey): void {
  const { heap } = memory;
  const look = (row: number): void => {
    const value = scalarAt(heap, vector, row) as bigint;
    const size = value < 0n ? -value : value;
    if (heap.u8[vector.gaps + row] === GAP.wide && size > found.widest) found.widest = size;
    found.hasNanoseconds ||= value % MICROSECOND !== 0n;
  };
  memory.eachWith(GAP.wide, vector.gaps, rows, look);
  if (isClock(column) && !found.hasNanoseconds) memory.eachWith(GAP.none, vector.gaps, rows, look);
}

/** What no type of Arrow holds exactly is a string. */
function fieldOf({ type, typed: { scale }, zoned }: ResultColumn, { widest, hasNanoseconds }: Survey): Field {
  const unit = hasNanoseconds ? TIME_UNIT.nanosecond : TIME_UNIT.microsecond;
  if (type === 'boolean') return makeField('bool');
  if (type === 'float') return makeField('float', { unit: FLOAT_UNIT.double });
  if (type === 'date') return makeField('date', { unit: DATE_UNIT.day });
  if (type === 'time') return makeField('time', { bits: 64, unit });
  if (type === 'timestamp' && !(hasNanoseconds && widest > 0n))
    return makeField('timestamp', { unit, zone: zoned ? 'UTC' : '' });
  if (type === 'text' || type === 'timestamp' || scale > MAX_DIGITS || widest >= tenTo(MAX_DIGITS))
    return makeField('utf8');
  return scale === 0 && widest === 0n
    ? makeField('int', { bits: 64, signed: 1 })
    : makeField('decimal', { bits: 128, precision: MAX_DIGITS, scale });
}

/** Doubles keep their bits, and ticks are only divided. */
function eightBytes({ heap }: Memory, vector: Vector, rows: number, divisor: bigint): Plain {
  const [valid, values] = [new Uint8Array(rows), new BigInt64Array(rows)];
  for (let row = 0; row < rows; row++) {
    const gap = heap.u8[vector.gaps + row];
    valid[row] = Number(gap !== GAP.null);
    if (gap !== GAP.null)
      values[row] =
        (gap === GAP.wide ? (scalarAt(heap, vector, row) as bigint) : heap.i64[vector.values / 8 + row]) / divisor;
  }
  return { width: 8, valid, bytes: new Uint8Array(values.buffer), offsets: new Int32Array() };
}

async function* plainRows(
  context: Context,
  columns: readonly ResultColumn[],
  fields: readonly Field[],
  spool: Spool,
): AsyncGenerator<PlainRows> {
  const [memory, speller] = [context.memory(), context.memory()];
  const readers = columns.map((column, at): ((vector: Vector, rows: number) => Plain) => {
    const field = fields[at];
    const divisor = isClock(column) && field.unit === TIME_UNIT.microsecond ? MICROSECOND : 1n;
    if ((isClock(column) || column.type === 'float') && valueWidth(field) === 8)
      return (vector, rows) => eightBytes(memory, vector, rows, divisor);
    const [maker, reader] = [new CellMaker(memory, column, AS_VALUES), new PlainReader(speller, field, AS_WRITTEN)];
    return (vector, rows) => {
      const plain = reader.read(maker.cells(vector, rows), rows);
      return field.kind === 'utf8' ? asUtf8(plain) : plain;
    };
  });
  for (const { rows, vectors } of spool.batches()) {
    memory.reset();
    yield { rows, columns: readers.map((read, at) => read(vectors[at], rows)) };
    await context.session.pause();
  }
}

export async function* asTyped(
  context: Context,
  owner: number,
  columns: readonly ResultColumn[],
  batches: Batches,
  format: TypedFormat,
): AsyncGenerator<Uint8Array> {
  const spool = new Spool(context, {
    owner,
    kinds: columns.map(({ typed }) => kindOf(typed)),
    budget: context.reserve(context.share / 4),
  });
  const [memory, surveys] = [context.memory(), columns.map((): Survey => ({ widest: 0n, hasNanoseconds: false }))];
  for await (const batch of batches) {
    for (const [at, column] of columns.entries()) survey(memory, column, batch.vectors[at], batch.rows, surveys[at]);
    spool.add(batch);
  }
  const output: TypedOutput = {
    schema: {
      fields: columns.map((column, at) => ({ ...fieldOf(column, surveys[at]), name: column.name })),
      metadata: [],
    },
    columns: [...columns.keys()],
    whole: false,
    notes: () => [],
    batches: (fields) => regroup(plainRows(context, columns, fields, spool.finish()), BATCH),
  };
  if (format === 'parquet') yield* (await import('../../export/parquet/write.js')).writeParquet(output, undefined);
  else yield* (await import('../../export/arrow/write.js')).writeArrow(output, format === 'arrow', false);
}
