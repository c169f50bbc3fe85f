// A leaf's rows as a column chunk: version 1 pages under Snappy, with a dictionary where values repeat.
import { crc32 } from 'node:zlib';
import type { ColumnChunk } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeRleBitPackedHybrid } from 'hyparquet-writer/src/encoding.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { packBits } from '../../arrow/buffers.js';
import type { Dictionary } from '../../arrow/dictionary.js';
import { findDistinct } from '../../arrow/distinct.js';
import { VARIABLE } from '../../arrow/field.js';
import { copyBytes, type Plain, rowsWhere, slicePlain, startOf, takePlain } from '../../arrow/plain.js';
import { checkStored } from '../../errors.js';
import { physicalWidth } from '../../parquet/leaf-types.js';
import { bitWidth, type Stripe } from '../../parquet/levels.js';
import { toPhysical } from '../../parquet/physical.js';
import type { Leaf } from '../../parquet/shape.js';

type PageHeader = Parameters<typeof writePageHeader>[1];

const PAGE_BYTES = 1024 * 1024;
const MAX_ENTRIES = 1 << 16;

function encodePlain(leaf: Leaf, values: Plain): Uint8Array {
  if (leaf.element.type === 'BOOLEAN') return packBits(values.bytes);
  const physical = toPhysical(leaf, values);
  if (physicalWidth(leaf.element) !== VARIABLE) return physical.bytes;
  const out = Buffer.allocUnsafe(physical.bytes.length + 4 * values.valid.length);
  for (let row = 0; row < values.valid.length; row++) {
    const start = startOf(physical, row);
    const length = startOf(physical, row + 1) - start;
    copyBytes(physical.bytes, start, length, out, out.writeUInt32LE(length, start + 4 * row));
  }
  return out;
}

function withoutNulls(plain: Plain): Plain {
  return plain.valid.includes(0) ? takePlain(plain, rowsWhere(plain.valid, Boolean)) : plain;
}

/** Readers take the categories of a dictionary column, and their order, from its dictionary page. */
function chooseDictionary(
  leaf: Leaf,
  values: Plain,
  categories: Dictionary | undefined,
): { entries: Plain; indexes: Int32Array } | undefined {
  if (leaf.element.type === 'BOOLEAN') return undefined;
  if (categories && categories.twins.size === 0) {
    const indexes = categories.indexesOf(values);
    checkStored(!indexes.includes(-1), 'a value is missing from its dictionary');
    return { entries: categories.entries, indexes };
  }
  const found = findDistinct(values, Math.min(MAX_ENTRIES, values.valid.length >> 1));
  return found.indexes.length === values.valid.length && found.indexes.length > 0 ? found : undefined;
}

function appendLevels(page: ByteWriter, levels: Uint8Array, greatest: number): void {
  if (greatest === 0) return;
  const start = page.offset;
  page.appendUint32(0);
  const length = writeRleBitPackedHybrid(page, levels, bitWidth(greatest));
  page.view.setUint32(start, length, true);
}

/** `offset` is where the chunk will lie in the file. */
export function encodeColumnChunk(
  leaf: Leaf,
  stripe: Stripe,
  offset: number,
  categories?: Dictionary,
): { bytes: Uint8Array; chunk: ColumnChunk } {
  const { definitions, repetitions } = stripe;
  const out = new ByteWriter();
  let saved = 0;
  const addPage = (
    page: Uint8Array,
    header: Omit<PageHeader, 'uncompressed_page_size' | 'compressed_page_size'>,
  ): void => {
    const packed = snappyCompress(page);
    writePageHeader(out, {
      ...header,
      uncompressed_page_size: page.length,
      compressed_page_size: packed.length,
      crc: crc32(packed) | 0,
    });
    out.appendBytes(packed);
    saved += page.length - packed.length;
  };

  const values = withoutNulls(stripe.values);
  const dictionary = chooseDictionary(leaf, values, categories);
  const entries = dictionary?.entries.valid.length ?? 0;
  if (dictionary)
    addPage(encodePlain(leaf, dictionary.entries), {
      type: 'DICTIONARY_PAGE',
      dictionary_page_header: { num_values: entries, encoding: 'PLAIN' },
    });
  const dataStart = out.offset;
  const encoding = dictionary ? 'RLE_DICTIONARY' : 'PLAIN';
  const step = Math.ceil(definitions.length / Math.ceil((dictionary ? 1 : values.bytes.length + 1) / PAGE_BYTES));
  for (let from = 0, to = 0, first = 0, end = 0; from < definitions.length; from = to, first = end) {
    for (; to < definitions.length && (to < from + step || repetitions[to] > 0); to++) end += stripe.values.valid[to];
    const page = new ByteWriter();
    appendLevels(page, repetitions.subarray(from, to), leaf.repeated);
    appendLevels(page, definitions.subarray(from, to), leaf.defined);
    if (dictionary) {
      const width = bitWidth(Math.max(entries - 1, 1));
      page.appendUint8(width);
      writeRleBitPackedHybrid(page, dictionary.indexes.subarray(first, end), width);
    } else page.appendBytes(encodePlain(leaf, slicePlain(values, first, end)));
    const levelEncodings = { definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' } as const;
    addPage(page.getBytes(), {
      type: 'DATA_PAGE',
      data_page_header: { num_values: to - from, encoding, ...levelEncodings },
    });
  }
  const meta_data: ColumnChunk['meta_data'] = {
    type: leaf.element.type ?? 'BYTE_ARRAY',
    encodings: dictionary ? ['PLAIN', 'RLE', encoding] : ['PLAIN', 'RLE'],
    path_in_schema: leaf.path,
    codec: 'SNAPPY',
    num_values: BigInt(definitions.length),
    total_uncompressed_size: BigInt(out.offset + saved),
    total_compressed_size: BigInt(out.offset),
    data_page_offset: BigInt(offset + dataStart),
    dictionary_page_offset: dictionary && BigInt(offset),
  };
  return { bytes: out.getBytes(), chunk: { file_offset: 0n, meta_data } };
}
