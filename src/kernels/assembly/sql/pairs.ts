// The matches of a join are chains: each probing row has a head, and each built row the next, or -1. All are i32.
import { i32At, setI32, spanLength, spanStart } from '../access';
import { compareKeys } from '../order/records';
import { gapAt, NULL } from './cells';

/**
 * Chains the rows that have the same id, in their order: each id becomes the next row. `firsts` starts as all -1. Says
 * whether every chain has one row.
 */
export function chainRows(ids: usize, rows: i32, firsts: usize): bool {
  let ends = -1;
  for (let row = rows - 1; row >= 0; row--) {
    const id = i32At(ids, row);
    if (id < 0) continue;
    ends &= i32At(firsts, id);
    setI32(ids, row, i32At(firsts, id));
    setI32(firsts, id, row);
  }
  return ends < 0;
}

/** Replaces each index that is not below 0 by that item of `table`. */
export function followIndexes(indexes: usize, rows: i32, table: usize): void {
  for (let row = 0; row < rows; row++) {
    if (i32At(indexes, row) >= 0) setI32(indexes, row, i32At(table, i32At(indexes, row)));
  }
}

export function dropNullKeys(gaps: usize, rows: i32, ids: usize): void {
  for (let row = 0; row < rows; row++) setI32(ids, row, select(-1, i32At(ids, row), gapAt(gaps, row) === NULL));
}

/**
 * Lists up to `limit` pairs, from probing row `from` on, and moves the heads past them. With no `next`, a chain is all
 * the rows up to `builtRows`.
 */
export function listPairs(
  heads: usize,
  from: i32,
  rows: i32,
  next: usize,
  builtRows: i32,
  limit: i32,
  probing: usize,
  built: usize,
): i32 {
  let count = 0;
  for (let row = from; row < rows && count < limit; row++) {
    let match = i32At(heads, row);
    for (; match >= 0 && count < limit; count++) {
      setI32(probing, count, row);
      setI32(built, count, match);
      match = next !== 0 ? i32At(next, match) : match + 1 < builtRows ? match + 1 : -1;
    }
    setI32(heads, row, match);
  }
  return count;
}

export function markIndexes(indexes: usize, count: i32, flags: usize, flag: u8): void {
  for (let i = 0; i < count; i++) store<u8>(flags + usize(i32At(indexes, i)), flag);
}

export function setIndexBits(indexes: usize, count: i32, bits: usize): void {
  for (let i = 0; i < count; i++) {
    const index = i32At(indexes, i);
    if (index >= 0) store<u8>(bits + usize(index >> 3), i32(load<u8>(bits + usize(index >> 3))) | (1 << (index & 7)));
  }
}

/** Clears the verdict of each row whose index has no bit. */
export function testIndexBits(indexes: usize, count: i32, bits: usize, verdicts: usize): void {
  for (let i = 0; i < count; i++) {
    const index = i32At(indexes, i);
    const bit = index < 0 ? 0 : (i32(load<u8>(bits + usize(index >> 3))) >> (index & 7)) & 1;
    store<u8>(verdicts + usize(i), i32(load<u8>(verdicts + usize(i))) & -bit);
  }
}

function compareSpans(lefts: usize, left: i32, rights: usize, right: i32): i32 {
  const a = spanStart(lefts, left);
  const b = spanStart(rights, right);
  return compareKeys(a, a + spanLength(lefts, left), b, b + spanLength(rights, right));
}

/** Chains the runs of equal sort keys. */
export function chainRuns(keys: usize, rows: i32, next: usize): void {
  for (let row = 0; row < rows; row++)
    setI32(next, row, row + 1 < rows && compareSpans(keys, row, keys, row + 1) === 0 ? row + 1 : -1);
}

/** Merges two lists of sorted keys, to find the first built row that equals each probing row. */
export function mergeHeads(keys: usize, rows: i32, built: usize, builtRows: i32, heads: usize): void {
  for (let row = 0, at = 0; row < rows; row++) {
    while (at < builtRows && compareSpans(built, at, keys, row) < 0) at++;
    setI32(heads, row, at < builtRows && compareSpans(built, at, keys, row) === 0 ? at : -1);
  }
}
