import type { Dialect } from './dialect.js';

const [LF, CR, CONTROL_Z, BACKSLASH] = [10, 13, 26, 92];

/** Whether the byte at `at` follows an odd number of backslashes. */
function isEscaped(bytes: Uint8Array, at: number): boolean {
  let start = at;
  while (bytes[start - 1] === BACKSLASH) start--;
  return (at - start) % 2 === 1;
}

/** Ends the last of some rows, so that another may follow. The line end replaces a Ctrl-Z, and is never escaped. */
export function withLineEnd(bytes: Uint8Array, { newline, bareEscapes }: Dialect): Uint8Array {
  const rows = bytes.at(-1) === CONTROL_Z ? bytes.subarray(0, -1) : bytes;
  const last = rows.at(-1);
  const length = last === LF && rows.at(-2) === CR ? 2 : Number(last === LF || last === CR);
  const escaped = Boolean(bareEscapes) && isEscaped(rows, rows.length - length);
  if (length > 0 && !escaped) return rows;
  return Buffer.concat([rows, Buffer.from(escaped && length === 0 ? `\\${newline}` : newline)]);
}
