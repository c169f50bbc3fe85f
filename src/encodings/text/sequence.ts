// Strings stored end to end in a page, in units of bytes or of token codes. A stream holds each one's length.
//
// section:  | frame of the total length in each block | the units |
import { checkStored } from '../../errors.js';
import type { Address } from '../../kernels/heap.js';
import { BLOCK_ROWS, blockStart, type TextSource, type Window } from '../reading.js';
import type { Stream } from '../stream.js';
import type { Section } from '../writing.js';

/** `writeUnits` stores `count` units from unit number `first` on, and returns the end. */
export function sequenceSection(
  lengths: Stream,
  unitBits: number,
  writeUnits: (from: number, to: number, first: number, count: number, out: Address) => Address,
): Section {
  const { arena, count } = lengths.vector;
  const starts = arena.allocate(8 * count + 8);
  arena.heap.u8.copyWithin(starts, lengths.values, lengths.values + 8 * count);
  arena.kernels.prefixSums(starts, count + 1);
  const startOf = (row: number): number => arena.heap.u32[starts / 4 + 2 * row];
  const total = startOf(count);
  return {
    bits: total * unitBits + (12 * count) / BLOCK_ROWS,
    capacity: (from, to) => Math.ceil(((startOf(to) - startOf(from)) * unitBits) / 8) + to - from + 64,
    encode(from, to, out, scratch) {
      const units = arena.kernels.writeBlockTotals(lengths.values + 8 * from, to - from, scratch, out);
      return writeUnits(from, to, startOf(from), startOf(to) - startOf(from), units);
    },
  };
}

export interface LocatedUnits {
  units: Address;
  /** The number of the first string's first unit, and the units of all the strings. */
  first: number;
  count: number;
  lengths: Address;
}

/** Declares the stream of lengths and the section, and returns a function that finds a window's strings. */
export function readSequence(source: TextSource, unitBits: number): (window: Window, from: number) => LocatedUnits {
  const stream = source.declareStream(source.presence);
  const section = source.nextSection();
  return (window, from) => {
    const { kernels } = window;
    const start = blockStart(from);
    const before = window.stream(stream, start);
    const lengths = before + 8 * (from - start);
    const totals = window.section(section);
    const units = kernels.frameEnd(totals, Math.ceil(window.rows / BLOCK_ROWS));
    const first = kernels.sumBlockTotals(totals, start / BLOCK_ROWS) + kernels.sumIntegers(before, from - start);
    const count = kernels.sumIntegers(lengths, window.to - from);
    checkStored(
      (first + count) * unitBits <= 8 * (totals + window.sectionLength(section) - units),
      'text runs past the end of its page',
    );
    return { units, first, count, lengths };
  };
}
