import { Dictionaries } from '../arrow/dictionary.js';
import { type Field, makeField, type Schema, valueField, valueWidth } from '../arrow/field.js';
import { decodeNotes } from '../arrow/notes.js';
import { hasZone } from '../columns/form.js';
import { Survey } from '../export/arrow/text-types.js';
import type { TypedOutput } from '../export/arrow/typed-output.js';
import { BY } from '../store/file-reader.js';
import type { TypedFormat } from '../types.js';
import type { Cursor, TableColumn } from './cursor.js';
import { plainBatches, restoredBatches } from './plain-rows.js';
import type { RowChoice, RowRange } from './selection.js';

export function* readNotes({ file, schema }: Cursor): ReturnType<TypedOutput['notes']> {
  const dictionaries = new Dictionaries(schema?.fields ?? []);
  for (const { entry, isNode } of file.notes?.walk() ?? []) {
    if (isNode) continue;
    const notes = file.readSqueezed(entry, 'notes', (bytes) => decodeNotes(bytes, dictionaries));
    yield { ...notes, end: entry.starts[0] + entry.weights[0] };
  }
}

/** The segments' forms show time zones. */
export function surveyZones(
  cursor: Cursor,
  stored: RowRange,
  columns: readonly TableColumn[],
  surveys: readonly Survey[],
): void {
  const { file } = cursor;
  const timed = columns.some(({ type }) => type === 'timestamp');
  const end = timed ? Math.min(stored.end + 1, file.directories.totals[BY.row]) : 0;
  for (let row = Math.max(Math.min(stored.start, end - 1), 0); row < end; ) {
    cursor.trim();
    const segment = file.segment(BY.row, row);
    const layouts = file.contents(segment).layout?.columns;
    for (const [place, { index }] of columns.entries())
      surveys[place].zoned ||=
        layouts?.[index]?.forms.forms.some((form) => form.kind === 'temporal' && hasZone(form)) ?? false;
    row = segment.firstRow + segment.rows;
  }
}

/** Only numbers that may not fit are read. */
export async function surveyColumns(
  cursor: Cursor,
  choice: RowChoice,
  columns: readonly TableColumn[],
  surveys: readonly Survey[],
): Promise<void> {
  surveyZones(cursor, choice.stored, columns, surveys);
  const unsure = surveys.filter(({ needsValues }) => needsValues);
  const asText = {
    columns: columns.filter((_, place) => surveys[place].needsValues),
    fields: unsure.map(() => makeField('utf8')),
  };
  for await (const batch of unsure.length > 0 ? plainBatches(cursor, { ...choice, reorder: false }, asText) : [])
    for (const [place, values] of batch.columns.entries()) unsure[place].add(values);
}

async function inferSchema(cursor: Cursor, choice: RowChoice, columns: readonly TableColumn[]): Promise<Schema> {
  const surveys = columns.map((column) => new Survey(column));
  await surveyColumns(cursor, choice, columns, surveys);
  return { fields: columns.map(({ name }, place) => ({ ...surveys[place].field(), name })), metadata: [] };
}

function holdsSameBytes(left: Field, right: Field): boolean {
  const [one, other] = [left, right].map(valueField);
  return valueWidth(one) === valueWidth(other) && (one.unit === other.unit || one.kind === 'duration');
}

/** Writes Arrow or Parquet. `chosen` are the places of the selected columns. */
export async function* extractTyped(
  cursor: Cursor,
  format: TypedFormat,
  choice: RowChoice,
  chosen: number[] | undefined,
  memory: number | undefined,
): AsyncGenerator<Uint8Array> {
  const { file, schema: own } = cursor;
  const columns = chosen?.map((index) => cursor.columns[index]) ?? cursor.columns;
  const schema = own
    ? { ...own, fields: columns.map(({ index }) => own.fields[index]) }
    : await inferSchema(cursor, choice, columns);
  const { stored, test, reorder } = choice;
  const everyRow = stored.end - stored.start === file.directories.totals[BY.row] && !test.criteria && !test.numbers;
  const output: TypedOutput = {
    schema,
    columns: columns.map(({ index }) => index),
    whole: everyRow && (reorder || file.order.kind === 'input') && file.root.edits === undefined,
    notes: () => readNotes(cursor),
    batches: (fields) =>
      everyRow && !reorder && !chosen && own?.fields.every((field, place) => holdsSameBytes(field, fields[place]))
        ? restoredBatches(cursor)
        : plainBatches(cursor, choice, { columns, fields }, memory),
  };
  const { typed } = file.description;
  yield* writeTyped(output, format, typed?.format === 'parquet' ? typed.footer : undefined);
}

/** `footer` is the input's, if that was Parquet. */
export async function* writeTyped(
  output: TypedOutput,
  format: TypedFormat,
  footer: Uint8Array | undefined,
): AsyncGenerator<Uint8Array> {
  if (format === 'parquet') yield* (await import('../export/parquet/write.js')).writeParquet(output, footer);
  else yield* (await import('../export/arrow/write.js')).writeArrow(output, format === 'arrow', footer !== undefined);
}
