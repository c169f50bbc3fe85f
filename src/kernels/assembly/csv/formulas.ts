import { copyBytes, setSpan, spanLength, spanStart } from '../access';
import { CR, LF, quote, SPACE } from './dialect';

const APOSTROPHE = 39;

/** = + - @, or a tab or line end, which a spreadsheet passes over to reach one of those. */
function startsFormula(byte: i32): bool {
  return byte === 61 || byte === 43 || byte === 45 || byte === 64 || byte === 9 || byte === CR || byte === LF;
}

/** Puts an apostrophe before each value that a spreadsheet would run. `out` needs the fields' bytes, and 1 for each. */
export function escapeFormulas(spans: usize, rows: i32, out: usize): void {
  let at = out;
  for (let row = 0; row < rows; row++) {
    const start = spanStart(spans, row);
    const end = start + spanLength(spans, row);
    const value = start + usize(start < end && i32(load<u8>(start)) === quote);
    let first = value;
    while (first < end && load<u8>(first) === SPACE) first++;
    if (first === end || !startsFormula(load<u8>(first))) continue;
    setSpan(spans, row, at, end - start + 1);
    at = copyBytes(at, start, value - start);
    store<u8>(at, APOSTROPHE);
    at = copyBytes(at + 1, value, end - value);
  }
}
