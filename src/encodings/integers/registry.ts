import { checkStored } from '../../errors.js';
import type { Encoding, HeaderSource, IntegerSource, VectorReader } from '../reading.js';
import { lookup } from '../relations/lookup.js';
import { multiple } from '../relations/multiple.js';
import { product } from '../relations/product.js';
import { sum } from '../relations/sum.js';
import { binned } from './binned.js';
import { constant } from './constant.js';
import { decimalFloat } from './decimal-float.js';
import { dictionary } from './dictionary.js';
import { divided } from './divided.js';
import { entropy } from './entropy.js';
import { frame } from './frame.js';
import { patched, sparse } from './patched.js';
import { runs } from './runs.js';
import { decodeTable } from './table.js';
import { trend } from './trend.js';

export const INTEGER_ENCODINGS: readonly Encoding<IntegerSource>[] = [
  constant,
  frame,
  patched,
  sparse,
  runs,
  trend,
  binned,
  dictionary,
  divided,
  decimalFloat,
  lookup,
  sum,
  product,
  multiple,
  entropy,
];

const MAX_NESTING = 16;
const MAX_TABLE_ENTRIES = 1 << 20;

function readTable(source: HeaderSource, depth: number): ReturnType<IntegerSource['table']> {
  const { header, arena } = source;
  const count = header.uint(MAX_TABLE_ENTRIES);
  checkStored(count > 0, 'a table in a segment header is empty');
  let sections = 0;
  const reader = readIntegerEncoding({ header, arena, presence: undefined, nextSection: () => sections++ }, 0, depth);
  const blobs = Array.from({ length: sections }, () => header.blob());
  // Its room is taken now, so that the cache counts it. A scan of other columns never fills it.
  const values = arena.allocate(8 * count);
  let isDecoded = false;
  return {
    count,
    get values() {
      if (!isDecoded) decodeTable(arena, reader, count, blobs, values);
      isDecoded = true;
      return values;
    },
  };
}

/** Reads an encoding and those nested in it. It may refer to the first `streams` streams. */
export function readIntegerEncoding(source: HeaderSource, streams: number, depth = 0): VectorReader {
  const id = source.header.byte();
  const encoding = INTEGER_ENCODINGS.find((known) => known.id === id);
  checkStored(encoding !== undefined, `integer encoding ${id} is unknown`);
  checkStored(depth < MAX_NESTING, 'encodings nest too deeply');
  return encoding.read({
    ...source,
    child: () => readIntegerEncoding(source, streams, depth + 1),
    table: () => readTable(source, depth + 1),
    reference: () => source.header.uint(streams - 1),
  });
}
