// Merges sorted runs through a binary heap of their heads.
import { copyBytes, i32At, setI32 } from '../access';
import { keyEnd, partStart, sizeOf } from './records';
import { compareEntries, wordAt } from './sort';

/** A run's place in a merge: an entry for its next record, and then the end of its records in memory (u32). */
const HEAD: usize = 32;

function loadHead(head: usize, part: i32, flip: u64): void {
  const record = usize(load<u32>(head, 8));
  const key = partStart(record, part);
  store<u32>(head, key, 12);
  store<u64>(head, wordAt(key, keyEnd(record)) ^ flip);
}

/** Ties go to the earlier run. */
function precedes(left: usize, right: usize, sign: i32): bool {
  if (load<u64>(left) !== load<u64>(right)) return load<u64>(left) < load<u64>(right);
  const order = sign * compareEntries(left, right);
  return order < 0 || (order === 0 && left < right);
}

function siftDown(queue: usize, runs: i32, from: i32, sign: i32): void {
  const head = i32At(queue, from);
  let at = from;
  for (let child = 2 * at + 1; child < runs; child = 2 * at + 1) {
    if (child + 1 < runs && precedes(i32At(queue, child + 1), i32At(queue, child), sign)) child++;
    if (!precedes(i32At(queue, child), head, sign)) break;
    setI32(queue, at, i32At(queue, child));
    at = child;
  }
  setI32(queue, at, head);
}

/** Copies records to `out` in order, until it reaches `limit` or a run needs more. `queue` has 4 bytes a run. */
export function mergeRecords(
  heads: usize,
  runs: i32,
  queue: usize,
  part: i32,
  descending: bool,
  out: usize,
  limit: usize,
): usize {
  const flip = descending ? u64.MAX_VALUE : 0;
  const sign = descending ? -1 : 1;
  for (let run = runs - 1; run >= 0; run--) {
    loadHead(heads + usize(run) * HEAD, part, flip);
    setI32(queue, run, i32(heads + usize(run) * HEAD));
    siftDown(queue, runs, run, sign);
  }
  let at = out;
  while (at < limit) {
    const best = usize(i32At(queue, 0));
    const record = usize(load<u32>(best, 8));
    at = copyBytes(at, record, sizeOf(record));
    store<u32>(best, record + sizeOf(record), 8);
    if (load<u32>(best, 8) === load<u32>(best, 16)) break;
    loadHead(best, part, flip);
    siftDown(queue, runs, 0, sign);
  }
  return at;
}
