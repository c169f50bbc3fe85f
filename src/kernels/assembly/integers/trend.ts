// A line through each block:  value = intercept + (slope * rowInBlock >> 8) + residual
//
//   | frame of intercepts | frame of slopes | frame of residuals |
import { i64At, setI64 } from '../access';
import { BLOCK_ROWS, BLOCK_SHIFT, blockCount } from './block';
import { frameEnd, frameValue, readFrame, writeFrame } from './frame';

export function writeTrend(values: usize, count: i32, scratch: usize, out: usize): usize {
  const blocks = blockCount(count);
  const intercepts = scratch + (usize(count) << 3);
  const slopes = intercepts + (usize(blocks) << 3);
  for (let block = 0; block < blocks; block++) {
    const first = block << BLOCK_SHIFT;
    const rows = min(BLOCK_ROWS, count - first);
    const slope = rows > 1 ? ((i64At(values, first + rows - 1) - i64At(values, first)) << 8) / i64(rows - 1) : 0;
    let intercept = i64.MAX_VALUE;
    for (let i = 0; i < rows; i++) {
      const level = i64At(values, first + i) - ((slope * i64(i)) >> 8);
      setI64(scratch, first + i, level);
      intercept = min(intercept, level);
    }
    for (let i = first; i < first + rows; i++) setI64(scratch, i, i64At(scratch, i) - intercept);
    setI64(intercepts, block, intercept);
    setI64(slopes, block, slope);
  }
  return writeFrame(scratch, count, writeFrame(slopes, blocks, writeFrame(intercepts, blocks, out)));
}

export function readTrend(section: usize, rows: i32, from: i32, to: i32, out: usize): void {
  const slopes = frameEnd(section, blockCount(rows));
  readFrame(frameEnd(slopes, blockCount(rows)), from, to - from, out);
  for (let row = from; row < to; ) {
    const block = row >> BLOCK_SHIFT;
    const intercept = frameValue(section, block);
    const slope = frameValue(slopes, block);
    for (const end = min(to, (block + 1) << BLOCK_SHIFT); row < end; row++) {
      setI64(out, row - from, i64At(out, row - from) + intercept + ((slope * i64(row & (BLOCK_ROWS - 1))) >> 8));
    }
  }
}
