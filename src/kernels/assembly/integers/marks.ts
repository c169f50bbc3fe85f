// Patches and runs both store a list of marked rows, each with a value:
//
//   | marks: varint | frame of slots, ascending | frame of values |      (the frames only if marks > 0)
import { i64At, setI64 } from '../access';
import { countBelow, frameEnd, frameValue, readFrame, readVarint, varint, writeFrame, writeVarint } from './frame';
import { fillIntegers } from './vectors';

function writeMarks(slots: usize, values: usize, marks: i32, out: usize): usize {
  const at = writeVarint(out, marks);
  return marks === 0 ? at : writeFrame(values, marks, writeFrame(slots, marks, at));
}

function readMarkCount(section: usize, rows: i32): usize {
  const slots = readVarint(section);
  if (varint > u64(rows)) unreachable();
  return slots;
}

/** Marks the values outside `low..high`; a frame of all rows follows unless `low` equals `high`. */
export function writePatched(values: usize, count: i32, low: i64, high: i64, scratch: usize, out: usize): usize {
  const slots = scratch;
  const outliers = slots + (usize(count) << 3);
  const inliers = outliers + (usize(count) << 3);
  let first = 0;
  while (first < count && u64(i64At(values, first) - low) > u64(high - low)) first++;
  const filler = first < count ? i64At(values, first) : low;
  let marks = 0;
  for (let i = 0; i < count; i++) {
    const value = i64At(values, i);
    const outside = u64(value - low) > u64(high - low);
    if (outside) {
      setI64(slots, marks, i);
      setI64(outliers, marks++, value);
    }
    setI64(inliers, i, select(filler, value, outside));
  }
  const end = writeMarks(slots, outliers, marks, out);
  return low === high ? end : writeFrame(inliers, count, end);
}

/** `common` points to the value of the unmarked rows, or is 0 when a frame holds them. */
export function readPatched(section: usize, rows: i32, from: i32, to: i32, common: usize, out: usize): void {
  const slots = readMarkCount(section, rows);
  const marks = i32(varint);
  const outliers = marks === 0 ? slots : frameEnd(slots, marks);
  if (common !== 0) fillIntegers(out, to - from, load<i64>(common));
  else readFrame(marks === 0 ? slots : frameEnd(outliers, marks), from, to - from, out);
  for (let mark = countBelow(slots, marks, from); mark < marks; mark++) {
    const row = u64(frameValue(slots, mark) - i64(from));
    if (row >= u64(to - from)) break;
    setI64(out, i32(row), frameValue(outliers, mark));
  }
}

/** Marks the first row of each run. */
export function writeRuns(values: usize, count: i32, scratch: usize, out: usize): usize {
  const heads = scratch + (usize(count) << 3);
  let marks = 0;
  for (let i = 0; i < count; i++) {
    if (i > 0 && i64At(values, i) === i64At(values, i - 1)) continue;
    setI64(scratch, marks, i);
    setI64(heads, marks++, i64At(values, i));
  }
  return writeMarks(scratch, heads, marks, out);
}

export function readRuns(section: usize, rows: i32, from: i32, to: i32, out: usize): void {
  const slots = readMarkCount(section, rows);
  const marks = i32(varint);
  const heads = frameEnd(slots, marks);
  let row = from;
  for (let run = countBelow(slots, marks, from + 1) - 1; row < to; run++) {
    const end = run + 1 < marks ? min(frameValue(slots, run + 1), i64(to)) : i64(to);
    if (run < 0 || end <= i64(row)) unreachable();
    fillIntegers(out + (usize(row - from) << 3), i32(end) - row, frameValue(heads, run));
    row = i32(end);
  }
}
