//   file:    | PAR1 | column chunks, row group by row group | footer |
//   footer:  | FileMetaData, in Thrift | its length: u32 | PAR1 |
import { type FileMetaData, parquetMetadata } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { decoding, MAGIC } from './malformed.js';

export type Footer = Pick<FileMetaData, 'schema' | 'row_groups' | 'key_value_metadata'>;

export function decodeFooter(bytes: Uint8Array): FileMetaData {
  return decoding('its footer', () => parquetMetadata(new Uint8Array(bytes).buffer, { geoparquet: false }));
}

export function encodeFooter({ schema, row_groups, key_value_metadata }: Footer): Uint8Array {
  const writer = new ByteWriter();
  const metadata: FileMetaData = {
    version: 2,
    created_by: 'frc',
    // hyparquet-writer gives an integer's bit width the wrong Thrift type. The older annotation says the same.
    schema: schema.map(({ logical_type: logical, ...element }) =>
      logical?.type === 'INTEGER'
        ? { ...element, converted_type: `${logical.isSigned ? 'INT' : 'UINT'}_${logical.bitWidth as 8}` }
        : { ...element, logical_type: logical },
    ),
    num_rows: row_groups.reduce((sum, group) => sum + group.num_rows, 0n),
    row_groups,
    key_value_metadata: key_value_metadata?.length ? key_value_metadata : undefined,
    metadata_length: 0,
  };
  // It has its own version of hyparquet, whose types lack the newest names.
  writeMetadata(writer, metadata as Parameters<typeof writeMetadata>[1]);
  return Buffer.concat([writer.getBytes(), Buffer.from(MAGIC)]);
}
