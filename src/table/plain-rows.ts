// The chosen rows as plain values, in batches.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Field, isString, valueField, valueWidth } from '../arrow/field.js';
import { inColumn } from '../arrow/malformed.js';
import { checksumOf, concatRows, type PlainRows, regroup } from '../arrow/plain.js';
import { joinRows, splitRows } from '../arrow/row-bytes.js';
import type { CellSource } from '../columns/form-set.js';
import { checkStored } from '../errors.js';
import { PlainReader } from '../export/arrow/plain-of-cells.js';
import { asUtf8 } from '../export/arrow/text-types.js';
import { BY } from '../store/file-reader.js';
import { everySegment } from '../store/read-ahead.js';
import { isWhole } from '../store/segment-blocks.js';
import type { Cursor, TableColumn } from './cursor.js';
import { numberedRecords } from './render.js';
import { RowReader, type View } from './row-reader.js';
import type { RowChoice, RowRange } from './selection.js';

const VIEW_ROWS = 8192;
const BATCH = { rows: 65_536, bytes: 16 * 1024 * 1024 };

export interface PlainChoice {
  columns: readonly TableColumn[];
  fields: readonly Field[];
}

function viewReader(
  { speller }: Cursor,
  { columns, fields }: PlainChoice,
): (source: CellSource, rows: number) => PlainRows {
  const readers = columns.map(({ respelling }, place) => new PlainReader(speller, fields[place], respelling));
  return (source, rows) => ({
    rows,
    columns: columns.map(({ index, name, field }, place) => {
      const cells = source.cells(index);
      const plain = inColumn(name, () => readers[place].read(cells, rows));
      return field === undefined && isString(fields[place]) ? asUtf8(plain) : plain;
    }),
  });
}

/** All the values of a segment that came with types, checked against the checksum taken when they were read. */
export function restoreValues(cursor: Cursor, number: number): PlainRows {
  const { file, columns } = cursor;
  const segment = file.segment(BY.segment, number);
  const { originalCrc } = file.contents(segment).head;
  const read = viewReader(cursor, { columns, fields: cursor.schema?.fields ?? [] });
  const range = { start: segment.firstRow, end: segment.firstRow + segment.rows };
  const values = concatRows([
    ...new RowReader(cursor).read([range], VIEW_ROWS, ({ source, rows }) => read(source, rows)),
  ]);
  checkStored(
    !isWhole(segment) || checksumOf(values.columns) === originalCrc,
    `segment ${number} does not decode to the values that were compressed`,
  );
  return values;
}

function numberedRows({ speller }: Cursor, values: PlainRows, view: View): Uint8Array {
  const { heap } = speller;
  const { bytes, offsets } = joinRows(values);
  const [start, lines] = [speller.allocate(bytes.length), speller.allocate(8 * view.rows)];
  heap.u8.set(bytes, start);
  for (let row = 0; row < view.rows; row++) {
    heap.u32[lines / 4 + 2 * row] = start + offsets[row];
    heap.u32[lines / 4 + 2 * row + 1] = offsets[row + 1] - offsets[row];
  }
  return new Uint8Array(numberedRecords(speller, lines, view));
}

async function* paced<T>(items: Iterable<T>): AsyncGenerator<T> {
  for (const item of items) {
    yield item;
    // Lets signals through.
    await nextTurn();
  }
}

async function* views(
  cursor: Cursor,
  { stored, test, reorder }: RowChoice,
  choice: PlainChoice,
  memory: number | undefined,
): AsyncGenerator<PlainRows> {
  const reader = await RowReader.open(cursor, test);
  try {
    const read = viewReader(cursor, choice);
    const each = <T>(use: (values: PlainRows, view: View) => T) =>
      paced(reader.read(reader.candidates(stored), VIEW_ROWS, (view) => use(read(view.source, view.rows), view)));
    if (!reorder || choice.columns.length === 0) return yield* each((values) => values);
    const { restoreOrder } = await import('../order/restore.js');
    const widths = choice.fields.map((field) => valueWidth(valueField(field)));
    for await (const bytes of restoreOrder(
      each((values, view) => numberedRows(cursor, values, view)),
      memory,
    ))
      yield splitRows(bytes, widths);
  } finally {
    reader.close();
  }
}

export function plainBatches(
  cursor: Cursor,
  rows: RowChoice,
  choice: PlainChoice,
  memory?: number,
): AsyncIterable<PlainRows> {
  return regroup(views(cursor, rows, choice, memory), BATCH);
}

/** Each row of a range in stored order, with no waiting. */
export function plainViews(cursor: Cursor, range: RowRange, choice: PlainChoice): Generator<PlainRows> {
  const read = viewReader(cursor, choice);
  return new RowReader(cursor).read([range], VIEW_ROWS, ({ source, rows }) => read(source, rows));
}

export function restoredBatches(cursor: Cursor): AsyncIterable<PlainRows> {
  function* segments(): Generator<PlainRows> {
    for (const number of everySegment(cursor.file)) yield restoreValues(cursor, number);
  }
  return paced(segments());
}
