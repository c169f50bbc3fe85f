import { i32At, sameBytes, setI32, spanLength, spanStart } from '../access';

export function sharedPrefix(left: usize, right: usize, limit: usize): usize {
  let done: usize = 0;
  while (done < limit) {
    const equal = usize(ctz(~i8x16.bitmask(i8x16.eq(v128.load(left + done), v128.load(right + done)))));
    done += equal;
    if (equal < 16) break;
  }
  return min(done, limit);
}

/** Whether string `left` of `spans` sorts before string `right`, byte by byte. */
function sortsBefore(spans: usize, left: i32, right: i32): bool {
  const limit = min(spanLength(spans, left), spanLength(spans, right));
  const shared = inline.always(sharedPrefix(spanStart(spans, left), spanStart(spans, right), limit));
  if (shared === limit) return spanLength(spans, left) < spanLength(spans, right);
  return load<u8>(spanStart(spans, left) + shared) < load<u8>(spanStart(spans, right) + shared);
}

/** Merge-sorts the numbers of the strings. Both buffers hold `count` i32; returns the one with the result. */
export function sortStrings(spans: usize, count: i32, first: usize, second: usize): usize {
  let source = first;
  let target = second;
  for (let i = 0; i < count; i++) setI32(source, i, i);
  for (let run = 1; run < count; run <<= 1) {
    for (let start = 0; start < count; start += 2 * run) {
      const middle = min(start + run, count);
      const end = min(middle + run, count);
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takeRight =
          left === middle || (right < end && sortsBefore(spans, i32At(source, right), i32At(source, left)));
        setI32(target, at, i32At(source, takeRight ? right++ : left++));
      }
    }
    const merged = target;
    target = source;
    source = merged;
  }
  return source;
}

/**
 * Counts the strings that are not empty, and writes the rows of the least and the greatest as two i32. `times` (i32)
 * has how often each occurs, or is 0.
 */
export function findStringRange(spans: usize, times: usize, from: i32, to: i32, out: usize): i32 {
  let least = -1;
  let greatest = -1;
  let strings = 0;
  let low = u64.MAX_VALUE;
  let high: u64 = 0;
  for (let row = from; row < to; row++) {
    const length = spanLength(spans, row);
    const occurrences = times === 0 ? 1 : i32At(times, row);
    if (length === 0 || occurrences === 0) continue;
    strings += occurrences;
    // The first bytes, and the length of a short string, settle nearly every comparison.
    const kept = u64(min(length, 7)) << 3;
    const head = (bswap(load<u64>(spanStart(spans, row))) & ~(u64.MAX_VALUE >> kept)) | u64(min(length, 8));
    if (head < low || (head === low && length > 7 && sortsBefore(spans, row, least))) {
      least = row;
      low = head;
    }
    if (head > high || (head === high && length > 7 && sortsBefore(spans, greatest, row))) {
      greatest = row;
      high = head;
    }
  }
  setI32(out, 0, least);
  setI32(out, 1, greatest);
  return strings;
}

/** Whether every span is a cell, and holds the bytes of the first. */
export function allSameStrings(spans: usize, count: i32): bool {
  const first = spanStart(spans, 0);
  const length = spanLength(spans, 0);
  for (let i = 0; i < count; i++) {
    const start = spanStart(spans, i);
    if (start === 0 || spanLength(spans, i) !== length || !inline.always(sameBytes(first, start, length))) return false;
  }
  return true;
}
