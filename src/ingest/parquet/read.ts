import type { FileMetaData, RowGroup } from 'hyparquet';
import { Dictionaries } from '../../arrow/dictionary.js';
import { leafFields, type Schema, TIME_UNIT } from '../../arrow/field.js';
import { inColumn } from '../../arrow/malformed.js';
import { NoteLog } from '../../arrow/notes.js';
import type { PlainRows } from '../../arrow/plain.js';
import { FrcError } from '../../errors.js';
import { ARROW_SCHEMA_KEY, findArrowSchema, refine } from '../../parquet/arrow-schema.js';
import { decodeFooter, encodeFooter } from '../../parquet/footer.js';
import { assemble, type Stripe } from '../../parquet/levels.js';
import { checkParquet, decoding, MAGIC } from '../../parquet/malformed.js';
import { adoptWidths, columnsOf, type Leaf, type ParquetColumn } from '../../parquet/shape.js';
import { type ByteSource, readRange } from '../../store/source.js';
import type { TypedInput } from '../arrow/typed-input.js';
import { StripeReader } from './stripes.js';

const TAIL_BYTES = 8;
/** A row group is decoded a slice at a time. */
const SLICE = { rows: 4096, bytes: 4 * 1024 * 1024 };

function readFooter(source: ByteSource): FileMetaData {
  const tail = readRange(source, Math.max(source.size - TAIL_BYTES, 0), Math.min(TAIL_BYTES, source.size));
  if (source.size < MAGIC.length + TAIL_BYTES || tail.toString('latin1', 4) !== MAGIC)
    throw new FrcError('truncated', 'the Parquet file is cut short: it does not end with its footer');
  const length = tail.readUInt32LE() + TAIL_BYTES;
  checkParquet(length <= source.size - MAGIC.length, 'its footer is longer than the file');
  return decodeFooter(readRange(source, source.size - length, length));
}

function* slicesOf({ num_rows, total_byte_size }: RowGroup): Generator<{ rows: number; last: boolean }> {
  const total = Number(num_rows);
  const step = Math.min(SLICE.rows, Math.ceil((total * SLICE.bytes) / Math.max(Number(total_byte_size) || 0, 1)));
  for (let from = 0; from < total; from += step)
    yield { rows: Math.min(step, total - from), last: from + step >= total };
}

/** Nanoseconds reach only the years 1678 to 2261, and Spark writes such dates as 9999-12-31. */
function settleInt96(source: ByteSource, groups: readonly RowGroup[], leaf: Leaf, place: number): void {
  try {
    for (const group of groups) {
      const stripes = new StripeReader(source, leaf, group.columns[place]);
      for (const { rows, last } of slicesOf(group)) stripes.take(rows, last);
    }
  } catch (error) {
    if (!(error instanceof FrcError)) throw error;
    leaf.field.unit = TIME_UNIT.microsecond;
  }
}

/** A dictionary's id is the place of its leaf, whose dictionary pages hold its entries. */
function schemaOf(columns: readonly ParquetColumn[], { key_value_metadata: metadata = [] }: FileMetaData): Schema {
  const hints = findArrowSchema(metadata, columns.length)?.fields;
  const fields = columns.map(({ field }, place) => refine(field, hints?.[place]));
  for (const [id, leaf] of leafFields(fields).entries()) leaf.dictionary &&= { ...leaf.dictionary, id };
  const own = metadata.filter(({ key }) => key !== ARROW_SCHEMA_KEY);
  return {
    fields,
    metadata: own.map(({ key, value }) => [Buffer.from(key, 'latin1'), Buffer.from(value ?? '', 'latin1')]),
  };
}

export function readParquet(source: ByteSource): TypedInput {
  const footer = readFooter(source);
  const columns = columnsOf(footer.schema);
  const leaves = columns.flatMap((column) => column.leaves);
  const groups = footer.row_groups.filter((group) => group.num_rows !== 0n);
  checkParquet(
    groups.every((group) => group.columns.length === leaves.length && group.num_rows > 0),
    'a row group does not match the schema',
  );
  const totalRows = groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  checkParquet(totalRows === Number(footer.num_rows), `its row groups have ${totalRows} rows, not ${footer.num_rows}`);
  for (const [place, leaf] of leaves.entries())
    if (leaf.element.type === 'INT96') settleInt96(source, groups, leaf, place);
  const schema = schemaOf(columns, footer);
  adoptWidths(columns, schema.fields);
  const dictionaries = new Dictionaries(schema.fields);
  const notes = new NoteLog();
  let rowsRead = 0;

  function* readGroup(group: RowGroup): Generator<PlainRows> {
    let place = 0;
    const readers = columns.map(({ field, leaves: own }) =>
      inColumn(field.name, () => own.map((leaf) => new StripeReader(source, leaf, group.columns[place++]))),
    );
    const leafReaders = readers.flat();
    for (const [id, dictionary] of dictionaries) {
      const entries = leafReaders[id].dictionary;
      if (entries === undefined || dictionary.holdsJust(entries)) continue;
      dictionary.apply({ delta: false, entries });
      notes.addChange({ id, delta: false, entries });
    }
    for (const { rows, last } of slicesOf(group)) {
      const stripes: Stripe[] = [];
      const plains = columns.map((column, index) =>
        inColumn(column.field.name, () => {
          const own = readers[index].map((reader) => reader.take(rows, last));
          for (const stripe of own) stripes.push(stripe);
          return assemble(column, own, rows);
        }),
      );
      for (const [id, dictionary] of dictionaries) {
        const entries = dictionary.extend(stripes[id].values);
        if (entries.valid.length > 0) notes.addChange({ id, delta: true, entries });
      }
      notes.advance(rows);
      rowsRead += rows;
      yield { rows, columns: plains };
    }
  }
  function* batches(): Generator<PlainRows> {
    for (const group of groups) yield* readGroup(group);
  }
  return {
    schema,
    footer: decoding('its schema', () => encodeFooter({ ...footer, row_groups: [] })),
    batches: batches(),
    notes,
    bytesRead: () => (rowsRead === totalRows ? source.size : Math.floor((source.size * rowsRead) / totalRows)),
  };
}
