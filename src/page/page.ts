import { checkStored } from '../errors.js';
import type { Address, Heap } from '../kernels/heap.js';

/** A page in a heap, still compressed. */
export interface Page {
  readonly rows: number;
  /** The address of each section as a u32, and then the end of the last. */
  readonly sections: Address;
}

/** Where a directory says that a page belongs. */
export interface PagePlace {
  segment: number;
  firstRow: number;
  rows: number;
}

/** Finds the sections of the payload at `start`. `table` needs 4 bytes for each, and 4 more. */
export function openPage(
  heap: Heap,
  start: Address,
  length: number,
  place: PagePlace,
  sectionCount: number,
  table: Address,
): Page {
  const whole = heap.kernels.locateSections(
    start,
    length,
    place.segment,
    place.firstRow,
    place.rows,
    sectionCount,
    table,
  );
  checkStored(whole === 1, 'its layout does not match the directory');
  return { rows: place.rows, sections: table };
}
