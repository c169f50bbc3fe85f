import { i32At, i64At, isPresent, setI64 } from '../access';

export function fillIntegers(out: usize, count: i32, value: i64): void {
  const pair = i64x2.splat(value);
  for (let i = 0; i + 1 < count; i += 2) v128.store(out + (usize(i) << 3), pair);
  if (count > 0) setI64(out, count - 1, value);
}

/** As `fillIntegers`, with the value in memory: passing an i64 from the host costs more than a short fill. */
export function repeatInteger(out: usize, count: i32, value: usize): void {
  fillIntegers(out, count, load<i64>(value));
}

export function allEqual(values: usize, count: i32): bool {
  const first = i64At(values, 0);
  for (let i = 1; i < count; i++) if (i64At(values, i) !== first) return false;
  return true;
}

/** Gives each absent row the value before it, which no encoding pays extra for. */
export function fillHoles(values: usize, mask: usize, count: i32, out: usize): void {
  let first = 0;
  while (first < count && !isPresent(mask, first)) first++;
  let last = first < count ? i64At(values, first) : 0;
  for (let i = 0; i < count; i++) {
    last = select(i64At(values, i), last, load<u8>(mask + usize(i)));
    setI64(out, i, last);
  }
}

export function zeroHoles(values: usize, mask: usize, count: i32): void {
  for (let i = 0; i < count; i++) setI64(values, i, i64At(values, i) & -i64(load<u8>(mask + usize(i))));
}

/** `mask[i] = table[selectors[i]]`; returns how many are set. */
export function selectMask(selectors: usize, count: i32, table: usize, tableSize: i32, mask: usize): i32 {
  let present = 0;
  for (let i = 0; i < count; i++) {
    const selector = u64(i64At(selectors, i));
    if (selector >= u64(tableSize)) unreachable();
    const flag = load<u8>(table + usize(selector));
    store<u8>(mask + usize(i), flag);
    present += flag;
  }
  return present;
}

/** `out[i] = table[indexes[i]]`, for i32 indexes and an i32 table; with no table, the indexes themselves. */
export function widenIndexes(indexes: usize, count: i32, table: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    const index = i32At(indexes, i);
    setI64(out, i, table === 0 ? index : i32At(table, index));
  }
}

/** Replaces each index with the table's entry. Absent rows may hold any index, so it is clamped. */
export function gatherIntegers(indexes: usize, count: i32, table: usize, tableSize: i32): void {
  const last = u64(tableSize - 1);
  for (let at = indexes, end = indexes + (usize(count) << 3); at < end; at += 8)
    store<i64>(at, load<i64>(table + (usize(min(load<u64>(at), last)) << 3)));
}

/** Copies `runs` runs of `runLength` items of `itemSize` bytes, spread evenly over `count` items. */
export function sampleRuns(items: usize, count: i32, itemSize: i32, runs: i32, runLength: i32, out: usize): void {
  const runBytes = usize(runLength * itemSize);
  const stride = f64(count) / f64(runs);
  for (let run = 0; run < runs; run++) {
    // The golden-ratio jitter keeps the sample from locking on to a period in the data.
    const jitter = f64(run) * 0.618033988749895;
    const start = i32(f64(run) * stride + (jitter - floor(jitter)) * (stride - f64(runLength)));
    memory.copy(out + usize(run) * runBytes, items + usize(start * itemSize), runBytes);
  }
}

export function sumIntegers(values: usize, count: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) sum += f64(u64(i64At(values, i)));
  return sum;
}

export function replaceZeros(values: usize, mask: usize, count: i32, replacement: i32): void {
  for (let i = 0; i < count; i++) if (i64At(values, i) === 0 && isPresent(mask, i)) setI64(values, i, replacement);
}

export function countPresent(mask: usize, count: i32): i32 {
  let present = 0;
  for (let i = 0; i < count; i++) present += i32(isPresent(mask, i));
  return present;
}

export function isAscending(values: usize, count: i32): bool {
  for (let i = 1; i < count; i++) if (i64At(values, i) < i64At(values, i - 1)) return false;
  return true;
}
