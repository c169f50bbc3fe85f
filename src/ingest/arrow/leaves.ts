// Arrays without children, as plain values. `from` and `to` lie within the array.
import { aligned, readIntegers, unpackBits } from '../../arrow/buffers.js';
import { type ArrowArray, isView, offsetWidth, VARIABLE, valueWidth } from '../../arrow/field.js';
import { VIEW } from '../../arrow/ipc.js';
import { checkArrow } from '../../arrow/malformed.js';
import { checkRoom, copyBytes, emptyPlain, maskPlain, type Plain, startOf } from '../../arrow/plain.js';

const SHORT = 'a buffer is too short for its rows';
const MAX_SLICE_BYTES = 64 * 1024 * 1024;

export function validOf({ validity }: ArrowArray, from: number, to: number): Uint8Array {
  return validity.length > 0 ? unpackBits(validity, from, to - from) : new Uint8Array(to - from).fill(1);
}

/** Where each row starts, and where the last ends, among `limit` bytes or items. */
export function offsetsOf({ field, buffers }: ArrowArray, from: number, to: number, limit: number): Float64Array {
  const offsets = readIntegers(buffers[0], offsetWidth(field), true, from, to - from + 1);
  let ordered = offsets[0] >= 0 && offsets[to - from] <= limit;
  for (let row = 0; row < to - from; row++) ordered &&= offsets[row] <= offsets[row + 1];
  checkArrow(ordered, 'offsets run backward or past their data');
  return offsets;
}

function readViews({ buffers: [views, ...data] }: ArrowArray, from: number, valid: Uint8Array): Plain {
  const rows = valid.length;
  checkArrow((from + rows) * VIEW.bytes <= views.length, SHORT);
  const own = aligned(views.subarray(from * VIEW.bytes, (from + rows) * VIEW.bytes), 4);
  const words = new Uint32Array(own.buffer, own.byteOffset, 4 * rows);
  let total = 0;
  for (let row = 0; row < rows; row++) {
    const length = valid[row] * words[4 * row];
    if (length > VIEW.inline)
      checkArrow(words[4 * row + 3] + length <= data[words[4 * row + 2]]?.length, 'a view leads outside its data');
    total += length;
  }
  const { bytes, offsets } = emptyPlain(VARIABLE, rows, total);
  for (let row = 0; row < rows; row++) {
    const length = valid[row] * words[4 * row];
    if (length <= VIEW.inline) copyBytes(own, row * VIEW.bytes + 4, length, bytes, offsets[row]);
    else copyBytes(data[words[4 * row + 2]], words[4 * row + 3], length, bytes, offsets[row]);
    offsets[row + 1] = offsets[row] + length;
  }
  return { width: VARIABLE, valid, bytes, offsets };
}

function readValues(array: ArrowArray, from: number, to: number): Omit<Plain, 'valid'> {
  const { field, buffers } = array;
  const width = valueWidth(field);
  if (width === VARIABLE) {
    const starts = offsetsOf(array, from, to, buffers[1].length);
    const offsets = new Int32Array(starts.length);
    for (let row = 0; row < starts.length; row++) offsets[row] = starts[row] - starts[0];
    return { width, offsets, bytes: buffers[1].subarray(starts[0], starts[to - from]) };
  }
  const isBits = field.kind === 'bool';
  checkArrow((isBits ? to / 8 : to * width) <= buffers[0].length, SHORT);
  const bytes = isBits ? unpackBits(buffers[0], from, to - from) : buffers[0].subarray(from * width, to * width);
  return { width, bytes, offsets: new Int32Array() };
}

/** Most writers leave nulls empty or zero already. */
function hasCleanNulls(plain: Plain): boolean {
  const { width, valid, bytes } = plain;
  for (let row = 0; row < valid.length; row++) {
    if (valid[row]) continue;
    for (let at = startOf(plain, row); at < startOf(plain, row + 1); at++)
      if (width === VARIABLE || bytes[at] !== 0) return false;
  }
  return true;
}

export function readLeaf(array: ArrowArray, from: number, to: number): Plain {
  if (array.field.kind === 'null' || from === to) return emptyPlain(valueWidth(array.field), to - from);
  const valid = validOf(array, from, to);
  const plain = isView(array.field) ? readViews(array, from, valid) : { ...readValues(array, from, to), valid };
  checkRoom(plain.bytes.length, MAX_SLICE_BYTES, 'bytes');
  return array.nulls === 0 || hasCleanNulls(plain) ? plain : maskPlain(plain, valid);
}
