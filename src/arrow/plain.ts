// The one shape that every Arrow column passes through, on its way in and out. Dictionaries, runs and views are
// resolved in it, and nested values are JSON.
import { crc32 } from 'node:zlib';
import { FrcError } from '../errors.js';
import { VARIABLE } from './field.js';

export interface Plain {
  /** The bytes of each value, or VARIABLE. */
  width: number;
  /** A byte for each row, 0 for a null. */
  valid: Uint8Array;
  /** A null is zeros, or no bytes. */
  bytes: Uint8Array;
  /** For VARIABLE, where each value starts, from 0, and where the last ends. */
  offsets: Int32Array;
}

/** Some rows of a table. */
export interface PlainRows {
  rows: number;
  columns: Plain[];
}

const MAX_BYTES = 256 * 1024 * 1024;

/** Whoever meets this error with several rows tries again with fewer. */
export function checkRoom(amount: number, limit: number, what: string): void {
  if (amount > limit) throw new FrcError('limit', `a value or dictionary is too large: it passes ${limit} ${what}`);
}

/** Runs `work` on the rows, in halves where it meets a limit. */
export function* inPartsThatFit<T>(from: number, to: number, work: (from: number, to: number) => T): Generator<T> {
  let result: T;
  try {
    result = work(from, to);
  } catch (error) {
    if (!(error instanceof FrcError) || error.kind !== 'limit' || to - from === 1) throw error;
    const middle = Math.floor((from + to) / 2);
    yield* inPartsThatFit(from, middle, work);
    yield* inPartsThatFit(middle, to, work);
    return;
  }
  yield result;
}

export function emptyPlain(width: number, rows: number, variableBytes = 0): Plain {
  const length = width === VARIABLE ? variableBytes : width * rows;
  checkRoom(length, MAX_BYTES, 'bytes');
  const offsets = new Int32Array(width === VARIABLE ? rows + 1 : 0);
  return { width, valid: new Uint8Array(rows), bytes: new Uint8Array(length), offsets };
}

export function startOf({ width, offsets }: Plain, row: number): number {
  return width === VARIABLE ? offsets[row] : width * row;
}

export function bufferOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

/** A short run is quicker to copy here than through a view. */
export function copyBytes(source: Uint8Array, start: number, length: number, target: Uint8Array, at: number): void {
  if (length > 48) target.set(source.subarray(start, start + length), at);
  else for (let index = 0; index < length; index++) target[at + index] = source[start + index];
}

/** Shares the bytes of `plain`. */
export function slicePlain(plain: Plain, from: number, to: number): Plain {
  if (from === 0 && to === plain.valid.length) return plain;
  const start = startOf(plain, from);
  const offsets = plain.offsets.slice(from, to + 1);
  for (let row = 0; row < offsets.length; row++) offsets[row] -= start;
  const bytes = plain.bytes.subarray(start, startOf(plain, to));
  return { width: plain.width, valid: plain.valid.subarray(from, to), bytes, offsets };
}

/** The result owns its buffers, so it can move to another thread. */
export function concatPlains(width: number, parts: readonly Plain[]): Plain {
  const total = (part: 'valid' | 'bytes'): number => parts.reduce((sum, plain) => sum + plain[part].length, 0);
  const whole = emptyPlain(width, total('valid'), total('bytes'));
  let [first, start] = [0, 0];
  for (const { valid, bytes, offsets } of parts) {
    whole.valid.set(valid, first);
    whole.bytes.set(bytes, start);
    for (let row = 1; row < offsets.length; row++) whole.offsets[first + row] = start + offsets[row];
    first += valid.length;
    start += bytes.length;
  }
  return whole;
}

export function sliceRows({ columns }: PlainRows, from: number, to: number): PlainRows {
  return { rows: to - from, columns: columns.map((column) => slicePlain(column, from, to)) };
}

export function concatRows(parts: readonly PlainRows[]): PlainRows {
  return {
    rows: parts.reduce((sum, part) => sum + part.rows, 0),
    columns: parts[0].columns.map(({ width }, column) =>
      concatPlains(
        width,
        parts.map((part) => part.columns[column]),
      ),
    ),
  };
}

/** Joins batches until they reach either limit. */
export async function* regroup(
  batches: AsyncIterable<PlainRows>,
  limits: { rows: number; bytes: number },
): AsyncGenerator<PlainRows> {
  let [parts, rows, bytes] = [[] as PlainRows[], 0, 0];
  for await (const batch of batches) {
    parts.push(batch);
    rows += batch.rows;
    bytes += batch.columns.reduce((sum, column) => sum + column.bytes.length + batch.rows, 0);
    if (rows < limits.rows && bytes < limits.bytes) continue;
    yield concatRows(parts);
    [parts, rows, bytes] = [[], 0, 0];
  }
  if (rows > 0) yield concatRows(parts);
}

function takeWords({ width, valid, bytes }: Plain, rows: Int32Array): Plain {
  const taken = emptyPlain(width, rows.length);
  const [source, target] = [bytes, taken.bytes].map(
    ({ buffer, byteOffset, length }) => new Int32Array(buffer, byteOffset, length / 4),
  );
  const words = width / 4;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (row < 0) continue;
    taken.valid[index] = valid[row];
    for (let word = 0; word < words; word++) target[index * words + word] = source[row * words + word];
  }
  return taken;
}

/** The given rows; -1 gives a null. */
export function takePlain(plain: Plain, rows: Int32Array): Plain {
  const { width, valid, bytes, offsets } = plain;
  if (width % 4 === 0 && bytes.byteOffset % 4 === 0) return takeWords(plain, rows);
  let total = 0;
  if (width === VARIABLE)
    for (let index = 0; index < rows.length; index++)
      if (rows[index] >= 0) total += offsets[rows[index] + 1] - offsets[rows[index]];
  const taken = emptyPlain(width, rows.length, total);
  for (let index = 0, at = 0; index < rows.length; index++) {
    const row = rows[index];
    const start = row < 0 ? 0 : startOf(plain, row);
    const length = row < 0 ? 0 : startOf(plain, row + 1) - start;
    if (row >= 0) taken.valid[index] = valid[row];
    copyBytes(bytes, start, length, taken.bytes, at);
    at += width === VARIABLE ? length : width;
    if (width === VARIABLE) taken.offsets[index + 1] = at;
  }
  return taken;
}

/** The places of the items that pass. */
export function rowsWhere(items: ArrayLike<number>, passes: (item: number, row: number) => boolean): Int32Array {
  const rows = new Int32Array(items.length);
  let count = 0;
  for (let row = 0; row < items.length; row++) if (passes(items[row], row)) rows[count++] = row;
  return rows.subarray(0, count);
}

/** Makes a null of each row that has a 0 in `valid`. */
export function maskPlain(plain: Plain, valid: Uint8Array): Plain {
  const rows = new Int32Array(valid.length);
  for (let row = 0; row < rows.length; row++) rows[row] = valid[row] ? row : -1;
  return takePlain(plain, rows);
}

export function sameCell(left: Plain, leftRow: number, right: Plain, rightRow: number): boolean {
  const start = startOf(left, leftRow);
  const other = startOf(right, rightRow);
  const length = startOf(left, leftRow + 1) - start;
  if (left.valid[leftRow] !== right.valid[rightRow] || length !== startOf(right, rightRow + 1) - other) return false;
  for (let index = 0; index < length; index++)
    if (left.bytes[start + index] !== right.bytes[other + index]) return false;
  return true;
}

/** The strings have a character for each byte. */
export function plainOfStrings(cells: readonly (string | null)[]): Plain {
  const plain = emptyPlain(
    VARIABLE,
    cells.length,
    cells.reduce((sum, cell) => sum + (cell?.length ?? 0), 0),
  );
  bufferOf(plain.bytes).write(cells.join(''), 'latin1');
  cells.forEach((cell, row) => {
    plain.valid[row] = Number(cell !== null);
    plain.offsets[row + 1] = plain.offsets[row] + (cell?.length ?? 0);
  });
  return plain;
}

export function stringsOfPlain(plain: Plain): (string | null)[] {
  const text = bufferOf(plain.bytes).toString('latin1');
  return Array.from(plain.valid, (valid, row) =>
    valid ? text.slice(startOf(plain, row), startOf(plain, row + 1)) : null,
  );
}

/** What a segment made from Arrow keeps in place of the checksum of its text. */
export function checksumOf(columns: readonly Plain[]): number {
  const parts = columns.flatMap(({ valid, offsets, bytes }) => [valid, offsets, bytes]);
  // An empty view may have no address, for which zlib starts the sum again.
  return parts.reduce((sum, part) => (part.length === 0 ? sum : crc32(bufferOf(part), sum)), 0);
}
