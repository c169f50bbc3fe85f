// Hash tables over plain values, with open addressing. A slot holds a row plus 1, or 0.
import { type Plain, sameCell, startOf, takePlain } from './plain.js';

export function slotsFor(count: number): Int32Array {
  return new Int32Array(2 ** Math.ceil(Math.log2(3 * count + 1)));
}

/** The slot that names a row of `entries` equal to this value, or the free one where it would go. */
export function slotOf(slots: Int32Array, entries: Plain, values: Plain, row: number): number {
  let hash = 0x811c9dc5;
  for (let at = startOf(values, row), end = startOf(values, row + 1); at < end; at++)
    hash = Math.imul(hash ^ values.bytes[at], 0x01000193);
  let slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
  while (slots[slot] !== 0 && !sameCell(entries, slots[slot] - 1, values, row)) slot = (slot + 1) & (slots.length - 1);
  return slot;
}

/** Each value once, in the order of first use, and each row's place among them. It stops after `limit` values. */
export function findDistinct(values: Plain, limit = values.valid.length): { entries: Plain; indexes: Int32Array } {
  const slots = slotsFor(limit);
  const indexes = new Int32Array(values.valid.length);
  const firsts = new Int32Array(limit);
  let [row, count] = [0, 0];
  for (; row < indexes.length; row++) {
    const slot = slotOf(slots, values, values, row);
    if (slots[slot] !== 0) indexes[row] = indexes[slots[slot] - 1];
    else if (count === limit) break;
    else {
      slots[slot] = row + 1;
      firsts[count] = row;
      indexes[row] = count++;
    }
  }
  return { entries: takePlain(values, firsts.subarray(0, count)), indexes: indexes.subarray(0, row) };
}
