// Rows as runs of bytes, which the sorter can move. For each column:
//
//   | valid: u8 | for a variable width, the length: u32 | the value |
import { VARIABLE } from './field.js';
import { bufferOf, copyBytes, emptyPlain, type Plain, type PlainRows, startOf } from './plain.js';

/** A value for each row. */
export function joinRows({ rows, columns }: PlainRows): Plain {
  const total = columns.reduce((sum, { width, bytes }) => sum + bytes.length + rows * (width === VARIABLE ? 5 : 1), 0);
  const joined = emptyPlain(VARIABLE, rows, total);
  const out = bufferOf(joined.bytes);
  for (let row = 0, at = 0; row < rows; joined.offsets[++row] = at) {
    for (const plain of columns) {
      const start = startOf(plain, row);
      const length = startOf(plain, row + 1) - start;
      out[at++] = plain.valid[row];
      if (plain.width === VARIABLE) at = out.writeUInt32LE(length, at);
      copyBytes(plain.bytes, start, length, out, at);
      at += length;
    }
  }
  return joined;
}

/** There must be at least one column. */
export function splitRows(joined: Uint8Array, widths: readonly number[]): PlainRows {
  const bytes = bufferOf(joined);
  const totals = widths.map(() => 0);
  let rows = 0;
  for (let at = 0; at < bytes.length; rows++) {
    for (let column = 0; column < widths.length; column++) {
      const length = widths[column] === VARIABLE ? bytes.readUInt32LE(at + 1) : widths[column];
      totals[column] += length;
      at += length + (widths[column] === VARIABLE ? 5 : 1);
    }
  }
  const columns = widths.map((width, column) => emptyPlain(width, rows, totals[column]));
  for (let row = 0, at = 0; row < rows; row++) {
    for (const plain of columns) {
      plain.valid[row] = bytes[at++];
      if (plain.width === VARIABLE) {
        plain.offsets[row + 1] = plain.offsets[row] + bytes.readUInt32LE(at);
        at += 4;
      }
      const length = startOf(plain, row + 1) - startOf(plain, row);
      copyBytes(bytes, at, length, plain.bytes, startOf(plain, row));
      at += length;
    }
  }
  return { rows, columns };
}
