import type { Field } from '../arrow/field.js';
import { DAY_MILLISECONDS } from '../columns/day.js';
import { type Evidence, isNumeric, type Reading } from '../columns/evidence.js';
import { cellsOfScanned, type Respelling } from '../columns/form-set.js';
import { type Punctuation, usePunctuation } from '../columns/punctuation.js';
import { hintsFor, scanColumn } from '../columns/scan.js';
import { asValues } from '../export/respell.js';
import type { Speller } from '../export/speller.js';
import { scanTypedKey } from '../ingest/arrow/as-text.js';
import type { Records } from '../ingest/csv/records.js';
import type { Arena } from '../kernels/arena.js';
import type { Address, Heap } from '../kernels/heap.js';
import { type RowView, viewOfRecords } from './row-list.js';

export interface KeyColumn {
  column: number;
  reading: Reading;
  field?: Field;
}

/** Whether two readings put a column's cells in the same order. */
export function sortsAlike(left: Reading, right: Reading): boolean {
  if (isNumeric(left.type) || isNumeric(right.type)) return isNumeric(left.type) && isNumeric(right.type);
  return left.type === right.type && (left.type === 'text' || left.dayFirst === right.dayFirst);
}

/** Values as text that sorts as they do: instants are in UTC, with no padding after the seconds. */
function sortableSpelling(dialect: Punctuation, reading: Reading): Respelling {
  const asValue = asValues(dialect, reading);
  return (stored) => {
    const form = asValue(stored);
    if (form.kind !== 'temporal' || reading.type === 'text') return form;
    return { ...form, zone: 0, minPlaces: 0, pattern: form.pattern.replace(/%f.*/, '%f') };
  };
}

/** Makes records of the rows, numbered from `firstRow`, and says what their key columns held. */
export function keyRows(
  arena: Arena,
  speller: Speller,
  records: Records,
  dialect: Punctuation,
  keys: readonly KeyColumn[],
  firstRow: number,
): { view: RowView; evidence: Evidence[] } {
  const { kernels } = arena;
  const { rows } = records;
  const spans = arena.allocate(8 * rows);
  const evidence: Evidence[] = [];
  speller.reset();
  usePunctuation(kernels, dialect);
  const parts = keys.map(({ column, reading, field }) =>
    arena.scoped((scratch) => {
      const fields = records.fields(column, spans);
      const scanned = field
        ? scanTypedKey(scratch, field, fields, dialect)
        : scanColumn(scratch, fields, dialect, { dayFirst: reading.dayFirst, ...hintsFor(fields, dialect) });
      evidence.push(scanned.evidence);
      const cells = cellsOfScanned(scratch, scanned);
      const values = speller.spell(cells, rows, sortableSpelling(dialect, reading));
      kernels.writeKeyParts(
        values,
        rows,
        isNumeric(reading.type),
        speller.allocate(2 * kernels.totalLength(values, rows) + 8 * rows),
      );
      if (reading.type === 'timestamp' && cells.numbers !== 0) kernels.markFarYears(values, cells.numbers, rows);
      return values;
    }),
  );
  records.lines(spans);
  const { list, bytes } = speller.gather([...parts, spans], rows);
  const out = arena.allocate(bytes + 24 * rows);
  return {
    view: viewOfRecords(arena, out, kernels.writeRecords(list, parts.length, spans, 0, firstRow, rows, out)),
    evidence,
  };
}

/** A key part's value in the steps that its column counts in, or NaN if it has no such measure. */
export function coordinateOf(heap: Heap, part: Address, reading: Reading): number {
  const { type, scale } = reading;
  if (isNumeric(reading.type)) return type === 'float' ? Number.NaN : heap.kernels.keyPartNumber(part) * 10 ** scale;
  const text = heap.u8.toString('latin1', part + 1, heap.u8.indexOf(0, part));
  if (type === 'date') return Date.parse(text) / DAY_MILLISECONDS;
  if (type !== 'time' && type !== 'timestamp') return Number.NaN;
  return Date.parse(`${type === 'time' ? '1970-01-01T' : ''}${text}Z`) * 10 ** (scale - 3);
}
