import type { Batch, ScanOptions } from '../types.js';
import { BatchDecoder } from './batch.js';
import type { Cursor, TableColumn } from './cursor.js';
import { numbersOf } from './row-finder.js';
import { RowReader } from './row-reader.js';
import type { RowChoice } from './selection.js';

const SCAN_ROWS = 8192;

export async function* scan(
  cursor: Cursor,
  { stored, test }: RowChoice,
  columns: readonly TableColumn[],
  options: ScanOptions,
): AsyncGenerator<Batch> {
  const decoders = columns.map((column) => new BatchDecoder(cursor.speller, column, options));
  const reader = await RowReader.open(cursor, test);
  try {
    yield* reader.read(reader.candidates(stored), SCAN_ROWS, (view) => {
      const { source, rows } = view;
      const rowNumbers = view.slots || cursor.file.order.numbered ? numbersOf(cursor, view) : undefined;
      return {
        firstRow: rowNumbers?.[0] ?? view.first,
        ...(rowNumbers && { rowNumbers }),
        rowCount: rows,
        columns: decoders.map((decoder) => decoder.decode(source, rows)),
      };
    });
  } finally {
    reader.close();
  }
}
