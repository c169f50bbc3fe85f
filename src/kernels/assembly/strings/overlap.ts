// A string as the start of another column's string, a middle of its own, and the end of that other string.
// `heads` is 0 for none of the other string, 1 for all of it, and otherwise the number of bytes plus 1.
import { copyBytes, i64At, setI64, setSpan, spanLength, spanStart } from '../access';
import { sharedPrefix } from './compare';

/** A shorter match costs more to note than it saves. */
const MIN_SHARED: usize = 4;

/** Returns the bytes that the middles hold. */
export function splitOverlap(spans: usize, others: usize, rows: i32, heads: usize, tails: usize, middles: usize): f64 {
  let total: f64 = 0;
  for (let row = 0; row < rows; row++) {
    const start = spanStart(spans, row);
    const length = spanLength(spans, row);
    const other = spanStart(others, row);
    const otherLength = spanLength(others, row);
    const limit = min(length, otherLength);
    let head = sharedPrefix(start, other, limit);
    if (head < MIN_SHARED && head < otherLength) head = 0;
    let tail: usize = 0;
    while (head + tail < limit && load<u8>(start + length - tail - 1) === load<u8>(other + otherLength - tail - 1))
      tail++;
    if (tail < MIN_SHARED) tail = 0;
    setI64(heads, row, head === otherLength ? 1 : head === 0 ? 0 : head + 1);
    setI64(tails, row, tail);
    setSpan(middles, row, start + head, length - head - tail);
    total += f64(length - head - tail);
  }
  return total;
}

/** Rewrites `middles` as the whole strings. `out` needs the bytes of the middles and of the others. */
export function joinOverlap(middles: usize, others: usize, rows: i32, heads: usize, tails: usize, out: usize): void {
  let at = out;
  for (let row = 0; row < rows; row++) {
    const other = spanStart(others, row);
    const otherLength = u64(spanLength(others, row));
    const code = u64(i64At(heads, row));
    const head = code === 1 ? otherLength : code === 0 ? 0 : code - 1;
    const tail = u64(i64At(tails, row));
    if (head > otherLength || tail > otherLength - head) unreachable();
    const start = at;
    at = copyBytes(at, other, usize(head));
    at = copyBytes(at, spanStart(middles, row), spanLength(middles, row));
    at = copyBytes(at, other + usize(otherLength - tail), usize(tail));
    setSpan(middles, row, start, at - start);
  }
}
