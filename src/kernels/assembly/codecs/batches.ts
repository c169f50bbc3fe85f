const BATCH = 256;

/** A running function is never swapped for its optimised code, so long loops go through one that is called anew. */
export function inBatches(count: i32, work: (from: i32, to: i32) => void): void {
  for (let from = 0; from < count; from += BATCH) work(from, min(from + BATCH, count));
}
