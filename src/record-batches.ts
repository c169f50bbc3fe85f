// `frpage/arrow`: apache-arrow's record batches, in and out. It stands apart so that the main entry loads quickly.
import { Table as ArrowTable, RecordBatch, RecordBatchReader, type Schema, tableToIPC } from 'apache-arrow';
import { allFields, isInt128, isListView } from './arrow/field.js';
import { refuseColumn } from './arrow/malformed.js';
import { decodeSchema } from './arrow/schema-reader.js';
import { compress } from './compress.js';
import { FrcError } from './errors.js';
import { printable } from './printable.js';
import type { CompressOptions, CompressResult, ExtractOptions, Table } from './types.js';

type Batches = ArrowTable | Iterable<RecordBatch> | AsyncIterable<RecordBatch>;

const END_MARKER_BYTES = 8;

function describe({ fields }: Schema): string {
  return fields.map(({ name, type }) => `${name}: ${type}`).join(', ');
}

function streamOf(schema: Schema, batches: RecordBatch[]): Buffer {
  const { buffer, byteOffset, length } = tableToIPC(new ArrowTable(schema, batches), 'stream');
  return Buffer.from(buffer, byteOffset, length - END_MARKER_BYTES);
}

/** apache-arrow's stream writer queues without limit, and stops silently at another schema, so each batch goes alone. */
async function* asStream(source: Batches): AsyncGenerator<Uint8Array> {
  let schema = 'batches' in source ? source.schema : undefined;
  if (schema) yield streamOf(schema, []);
  for await (const batch of 'batches' in source ? source.batches : source) {
    if (!RecordBatch.isRecordBatch(batch))
      throw new FrcError('usage', "the input must give apache-arrow's record batches");
    if (schema === undefined) {
      schema = batch.schema;
      yield streamOf(schema, []);
    }
    const [found, wanted] = [batch.schema, schema].map(describe);
    if (found !== wanted)
      throw new FrcError('usage', printable(`a record batch has the columns ${found}, not ${wanted}`));
    const stream = streamOf(schema, [new RecordBatch(schema, batch.data)]);
    // Past the schema message.
    yield stream.subarray(8 + stream.readInt32LE(4));
  }
  if (schema === undefined) throw new FrcError('usage', 'there are no record batches, and so no schema');
}

/** Compresses an Arrow table, or record batches of one schema, as `compress` does an Arrow stream. */
export function compressRecordBatches(
  source: Batches,
  output: string | NodeJS.WritableStream,
  options?: CompressOptions,
): Promise<CompressResult> {
  return compress(asStream(source), output, options);
}

/** Passes on a stream whose first piece is its schema, if apache-arrow has all the types. */
async function* withKnownTypes(stream: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let first = true;
  for await (const bytes of stream) {
    for (const column of first ? decodeSchema(bytes.subarray(8)).fields : []) {
      const lacking = allFields([column]).find(
        (field) => isInt128(field) || isListView(field) || field.kind === 'runEndEncoded',
      );
      if (lacking)
        refuseColumn(
          column.name,
          `has the type ${lacking.kind}${lacking.bits || ''}, which apache-arrow lacks; leave it out, or use extract`,
        );
    }
    first = false;
    yield bytes;
  }
}

/** The selected rows of any table, in the order and with the types that `extract` gives as Arrow. */
export async function* recordBatches(
  table: Table,
  options: Omit<ExtractOptions, 'format' | 'header'> = {},
): AsyncGenerator<RecordBatch> {
  const bytes = withKnownTypes(table.extract({ ...options, format: 'arrow-stream' }));
  try {
    yield* await RecordBatchReader.from({ [Symbol.asyncIterator]: () => bytes });
  } finally {
    await bytes.return(undefined);
  }
}
