// Arrow's offsets and bytes, to and from spans.
import { copyBytes, i32At, isPresent, setI32, setSpan, spanLength, spanStart } from '../access';
import { needsQuotes, writeQuoted } from '../csv/quoting';

/**
 * Gives each string the span of its field in the current dialect: empty for a null, and in quotes at `out` if it is
 * empty or needs them. `out` must hold each byte twice, and two more for each row.
 */
export function stringsToFields(offsets: usize, valid: usize, bytes: usize, rows: i32, out: usize, spans: usize): void {
  let at = out;
  for (let row = 0; row < rows; row++) {
    const start = bytes + usize(i32At(offsets, row));
    const length = usize(i32At(offsets, row + 1) - i32At(offsets, row));
    if (isPresent(valid, row) && (length === 0 || needsQuotes(start, length))) {
      const end = writeQuoted(start, length, false, at);
      setSpan(spans, row, at, end - at);
      at = end;
    } else setSpan(spans, row, start, length);
  }
}

/** Joins the spans at `out`, and writes their offsets and validity bytes. */
export function spansToStrings(spans: usize, rows: i32, valid: usize, offsets: usize, out: usize): void {
  let at = out;
  setI32(offsets, 0, 0);
  for (let row = 0; row < rows; row++) {
    const start = spanStart(spans, row);
    if (start !== 0) at = inline.always(copyBytes(at, start, spanLength(spans, row)));
    store<u8>(valid + usize(row), u8(start !== 0));
    setI32(offsets, row + 1, i32(at - out));
  }
}
