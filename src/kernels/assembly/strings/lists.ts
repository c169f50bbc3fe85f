import { copyBytes, i32At, i64At, isPresent, setI64, setSpan, spanLength, spanStart } from '../access';
import { BLOCK_ROWS, blockCount } from '../integers/block';
import { frameSum, writeFrame } from '../integers/frame';
import { fillIntegers } from '../integers/vectors';

export function spanLengths(spans: usize, count: i32, out: usize): void {
  for (let i = 0; i < count; i++) setI64(out, i, spanLength(spans, i));
}

export function concatSpans(spans: usize, count: i32, out: usize): usize {
  let at = out;
  for (let i = 0; i < count; i++) at = inline.always(copyBytes(at, spanStart(spans, i), spanLength(spans, i)));
  return at;
}

/** Lays spans of the given lengths end to end from `start`. */
export function spansOfLengths(lengths: usize, count: i32, start: usize, spans: usize): void {
  for (let i = 0, at = start; i < count; i++) {
    const length = usize(i64At(lengths, i));
    setSpan(spans, i, at, length);
    at += length;
  }
}

/** Writes a frame of the total length in each block. */
export function writeBlockTotals(lengths: usize, rows: i32, scratch: usize, out: usize): usize {
  for (let block = 0; block < blockCount(rows); block++) {
    let total: i64 = 0;
    for (let row = block * BLOCK_ROWS; row < min(rows, (block + 1) * BLOCK_ROWS); row++) total += i64At(lengths, row);
    setI64(scratch, block, total);
  }
  return writeFrame(scratch, blockCount(rows), out);
}

/** `out[i] = spans[order[i]]`, for an i32 order. */
export function reorderSpans(spans: usize, order: usize, count: i32, out: usize): void {
  for (let i = 0; i < count; i++) setI64(out, i, i64At(spans, i32At(order, i)));
}

/** Empties the spans of the rows that are not in `mask`. */
export function keepSpans(spans: usize, mask: usize, rows: i32, out: usize): void {
  for (let row = 0; row < rows; row++) {
    setSpan(out, row, spanStart(spans, row), isPresent(mask, row) ? spanLength(spans, row) : 0);
  }
}

/** Looks up each code's span. Returns the first row whose entry is not loaded or does not exist, or `rows`. */
export function gatherSpans(codes: usize, mask: usize, from: i32, rows: i32, table: usize, size: i32, out: usize): i32 {
  for (let row = from; row < rows; row++) {
    if (!isPresent(mask, row)) {
      setSpan(out, row, table, 0);
      continue;
    }
    const code = u64(i64At(codes, row));
    if (code >= u64(size) || spanStart(table, i32(code)) === 0) return row;
    setI64(out, row, i64At(table, i32(code)));
  }
  return rows;
}

export function sumBlockTotals(totals: usize, blocks: i32): f64 {
  return f64(u64(frameSum(totals, blocks)));
}

export function fillSpans(spans: usize, count: i32, start: usize, length: usize): void {
  fillIntegers(spans, count, i64(start) | (i64(length) << 32));
}

/** Takes over each span of `others` that is not empty. */
export function overlaySpans(spans: usize, others: usize, count: i32): void {
  for (let i = 0; i < count; i++) if (spanLength(others, i) !== 0) setI64(spans, i, i64At(others, i));
}
