import { brotliDecompressSync, crc32, gunzipSync } from 'node:zlib';
import type { CompressionCodec, Compressors, PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { compressors } from 'hyparquet-compressors';
import { bufferOf, emptyPlain, type Plain } from '../../arrow/plain.js';
import { FrcError } from '../../errors.js';
import { physicalWidth } from '../../parquet/leaf-types.js';
import { bitWidth } from '../../parquet/levels.js';
import { checkParquet, decoding } from '../../parquet/malformed.js';
import { fromPhysical } from '../../parquet/physical.js';
import type { Leaf } from '../../parquet/shape.js';
import { checkExpansion, unzstdAtMost } from '../expansion.js';
import { readerOf, readHybrid, readValues } from './values.js';

export interface Page {
  definitions: Uint8Array;
  repetitions: Uint8Array;
  /** The page's own values, or the dictionary. */
  values: Plain;
  /** The place of each level's value among those; -1 for a null. */
  indexes: Int32Array;
}

/** A run of nulls takes a few bytes however long it is, and each takes six here. */
const MAX_PAGE_VALUES = 2 ** 27;

const CODECS: Compressors = {
  ...compressors,
  // The decoder believes the length that the data starts with.
  SNAPPY: (packed, length) => {
    checkParquet(readVarInt(readerOf(packed)) === length, 'a page has two lengths');
    return compressors.SNAPPY?.(packed, length) as Uint8Array;
  },
  ZSTD: (packed, length) => unzstdAtMost(bufferOf(packed), length),
  GZIP: (packed, length) => gunzipSync(packed, { maxOutputLength: length }),
  BROTLI: (packed, length) => brotliDecompressSync(packed, { maxOutputLength: length }),
};

function unpack(codec: CompressionCodec, packed: Buffer, length: number): Buffer {
  if (codec === 'UNCOMPRESSED' || length === 0) return packed;
  const decompress = CODECS[codec];
  if (!decompress) throw new FrcError('unsupported', `frc does not read Parquet's ${codec ?? 'newer'} compression`);
  checkExpansion('a page', packed.length, length);
  const bytes = decoding(`a page's ${codec} data`, () => decompress(packed, length));
  checkParquet(bytes.length === length, `a page unpacks to ${bytes.length} bytes, not ${length}`);
  return bufferOf(bytes);
}

/** Decodes the pages of one column chunk in turn. */
export class PageReader {
  dictionary: Plain | undefined;
  private readonly leaf: Leaf;
  private readonly codec: CompressionCodec;
  private rest: Buffer;
  private levelsLeft: number;

  constructor(leaf: Leaf, codec: CompressionCodec, chunk: Buffer, levels: number) {
    this.leaf = leaf;
    this.codec = codec;
    this.rest = chunk;
    this.levelsLeft = levels;
  }

  next(): Page | undefined {
    while (this.levelsLeft > 0) {
      checkParquet(this.rest.length > 0, 'a column chunk ends before its values do');
      const reader = readerOf(this.rest);
      const header = decoding('a page header', () => parquetHeader(reader));
      // Thrift gives each field the type that the file claims for it.
      checkParquet(Number.isInteger(header.compressed_page_size), 'a page has no length');
      const end = reader.offset + header.compressed_page_size;
      checkParquet(end >= reader.offset && end <= this.rest.length, 'a page runs past its column chunk');
      const body = this.rest.subarray(reader.offset, end);
      this.rest = this.rest.subarray(end);
      checkParquet(header.crc === undefined || header.crc === (crc32(body) | 0), 'a page fails its checksum');
      const page = decoding('a page', () => this.decode(header, body));
      if (page) return page;
    }
    return undefined;
  }

  private decode(header: PageHeader, body: Buffer): Page | undefined {
    const { leaf, codec } = this;
    const { uncompressed_page_size: length, dictionary_page_header, data_page_header_v2: second } = header;
    if (header.type === 'DICTIONARY_PAGE' && dictionary_page_header) {
      const values = readValues(leaf.element, 'PLAIN', unpack(codec, body, length), dictionary_page_header.num_values);
      this.dictionary = fromPhysical(leaf, values);
    }
    const data = second ?? header.data_page_header;
    if (data === undefined) return undefined;
    const count = data.num_values;
    checkParquet(count >= 0 && count <= this.levelsLeft, 'a page has more values than its column chunk');
    if (count > MAX_PAGE_VALUES)
      throw new FrcError(
        'limit',
        `a page has more than ${MAX_PAGE_VALUES} values; write the table in smaller row groups`,
      );
    this.levelsLeft -= count;

    let page = second ? body : unpack(codec, body, length);
    const readLevels = (greatest: number, stated: number | undefined, encoding = 'RLE'): Uint8Array => {
      if (greatest > 0 && encoding !== 'RLE')
        throw new FrcError('unsupported', `frc does not read Parquet's ${encoding} levels`);
      const [start, end] = stated !== undefined || greatest === 0 ? [0, stated ?? 0] : [4, 4 + page.readUInt32LE()];
      const levels = new Uint8Array(count);
      if (greatest > 0) readHybrid(page.subarray(start, end), bitWidth(greatest), levels);
      page = page.subarray(end);
      return levels;
    };
    const repetitions = readLevels(
      leaf.repeated,
      second?.repetition_levels_byte_length,
      header.data_page_header?.repetition_level_encoding,
    );
    const definitions = readLevels(
      leaf.defined,
      second?.definition_levels_byte_length,
      header.data_page_header?.definition_level_encoding,
    );
    if (second && second.is_compressed !== false) page = unpack(codec, page, length - (body.length - page.length));

    const indexes = new Int32Array(count);
    let present = 0;
    for (let at = 0; at < count; at++) {
      checkParquet(definitions[at] <= leaf.defined && repetitions[at] <= leaf.repeated, 'a level is out of range');
      indexes[at] = definitions[at] === leaf.defined ? present++ : -1;
    }
    const values = data.encoding?.endsWith('_DICTIONARY')
      ? this.lookUp(page, indexes, present)
      : fromPhysical(leaf, readValues(leaf.element, data.encoding, page, present));
    return { definitions, repetitions, indexes, values };
  }

  private lookUp(page: Buffer, indexes: Int32Array, present: number): Plain {
    const dictionary = this.dictionary ?? fromPhysical(this.leaf, emptyPlain(physicalWidth(this.leaf.element), 0));
    const codes = readHybrid(page.subarray(1), page[0] ?? 0, new Int32Array(present));
    for (let at = 0; at < indexes.length; at++) {
      if (indexes[at] >= 0) indexes[at] = codes[indexes[at]];
      checkParquet(indexes[at] < dictionary.valid.length, 'an index lies outside its dictionary');
    }
    return dictionary;
  }
}
