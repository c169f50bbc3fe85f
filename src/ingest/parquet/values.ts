// The encodings of a page. hyparquet's own readers of the common ones make an object for each value, and check little.
import type { DataReader, Encoding, SchemaElement } from 'hyparquet';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { aligned, bytesOf, unpackBits } from '../../arrow/buffers.js';
import { VARIABLE } from '../../arrow/field.js';
import { copyBytes, emptyPlain, type Plain } from '../../arrow/plain.js';
import { FrcError } from '../../errors.js';
import { physicalWidth } from '../../parquet/leaf-types.js';
import { checkParquet } from '../../parquet/malformed.js';

const SHORT = 'a page ends before its values do';

export function readerOf({ buffer, byteOffset, length }: Uint8Array): DataReader {
  return { view: new DataView(buffer, byteOffset, length), offset: 0 };
}

/** Fills `out` from runs of one value and groups of eight packed ones. */
export function readHybrid<Items extends Uint8Array | Int32Array>(bytes: Uint8Array, width: number, out: Items): Items {
  checkParquet(width < 32, `a page has indexes of ${width} bits`);
  const mask = 2 ** width - 1;
  for (let at = 0, done = 0; done < out.length; ) {
    let head = 0;
    for (let weight = 1; weight === 1 || bytes[at - 1] > 127; weight *= 128) head += (bytes[at++] & 127) * weight;
    const packed = head % 2 === 1;
    const end = Math.min(done + (packed ? 4 * (head - 1) : head / 2), out.length);
    const length = Math.ceil((packed ? (end - done) * width : width) / 8);
    checkParquet(at + length <= bytes.length && end >= done, SHORT);
    for (let index = done, bit = 0; index < (packed ? end : done + 1); index++, bit += width) {
      const from = at + (bit >>> 3);
      const shift = bit & 7;
      let value = bytes[from] >>> shift;
      for (let have = 8 - shift, next = from + 1; have < width; have += 8) value |= bytes[next++] << have;
      out[index] = value & mask;
    }
    if (!packed) out.fill(out[done], done, end);
    at += length;
    done = end;
  }
  return out;
}

function fixed(width: number, count: number, bytes: Uint8Array): Plain {
  checkParquet(width * count <= bytes.length, SHORT);
  return {
    width,
    valid: new Uint8Array(count).fill(1),
    bytes: aligned(bytes.subarray(0, width * count), 4),
    offsets: new Int32Array(),
  };
}

function readStrings(page: Buffer, count: number): Plain {
  checkParquet(4 * count <= page.length, SHORT);
  const { valid, bytes, offsets } = emptyPlain(VARIABLE, count, page.length - 4 * count);
  for (let row = 0; row < count; row++) {
    const at = offsets[row] + 4 * row;
    const length = page.readUInt32LE(at);
    checkParquet(offsets[row] + length <= bytes.length, SHORT);
    copyBytes(page, at + 4, length, bytes, offsets[row]);
    offsets[row + 1] = offsets[row] + length;
  }
  return { width: VARIABLE, valid: valid.fill(1), bytes: bytes.subarray(0, offsets[count]), offsets };
}

/** Returns what follows the deltas. */
function readDeltas(page: Buffer, out: Int32Array | BigInt64Array): Buffer {
  const reader = readerOf(page);
  deltaBinaryUnpack(reader, out.length, out);
  return page.subarray(reader.offset);
}

/** With `prefixed`, each string starts with some bytes of the one before. */
function readDeltaStrings(page: Buffer, count: number, prefixed: boolean): Plain {
  const [prefixes, lengths] = [new Int32Array(count), new Int32Array(count)];
  const suffixes = readDeltas(prefixed ? readDeltas(page, prefixes) : page, lengths);
  const total = lengths.reduce((sum, length, row) => sum + length + prefixes[row], 0);
  const { valid, bytes, offsets } = emptyPlain(VARIABLE, count, total);
  for (let row = 0, at = 0, previous = 0; row < count; previous = offsets[row], at += lengths[row++]) {
    const [start, prefix, length] = [offsets[row], prefixes[row], lengths[row]];
    checkParquet(prefix >= 0 && prefix <= start - previous && length >= 0 && at + length <= suffixes.length, SHORT);
    copyBytes(bytes, previous, prefix, bytes, start);
    copyBytes(suffixes, at, length, bytes, start + prefix);
    offsets[row + 1] = start + prefix + length;
  }
  return { width: VARIABLE, valid: valid.fill(1), bytes, offsets };
}

function joinStreams(page: Buffer, width: number, count: number): Plain {
  const plain = fixed(width, count, new Uint8Array(page.length));
  for (let byte = 0; byte < width; byte++)
    for (let row = 0; row < count; row++) plain.bytes[row * width + byte] = page[byte * count + row];
  return plain;
}

/** The values of a page that uses no dictionary, in their physical type. */
export function readValues(element: SchemaElement, encoding: Encoding, page: Buffer, count: number): Plain {
  const { type } = element;
  const width = physicalWidth(element);
  if (count === 0) return emptyPlain(width, 0);
  if (type === 'BOOLEAN' && encoding === 'RLE')
    return fixed(1, count, readHybrid(page.subarray(4), 1, new Uint8Array(count)));
  if (type === 'BOOLEAN' && encoding === 'PLAIN')
    return fixed(1, count, unpackBits(page, 0, Math.min(count, 8 * page.length)));
  if (encoding === 'PLAIN') return width === VARIABLE ? readStrings(page, count) : fixed(width, count, page);
  if (encoding === 'BYTE_STREAM_SPLIT' && width !== VARIABLE) return joinStreams(page, width, count);
  if (encoding === 'DELTA_BINARY_PACKED' && (type === 'INT32' || type === 'INT64')) {
    const integers = type === 'INT32' ? new Int32Array(count) : new BigInt64Array(count);
    readDeltas(page, integers);
    return fixed(width, count, bytesOf(integers));
  }
  if (encoding === 'DELTA_LENGTH_BYTE_ARRAY' || encoding === 'DELTA_BYTE_ARRAY') {
    const strings = readDeltaStrings(page, count, encoding === 'DELTA_BYTE_ARRAY');
    return width === VARIABLE ? strings : fixed(width, count, strings.bytes);
  }
  throw new FrcError('unsupported', `frc does not read Parquet's ${encoding ?? 'newer'} encoding of ${type}`);
}
