import type { ColumnChunk, KeyValue, RowGroup, SchemaElement } from 'hyparquet';
import type { Dictionaries } from '../../arrow/dictionary.js';
import { allFields, type Field, isNested, isString, type Schema } from '../../arrow/field.js';
import { inColumn } from '../../arrow/malformed.js';
import { bufferOf, regroup } from '../../arrow/plain.js';
import { ARROW_SCHEMA_KEY, arrowSchemaEntry, findArrowSchema } from '../../parquet/arrow-schema.js';
import { decodeFooter, encodeFooter } from '../../parquet/footer.js';
import { shred } from '../../parquet/levels.js';
import { MAGIC } from '../../parquet/malformed.js';
import { columnsOf, type ParquetColumn } from '../../parquet/shape.js';
import { mergedDictionaries, type TypedOutput } from '../arrow/typed-output.js';
import { encodeColumnChunk } from './column-chunk.js';
import { elementsOf, withoutRuns } from './elements.js';

interface Layout {
  root: SchemaElement;
  columns: ParquetColumn[];
  metadata: KeyValue[];
}

/** A row group ends once it reaches either. */
const GROUP = { rows: 100_000, bytes: 24 * 1024 * 1024 };

/** Readers rebuild a dictionary with the index type that the Arrow schema names, which must reach every entry. */
function withRoomFor(entries: number, field: Field): Field {
  const { dictionary } = field;
  if (dictionary === undefined || entries <= 2 ** (dictionary.index.bits - dictionary.index.signed)) return field;
  return { ...field, dictionary: { ...dictionary, index: { ...dictionary.index, bits: 32 } } };
}

function withWideIndexes(field: Field, dictionaries: Dictionaries): Field {
  const children = field.children.map((child) => withWideIndexes(child, dictionaries));
  return withRoomFor(field.dictionary ? dictionaries.withId(field.dictionary.id).size : 0, { ...field, children });
}

function layoutOfArrow(schema: Schema, dictionaries: Dictionaries): Layout {
  const fields = schema.fields.map((field) => withoutRuns(withWideIndexes(field, dictionaries)));
  const root = { name: 'schema', num_children: fields.length };
  const own = schema.metadata.map(([key, value]) => ({
    key: bufferOf(key).toString('latin1'),
    value: bufferOf(value).toString('latin1'),
  }));
  return {
    root,
    columns: columnsOf([root, ...fields.flatMap((field) => elementsOf(field))]),
    metadata: [...own.filter(({ key }) => key !== ARROW_SCHEMA_KEY), arrowSchemaEntry({ ...schema, fields })],
  };
}

/** Columns that came from Parquet keep their very types. */
function layoutOfFooter(bytes: Uint8Array, { schema, columns: chosen }: TypedOutput, sizes: readonly number[]): Layout {
  const { schema: elements, key_value_metadata: metadata = [] } = decodeFooter(bytes);
  const all = columnsOf(elements);
  const columns = chosen.map((column) => all[column]);
  const leafFields = allFields(schema.fields).filter((field) => !isNested(field));
  for (const [place, { element, field }] of columns.flatMap(({ leaves }) => leaves).entries())
    if (element.type === 'INT96') field.unit = leafFields[place].unit;
  const hints = findArrowSchema(metadata, all.length);
  const narrowed =
    hints &&
    arrowSchemaEntry({
      ...hints,
      fields: chosen.map((column, place) => withRoomFor(sizes[place], hints.fields[column])),
    });
  return {
    root: { ...elements[0], num_children: columns.length },
    columns,
    metadata: metadata.map((entry) => (narrowed && entry.key === narrowed.key ? narrowed : entry)),
  };
}

/** `footer` is the input's, if that was Parquet. */
export async function* writeParquet(output: TypedOutput, footer: Uint8Array | undefined): AsyncGenerator<Uint8Array> {
  const dictionaries = mergedDictionaries(output);
  const categories = output.schema.fields.map((field) =>
    field.dictionary && isString(field) ? dictionaries.withId(field.dictionary.id) : undefined,
  );
  const sizes = categories.map((dictionary) => dictionary?.size ?? 0);
  const { root, columns, metadata } = footer
    ? layoutOfFooter(footer, output, sizes)
    : layoutOfArrow(output.schema, dictionaries);
  const groups: RowGroup[] = [];
  let offset = MAGIC.length;
  yield Buffer.from(MAGIC);
  for await (const group of regroup(output.batches(columns.map(({ field }) => field)), GROUP)) {
    const chunks: ColumnChunk[] = [];
    for (const [place, column] of columns.entries()) {
      yield* inColumn(column.field.name, () =>
        shred(column, group.columns[place]).map((stripe, leaf) => {
          const { bytes, chunk } = encodeColumnChunk(column.leaves[leaf], stripe, offset, categories[place]);
          chunks.push(chunk);
          offset += bytes.length;
          return bytes;
        }),
      );
    }
    const total_byte_size = chunks.reduce((sum, { meta_data }) => sum + (meta_data?.total_uncompressed_size ?? 0n), 0n);
    groups.push({ columns: chunks, total_byte_size, num_rows: BigInt(group.rows) });
  }
  yield encodeFooter({
    schema: [root, ...columns.flatMap(({ elements }) => elements)],
    row_groups: groups,
    key_value_metadata: metadata,
  });
}
