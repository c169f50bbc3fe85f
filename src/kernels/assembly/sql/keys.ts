// Hash tables of keys. A slot is the key's hash and then 1 more than its number, as u32, or 0 if it is free.
import { i32At, i64At, sameBytes, setI32, setI64, spanLength, spanStart } from '../access';
import { gapAt, NULL, orderedKey, setGap, spanGap } from './cells';

const MIX: u64 = 0x9e3779b97f4a7c15;
/** A column of keys: its kind, the values and gaps that are sought, and those that are kept, as u32. */
const COLUMN: usize = 20;

function hashSpan(start: usize, length: usize): u64 {
  let hash = u64(length);
  let done: usize = 0;
  for (; done + 8 <= length; done += 8) hash = rotl<u64>((hash ^ load<u64>(start + done)) * MIX, 29);
  return hash ^ (load<u64>(start + done) & ((u64(1) << u64((length - done) << 3)) - 1));
}

/** Mixes a column into `hashes` (u32). */
export function hashCells(values: usize, gaps: usize, kind: i32, rows: i32, hashes: usize): void {
  const spanned = spanGap(kind);
  for (let row = 0; row < rows; row++) {
    const gap = gapAt(gaps, row);
    let word: u64 = MIX;
    if (gap === spanned) word = inline.always(hashSpan(spanStart(values, row), spanLength(values, row)));
    else if (gap === 0) word = u64(inline.always(orderedKey(kind, i64At(values, row))));
    word = (word ^ (u64(u32(i32At(hashes, row))) << 29)) * MIX;
    setI32(hashes, row, i32(((word ^ (word >> 32)) * MIX) >> 32));
  }
}

function isSameKey(columns: usize, end: usize, row: i32, key: i32): bool {
  for (let column = columns; column < end; column += COLUMN) {
    const gap = gapAt(load<u32>(column, 8), row);
    if (gap !== gapAt(load<u32>(column, 16), key)) return false;
    const sought = i64At(load<u32>(column, 4), row);
    const kept = i64At(load<u32>(column, 12), key);
    if (sought === kept || gap === NULL) continue;
    const kind = load<i32>(column);
    if (gap !== spanGap(kind)) {
      if (orderedKey(kind, sought) !== orderedKey(kind, kept)) return false;
    } else if (sought >> 32 !== kept >> 32 || !sameBytes(usize(sought), usize(kept), usize(sought >> 32))) return false;
  }
  return true;
}

/**
 * Writes each row's key number to `ids`. A new key is kept as number `count` and so on, or if that is below 0, gets -1.
 * Returns the new count.
 */
export function numberKeys(
  columns: usize,
  columnCount: i32,
  hashes: usize,
  rows: i32,
  slots: usize,
  mask: i32,
  count: i32,
  ids: usize,
): i32 {
  const end = columns + usize(columnCount) * COLUMN;
  let keys = count;
  for (let row = 0; row < rows; row++) {
    const hash = i32At(hashes, row);
    let slot = hash & mask;
    let key = i32At(slots, 2 * slot + 1) - 1;
    while (key >= 0 && !(i32At(slots, 2 * slot) === hash && inline.always(isSameKey(columns, end, row, key)))) {
      slot = (slot + 1) & mask;
      key = i32At(slots, 2 * slot + 1) - 1;
    }
    if (key < 0 && keys >= 0) {
      key = keys++;
      setI32(slots, 2 * slot, hash);
      setI32(slots, 2 * slot + 1, keys);
      for (let column = columns; column < end; column += COLUMN) {
        setI64(load<u32>(column, 12), key, i64At(load<u32>(column, 4), row));
        setGap(load<u32>(column, 16), key, gapAt(load<u32>(column, 8), row));
      }
    }
    setI32(ids, row, key);
  }
  return keys;
}

export function moveSlots(old: usize, count: i32, slots: usize, mask: i32): void {
  for (let from = 0; from < count; from++) {
    if (i64At(old, from) === 0) continue;
    let slot = i32At(old, 2 * from) & mask;
    while (i64At(slots, slot) !== 0) slot = (slot + 1) & mask;
    setI64(slots, slot, i64At(old, from));
  }
}

/**
 * Numbers codes in the order that they are first met, with a null as one more. `known` (i32) has 1 more than the
 * number of the null and then of each code, or 0. Lists the first row of each new one, and counts them.
 */
export function numberCodes(
  codes: usize,
  gaps: usize,
  rows: i32,
  known: usize,
  count: i32,
  firstRows: usize,
  ids: usize,
): i32 {
  let added = 0;
  for (let row = 0; row < rows; row++) {
    const slot = select(0, i32(i64At(codes, row)) + 1, gapAt(gaps, row) === NULL);
    if (i32At(known, slot) === 0) {
      setI32(firstRows, added++, row);
      setI32(known, slot, count + added);
    }
    setI32(ids, row, i32At(known, slot) - 1);
  }
  return added;
}

/** Adds a column of codes as one more digit to each row's number (i32). A null is 0, and a code 1 more than itself. */
export function addCodeDigits(codes: usize, gaps: usize, rows: i32, radix: i32, numbers: usize): void {
  for (let row = 0; row < rows; row++) {
    const digit = (i32At(codes, 2 * row) + 1) & (i32(gapAt(gaps, row)) - 1);
    setI32(numbers, row, i32At(numbers, row) * radix + digit);
  }
}

/** Writes each number's item of `table`, and says whether none is below 0. All are i32. */
export function lookUpNumbers(numbers: usize, rows: i32, table: usize, out: usize): bool {
  let signs = 0;
  for (let row = 0; row < rows; row++) {
    const item = i32At(table, i32At(numbers, row));
    setI32(out, row, item);
    signs |= item;
  }
  return signs >= 0;
}

// What a form says of its rows, unless it is the code of its own text.
const NULL_FORM = -1;
const EMPTY_IS_NULL = -2;

/** The usual case. It fails unless every entry has its code, and none is the empty text. */
function translateKnown(codes: usize, rows: i32, known: usize, size: i32, out: usize): bool {
  let signs = 0;
  for (let row = 0; row < rows; row++) {
    const entry = u64(i64At(codes, row));
    if (entry >= u64(size)) unreachable();
    const code = i32At(known, i32(entry)) - 1;
    setI64(out, row, code);
    signs |= code - 1;
  }
  return signs >= 0;
}

/**
 * Turns a dimension table's codes into the query's, where the empty text is 0. `known` (i32) has 1 more than each
 * entry's code, or 0. Lists the entries that have none yet, once each, and counts them: `out` is final if none.
 */
export function translateCodes(
  codes: usize,
  selectors: usize,
  rows: i32,
  forms: usize,
  formCount: i32,
  known: usize,
  size: i32,
  unseen: usize,
  out: usize,
  gaps: usize,
): i32 {
  if (selectors === 0 && i32At(forms, 0) < NULL_FORM && translateKnown(codes, rows, known, size, out)) {
    memory.fill(gaps, 0, rows);
    return 0;
  }
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const selector = selectors === 0 ? 0 : u64(i64At(selectors, row));
    const entry = u64(i64At(codes, row));
    if (selector >= u64(formCount) || entry >= u64(size)) unreachable();
    const form = i32At(forms, i32(selector));
    const code = form < NULL_FORM ? i32At(known, i32(entry)) - 1 : form;
    if (form < NULL_FORM && code < 0) {
      setI32(known, i32(entry), 1);
      setI64(unseen, count++, entry);
    }
    setI64(out, row, code);
    setGap(gaps, row, u8(form === NULL_FORM) | (u8(form === EMPTY_IS_NULL) & u8(code === 0)));
  }
  return count;
}
