// Writes the parts as one Arrow or Parquet table.
import type { Field } from '../../arrow/field.js';
import type { PlainRows } from '../../arrow/plain.js';
import { Survey } from '../../export/arrow/text-types.js';
import { inFile } from '../../store/failure.js';
import type { ExtractOptions, TypedFormat } from '../../types.js';
import type { TableColumn } from '../cursor.js';
import { readNotes, surveyColumns, writeTyped } from '../extract-typed.js';
import { plainBatches } from '../plain-rows.js';
import { RowFinder } from '../row-finder.js';
import { selectRows } from '../selection.js';
import type { OpenPart, OpenParts } from './open-parts.js';
import type { Original } from './origins.js';
import { divide, type Share } from './shares.js';

export async function* extractTypedParts(
  parts: OpenParts,
  { footer }: Original,
  format: TypedFormat,
  options: ExtractOptions,
): AsyncGenerator<Uint8Array> {
  const { shares, columns } = divide(parts.set, options);
  const choose = ({ cursor, ranges }: OpenPart & Share) =>
    selectRows(cursor, new RowFinder(cursor), { ...options, ...ranges });
  const ownColumns = ({ cursor }: OpenPart, chosen: readonly TableColumn[]) =>
    chosen.map(({ index }) => cursor.columns[index]);

  const untyped = columns.filter(({ field }) => field === undefined);
  const surveys = untyped.map((column) => new Survey(column));
  const unsure = surveys.some(({ needsValues }) => needsValues) || untyped.some(({ type }) => type === 'timestamp');
  for (const share of parts.visit(unsure ? shares : [])) {
    try {
      await surveyColumns(share.cursor, choose(share), ownColumns(share, untyped), surveys);
    } catch (error) {
      throw inFile(error, share.part.name);
    }
  }
  const fields = columns.map(
    (column) => column.field ?? { ...surveys[untyped.indexOf(column)].field(), name: column.name },
  );

  function* notes(): ReturnType<typeof readNotes> {
    for (const { cursor, part } of parts.visit(shares)) {
      try {
        yield* readNotes(cursor);
      } catch (error) {
        throw inFile(error, part.name);
      }
    }
  }
  async function* batches(wanted: readonly Field[]): AsyncGenerator<PlainRows> {
    for (const share of parts.visit(shares)) {
      try {
        const choice = { columns: ownColumns(share, columns), fields: wanted };
        yield* plainBatches(share.cursor, choose(share), choice, options.memory);
      } catch (error) {
        throw inFile(error, share.part.name);
      }
    }
  }
  const schema = { fields, metadata: parts.set.metadata };
  const output = { schema, columns: columns.map(({ index }) => index), whole: false, notes, batches };
  yield* writeTyped(output, format, untyped.length === 0 ? footer : undefined);
}
