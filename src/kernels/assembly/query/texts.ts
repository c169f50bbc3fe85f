// Conditions on spans of text. A span with no cell counts as empty here.
import { setSpan, spanLength, spanStart } from '../access';
import { sharedPrefix } from '../strings/compare';
import { NO, UNSURE, YES } from './verdicts';

// The wildcards of a pattern, as `query/like.ts` writes them.
const ANY_CHARACTER: u8 = 0xfe;
const ANY_RUN: u8 = 0xff;

/** 0 if the left text sorts first, 1 if they are equal, and otherwise 2. */
function order(lefts: usize, left: i32, rights: usize, right: i32): i32 {
  let a = spanLength(lefts, left);
  let b = spanLength(rights, right);
  const shared = inline.always(sharedPrefix(spanStart(lefts, left), spanStart(rights, right), min(a, b)));
  if (shared < min(a, b)) {
    a = load<u8>(spanStart(lefts, left) + shared);
    b = load<u8>(spanStart(rights, right) + shared);
  }
  return i32(a >= b) + i32(a > b);
}

export function orderTexts(left: usize, right: usize, rows: i32, out: usize): void {
  for (let row = 0; row < rows; row++) store<u8>(out + usize(row), order(left, row, right, row));
}

/** A text passes if it has reached an odd number of the ascending `edges`. */
export function textsWithin(spans: usize, rows: i32, edges: usize, count: i32, out: usize): void {
  for (let row = 0; row < rows; row++) {
    let passed = 0;
    for (let end = count; passed < end; ) {
      const middle = (passed + end) >> 1;
      if (inline.always(order(spans, row, edges, middle)) === 0) end = middle;
      else passed = middle + 1;
    }
    store<u8>(out + usize(row), (passed & 1) * YES);
  }
}

/** Writes 1 where there is no cell, and 0 elsewhere. */
export function markMissingSpans(spans: usize, rows: i32, out: usize): void {
  for (let row = 0; row < rows; row++) store<u8>(out + usize(row), spanStart(spans, row) === 0);
}

/** Copies the texts to `out` in lower case. Those that are not ASCII are marked in `gaps` as unsure. */
export function lowerTexts(spans: usize, rows: i32, out: usize, lowered: usize, gaps: usize): void {
  for (let row = 0, at = out; row < rows; row++) {
    const length = spanLength(spans, row);
    for (let done: usize = 0; done < length; done += 16) {
      const bytes = v128.load(spanStart(spans, row) + done);
      const upper = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(65)), i8x16.splat(26));
      v128.store(at + done, v128.or(bytes, v128.and(upper, i8x16.splat(32))));
      const high = i8x16.bitmask(bytes);
      if (high !== 0 && done + usize(ctz(high)) < length) store<u8>(gaps + usize(row), UNSURE);
    }
    setSpan(lowered, row, at, length);
    at += length;
  }
}

function nextCharacter(from: usize, end: usize): usize {
  let at = from + 1;
  if (load<u8>(from) >= 0xc0) while (at < end && (load<u8>(at) & 0xc0) === 0x80) at++;
  return at;
}

function findByte(byte: u8, from: usize, end: usize): usize {
  for (let at = from; at < end; at += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(byte)));
    if (found !== 0) return min(at + usize(ctz(found)), end);
  }
  return end;
}

/** After a mismatch only the latest run needs to grow, so the work is at most the product of the lengths. */
function isLike(start: usize, end: usize, pattern: usize, patternEnd: usize): bool {
  let at = start;
  let next = pattern;
  let afterRun: usize = 0;
  let runEnd: usize = 0;
  while (true) {
    const wanted = load<u8>(next);
    if (next < patternEnd && wanted === ANY_RUN) {
      afterRun = ++next;
      if (next === patternEnd) return true;
      runEnd = at;
    } else if (at === end) break;
    else if (next < patternEnd && (wanted === ANY_CHARACTER || wanted === load<u8>(at))) {
      at = wanted === ANY_CHARACTER ? nextCharacter(at, end) : at + 1;
      next++;
    } else {
      if (afterRun === 0) return false;
      next = afterRun;
      runEnd = nextCharacter(runEnd, end);
      if (load<u8>(next) !== ANY_CHARACTER) runEnd = inline.always(findByte(load<u8>(next), runEnd, end));
      at = runEnd;
    }
  }
  return next === patternEnd;
}

export function textsLike(spans: usize, rows: i32, pattern: usize, length: usize, out: usize): void {
  for (let row = 0; row < rows; row++) {
    const start = spanStart(spans, row);
    store<u8>(out + usize(row), isLike(start, start + spanLength(spans, row), pattern, pattern + length) ? YES : NO);
  }
}
