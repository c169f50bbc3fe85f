// Rows and values as a program gives them.
import { unknownColumn } from '../../columns/column-lookup.js';
import type { NewValues } from '../../edit-types.js';
import { FrcError } from '../../errors.js';
import { quotedName } from '../../pipeline/wording.js';
import { bytesOf } from '../../query/scalars.js';
import type { TableColumn } from '../../table/cursor.js';
import type { CellText } from '../spelling/plain-value.js';
import { BATCH_CELLS, type Incoming } from './batches.js';

const LONE_SURROGATE = /\p{Surrogate}/u;

function textOf(value: unknown, { name }: TableColumn): CellText {
  const refuse = (cause: string): never => {
    throw new FrcError('usage', `column ${quotedName(name)}: ${cause}`);
  };
  if (value === null) return null;
  if (typeof value === 'string')
    return LONE_SURROGATE.test(value) ? refuse('the text has half a character') : bytesOf(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? refuse('the Date is invalid') : value.toISOString();
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean')
    return Object.is(value, -0) ? '-0' : String(value);
  return refuse('a value must be a string, a number, a bigint, a boolean, a Date or null');
}

/** By the columns' places. A value that is undefined is left out. */
export function textsOf(values: NewValues, byName: ReadonlyMap<string, TableColumn>): Map<number, CellText> {
  if (typeof values !== 'object' || values === null || Symbol.iterator in values)
    throw new FrcError('usage', 'a row is an object of column names and values');
  const texts = new Map<number, CellText>();
  for (const [name, value] of Object.entries(values)) {
    const column = byName.get(name);
    if (column === undefined) throw unknownColumn(name, [...byName.keys()]);
    if (value !== undefined) texts.set(column.index, textOf(value, column));
  }
  return texts;
}

export async function* objectBatches(
  rows: Iterable<NewValues> | AsyncIterable<NewValues>,
  columns: readonly TableColumn[],
): AsyncGenerator<Incoming> {
  const byName = new Map(columns.map((column) => [column.name, column]));
  let [first, held] = [0, [] as Map<number, CellText>[]];
  const take = (): Incoming => {
    const [start, taken] = [first, held];
    [first, held] = [first + held.length, []];
    return {
      name: (row) => `new row ${start + row}`,
      values: columns.map(({ index }) => taken.map((row) => row.get(index) ?? null)),
    };
  };
  for await (const row of rows) {
    try {
      held.push(textsOf(row, byName));
    } catch (error) {
      throw error instanceof FrcError
        ? new FrcError(error.kind, `new row ${first + held.length}: ${error.message}`)
        : error;
    }
    if (held.length * columns.length >= BATCH_CELLS) yield take();
  }
  if (held.length > 0) yield take();
}
