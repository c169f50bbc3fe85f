import type { ColumnChunk, KeyValue, RowGroup, SchemaElement } from 'hyparquet';
import type { Dictionaries } from '../../arrow/dictionary.js';
import { isByteArray, leafFields, type Schema } from '../../arrow/field.js';
import { inColumn } from '../../arrow/malformed.js';
import { bufferOf, regroup } from '../../arrow/plain.js';
import { ARROW_SCHEMA_KEY, arrowSchemaEntry, findArrowSchema } from '../../parquet/arrow-schema.js';
import { decodeFooter, encodeFooter } from '../../parquet/footer.js';
import { shred } from '../../parquet/levels.js';
import { MAGIC } from '../../parquet/malformed.js';
import { adoptWidths, columnsOf, type ParquetColumn } from '../../parquet/shape.js';
import { mergedDictionaries, type TypedOutput, withWideIndexes } from '../arrow/typed-output.js';
import { encodeColumnChunk } from './column-chunk.js';
import { elementsOf, withoutRuns } from './elements.js';

interface Layout {
  root: SchemaElement;
  columns: ParquetColumn[];
  metadata: KeyValue[];
}

/** A row group ends once it reaches either. */
const GROUP = { rows: 100_000, bytes: 24 * 1024 * 1024 };

function layoutOfArrow(schema: Schema, dictionaries: Dictionaries): Layout {
  const fields = schema.fields.map((field) => withoutRuns(withWideIndexes(field, dictionaries)));
  const root = { name: 'schema', num_children: fields.length };
  const own = schema.metadata.map(([key, value]) => ({
    key: bufferOf(key).toString('latin1'),
    value: bufferOf(value).toString('latin1'),
  }));
  const columns = columnsOf([root, ...fields.flatMap((field) => elementsOf(field))]);
  adoptWidths(columns, fields);
  return {
    root,
    columns,
    metadata: [...own.filter(({ key }) => key !== ARROW_SCHEMA_KEY), arrowSchemaEntry({ ...schema, fields })],
  };
}

/** Columns that came from Parquet keep their very types. */
function layoutOfFooter(
  bytes: Uint8Array,
  { schema, columns: chosen }: TypedOutput,
  dictionaries: Dictionaries,
): Layout {
  const { schema: elements, key_value_metadata: metadata = [] } = decodeFooter(bytes);
  const all = columnsOf(elements);
  const columns = chosen.map((column) => all[column]);
  adoptWidths(columns, schema.fields);
  const hints = findArrowSchema(metadata, all.length);
  const narrowed =
    hints &&
    arrowSchemaEntry({
      ...hints,
      fields: chosen.map((column, place) => withWideIndexes(hints.fields[column], dictionaries, schema.fields[place])),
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
  const categories = leafFields(output.schema.fields.map(withoutRuns)).map((field) =>
    field.dictionary && isByteArray(field) ? dictionaries.withId(field.dictionary.id) : undefined,
  );
  const { root, columns, metadata } = footer
    ? layoutOfFooter(footer, output, dictionaries)
    : layoutOfArrow(output.schema, dictionaries);
  const groups: RowGroup[] = [];
  let offset = MAGIC.length;
  yield Buffer.from(MAGIC);
  for await (const group of regroup(output.batches(columns.map(({ field }) => field)), GROUP)) {
    const chunks: ColumnChunk[] = [];
    for (const [place, column] of columns.entries()) {
      yield* inColumn(column.field.name, () =>
        shred(column, group.columns[place]).map((stripe, leaf) => {
          const { bytes, chunk } = encodeColumnChunk(column.leaves[leaf], stripe, offset, categories[chunks.length]);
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
