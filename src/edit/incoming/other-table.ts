// The rows of another .frpage file, as values for this one.

import { makeField } from '../../arrow/field.js';
import { slicePlain, stringsOfPlain } from '../../arrow/plain.js';
import { NO_EVIDENCE, readingOf, UNIT_BITS } from '../../columns/evidence.js';
import type { Respelling } from '../../columns/form-set.js';
import { asValues } from '../../export/respell.js';
import { Heap } from '../../kernels/heap.js';
import { printable } from '../../printable.js';
import { inFile } from '../../store/failure.js';
import type { ByteSource } from '../../store/source.js';
import { Cursor, type TableColumn } from '../../table/cursor.js';
import { plainBatches } from '../../table/plain-rows.js';
import { RowFinder } from '../../table/row-finder.js';
import { selectRows } from '../../table/selection.js';
import { EDIT_BUDGET } from '../editor.js';
import { BATCH_CELLS, type Incoming, matchByPlace, matchColumns, rowsOf } from './batches.js';

/** A value is taken as the other table reads it, unless that would drop part of a text, or a unit that differs. */
function spellingFor(table: Cursor, own: TableColumn, other: Cursor, theirs: TableColumn): Respelling {
  const [ownUnits, theirUnits] = [table.file.evidence[own.index], other.file.evidence[theirs.index]].map(
    ({ seen }) => seen & UNIT_BITS,
  );
  const asValue = own.type !== 'text' && !other.schema && (theirUnits & ~ownUnits) === 0;
  return asValue ? theirs.respelling : asValues(other.file.description.dialect, readingOf(NO_EVIDENCE));
}

export async function* tableBatches(
  source: ByteSource,
  table: Cursor,
  memory: number | undefined,
): AsyncGenerator<Incoming> {
  const name = printable(source.name);
  const fail = (error: unknown): never => {
    throw inFile(error, source.name);
  };
  let other: Cursor;
  try {
    other = new Cursor(new Heap(), source, EDIT_BUDGET);
  } catch (error) {
    return fail(error);
  }
  const [own, given] = [table, other].map(({ columns }) => columns.map((column) => column.name));
  const named = [table, other].every(({ file }) => file.description.names.length > 0);
  if (other.file.rowCount === 0 && !named) return;
  const places = named ? matchColumns(table, given, name) : matchByPlace(own, given.length, name);
  const present = table.columns.filter(({ index }) => places[index] >= 0);
  const fields = present.map(() => makeField('utf8'));
  const columns = present.map((column) => {
    const theirs = other.columns[places[column.index]];
    // With a field, the bytes come as they are, UTF-8 or not.
    return { ...theirs, field: fields[0], respelling: spellingFor(table, column, other, theirs) };
  });
  const batches = plainBatches(other, selectRows(other, new RowFinder(other), {}), { columns, fields }, memory)[
    Symbol.asyncIterator
  ]();
  const step = Math.ceil(BATCH_CELLS / columns.length);
  try {
    for (let first = 0, next = await batches.next().catch(fail); !next.done; next = await batches.next().catch(fail)) {
      const { rows, columns: plains } = next.value;
      for (let from = 0; from < rows; from += step) {
        const to = Math.min(from + step, rows);
        const texts = new Map(plains.map((plain, at) => [present[at], stringsOfPlain(slicePlain(plain, from, to))]));
        const values = table.columns.map((column) => texts.get(column) ?? new Array<null>(to - from).fill(null));
        yield { name: rowsOf(name, first + from), values };
      }
      first += rows;
    }
  } finally {
    await batches.return?.();
  }
}
