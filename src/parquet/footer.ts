//   file:    | PAR1 | column chunks, row group by row group | footer |
//   footer:  | FileMetaData, in Thrift | its length: u32 | PAR1 |
import { type FileMetaData, type KeyValue, parquetMetadata } from 'hyparquet';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { decoding, MAGIC } from './malformed.js';

export type Footer = Pick<FileMetaData, 'schema' | 'row_groups' | 'key_value_metadata'>;

/** The strings of FileMetaData: each schema element's name, and each key and value. */
interface RawStrings {
  field_2: { field_4?: Uint8Array }[];
  field_5?: { field_1?: Uint8Array; field_2?: Uint8Array }[];
}

const latin1 = (bytes: Uint8Array | undefined): string | undefined => bytes && Buffer.from(bytes).toString('latin1');

/** Keys and values have a character for each byte, since writers put more than UTF-8 there. */
export function decodeFooter(bytes: Uint8Array): FileMetaData {
  return decoding('its footer', () => {
    const { buffer } = new Uint8Array(bytes);
    const footer = parquetMetadata(buffer, { geoparquet: false });
    // hyparquet drops a byte-order mark from its strings, and replaces what is not UTF-8.
    const view = new DataView(buffer);
    const end = bytes.length - MAGIC.length - 4;
    const raw = deserializeTCompactProtocol({ view, offset: end - view.getUint32(end, true) }) as unknown as RawStrings;
    for (const [place, element] of footer.schema.entries())
      element.name = Buffer.from(raw.field_2[place].field_4 ?? []).toString();
    return {
      ...footer,
      key_value_metadata: raw.field_5?.map((entry) => ({
        key: latin1(entry.field_1) ?? '',
        value: latin1(entry.field_2),
      })),
    };
  });
}

/** The writer takes bytes wherever it takes a string, though its types do not say so. */
function asBytes({ key, value }: KeyValue): KeyValue {
  return { key: Buffer.from(key, 'latin1'), value: value && Buffer.from(value, 'latin1') } as unknown as KeyValue;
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
    key_value_metadata: key_value_metadata?.length ? key_value_metadata.map(asBytes) : undefined,
    metadata_length: 0,
  };
  // It has its own version of hyparquet, whose types lack the newest names.
  writeMetadata(writer, metadata as Parameters<typeof writeMetadata>[1]);
  return Buffer.concat([writer.getBytes(), Buffer.from(MAGIC)]);
}
