import type { Punctuation } from '../../columns/punctuation.js';
import type { Heap } from '../../kernels/heap.js';
import type { Records } from './records.js';

/** A record this many times the mean is looked into. */
const LONG = 3;
const JUDGED_BYTES = 64 * 1024;
const MIN_LINES = 2;
const MOST = 0.9;

/** Two stray quotes make one field of all the lines between them. Such a field gives itself away by holding rows. */
export function swallowsRows(heap: Heap, records: Records, { delimiter, quote }: Punctuation): boolean {
  if (quote === '' || records.narrowest < 2 || records.rows === 0) return false;
  const longest = records.longestRow();
  const [start, end] = [records.startOf(longest), records.startOf(longest + 1)];
  const others = records.stop - records.startOf(0) - (end - start);
  if ((end - start) * (records.rows - 1) < LONG * others) return false;
  const text = heap.u8.toString('latin1', start, Math.min(end, start + JUDGED_BYTES));
  const inner = text
    .trimEnd()
    .split(/[\r\n]+/)
    .slice(1, -1);
  const rows = inner.filter((line) => [records.narrowest, records.columns].includes(line.split(delimiter).length));
  return rows.length >= Math.max(MIN_LINES, MOST * inner.length);
}
