// Hands a record batch's nodes and buffers to its fields, depth first.
import {
  type ArrowArray,
  type Field,
  hasValidity,
  isListView,
  isNested,
  isView,
  VARIABLE,
  valueWidth,
} from '../../arrow/field.js';
import type { FlatTable } from '../../arrow/flat-table.js';
import { VERSION } from '../../arrow/ipc.js';
import { checkArrow } from '../../arrow/malformed.js';
import type { Arena } from '../../kernels/arena.js';
import { checkExpansion } from '../expansion.js';
import type { Message } from './messages.js';
import { unpackBuffer, unpackedLength } from './unpack.js';

export interface ArrowBatch {
  rows: number;
  arrays: ArrowArray[];
  /** Of its buffers, unpacked. */
  bytes: number;
}

/** Not counting the validity bitmap, or a view's data buffers. */
function countBuffers(field: Field): number {
  const { kind } = field;
  if (field.dictionary || isView(field)) return 1;
  if (kind === 'union') return field.dense ? 2 : 1;
  if (['null', 'struct', 'fixedSizeList', 'runEndEncoded'].includes(kind)) return 0;
  return isListView(field) || (!isNested(field) && valueWidth(field) === VARIABLE) ? 2 : 1;
}

export function readBatch(
  arena: Arena,
  fields: readonly Field[],
  batch: FlatTable,
  { body, version }: Message,
): ArrowBatch {
  const compression = batch.table(3);
  const lists = {
    nodes: batch.items(1, 16).values(),
    buffers: batch.items(2, 16).values(),
    counts: batch.items(4, 8).values(),
  };
  const next = (list: keyof typeof lists): number => {
    const { value } = lists[list].next();
    checkArrow(value !== undefined, `a batch has too few ${list} for its schema`);
    return value;
  };
  const size = (place: number): number => {
    const value = batch.read(place, 8);
    checkArrow(Number.isSafeInteger(value) && value >= 0, `a batch has a length or offset of ${value}`);
    return value;
  };
  const storedAt = (place: number): Uint8Array => {
    const [offset, length] = [size(place), size(place + 8)];
    checkArrow(length === 0 || offset + length <= body.length, 'a buffer lies outside its batch');
    return body.subarray(offset, offset + length);
  };
  if (compression) {
    const stated = batch.items(2, 16).reduce((sum, place) => sum + unpackedLength(storedAt(place)), 0);
    checkExpansion('a record batch', body.length, stated);
  }
  let bytes = 0;
  const nextBuffer = (): Uint8Array => {
    const stored = storedAt(next('buffers'));
    const buffer = compression ? unpackBuffer(arena, compression.int(0, 1), stored) : stored;
    bytes += buffer.length;
    return buffer;
  };
  const readArray = (field: Field): ArrowArray => {
    const node = next('nodes');
    const [length, nulls] = [size(node), size(node + 8)];
    const bitmap = hasValidity(field) || (field.kind === 'union' && version === VERSION.v4) ? nextBuffer() : undefined;
    const validity = (nulls > 0 && bitmap) || new Uint8Array();
    checkArrow(nulls === 0 || !bitmap || 8 * bitmap.length >= length, 'a validity bitmap is too short for its rows');
    const buffers: Uint8Array[] = [];
    const count = countBuffers(field) + (isView(field) && !field.dictionary ? size(next('counts')) : 0);
    while (buffers.length < count) buffers.push(nextBuffer());
    return { field, length, nulls, validity, buffers, children: field.dictionary ? [] : field.children.map(readArray) };
  };
  const rows = batch.int(0, 8);
  const arrays = fields.map(readArray);
  checkArrow(
    Number.isSafeInteger(rows) && rows >= 0 && arrays.every(({ length }) => length === rows),
    "a batch's columns differ in length",
  );
  checkArrow(lists.nodes.next().done === true, 'a batch has more columns than its schema');
  return { rows, arrays, bytes };
}
