// Which lines are rows, and which of their fields are cells.
import { sameBytes } from '../access';
import { CONTROL_Z, delimiter, isLineEnd, SPACE } from './dialect';

const TAB = 9;
const BYTE_ORDER_MARK: u32 = 0xbfbbef;

/** Empty fields that end a record past this many are no cells; 0 if they all are. */
export let width = 0;
let header: usize = 0;
let headerLength: usize = 0;

export function setRowRules(newWidth: i32, newHeader: usize, newHeaderLength: usize): void {
  width = newWidth;
  header = newHeader;
  headerLength = newHeaderLength;
}

function isBlank(byte: i32): bool {
  return (byte === SPACE || byte === TAB || byte === CONTROL_Z) && byte !== delimiter;
}

/** Files that were joined repeat their header, and its byte-order mark with it. */
function skipHeader(line: usize, end: usize): usize {
  const start = (load<u32>(line) & 0xffffff) === BYTE_ORDER_MARK ? line + 3 : line;
  const matches =
    headerLength > 0 && start + headerLength <= end && inline.always(sameBytes(start, header, headerLength));
  return matches ? start + headerLength : line;
}

/** Whether a line's first byte shows that `skipNonRows` would stop at it. */
export function startsRow(line: usize): bool {
  const first = i32(load<u8>(line));
  return (
    first > SPACE && first !== i32(BYTE_ORDER_MARK & 255) && (headerLength === 0 || first !== i32(load<u8>(header)))
  );
}

/**
 * From the start of a line, passes the lines that are blank or repeat the header. With one column, all are rows,
 * but for the Ctrl-Z with which DOS ends a file.
 */
export function skipNonRows(from: usize, end: usize): usize {
  let line = from;
  while (line < end && delimiter >= 0) {
    let at = inline.always(skipHeader(line, end));
    while (at < end && isBlank(load<u8>(at))) at++;
    if (at < end && !isLineEnd(load<u8>(at))) break;
    line = min(at + 1, end);
  }
  return line + 1 === end && load<u8>(line) === CONTROL_Z && delimiter < 0 ? end : line;
}
