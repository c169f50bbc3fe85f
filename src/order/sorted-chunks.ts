import { Arena } from '../kernels/arena.js';
import type { Address, Heap } from '../kernels/heap.js';
import { CUT } from '../page/packer.js';
import type { Strip } from './partition.js';
import { keyOf, partsOf, unpackRows } from './row-list.js';

/** Rows in their new order, in buffers of their own. Moved lines may not show where they end, so each has its length. */
export interface SortedRows {
  bytes: Uint8Array;
  lengths: Uint32Array;
  numbers: BigInt64Array;
  /** For each row, whether a page may, or must, begin with it. */
  cuts: Uint8Array;
}

/** The same, in the heap. */
interface Step extends Record<'start' | 'end' | 'lengths' | 'numbers' | 'cuts', Address> {
  count: number;
}

/** Small enough that rows are still in the processor's cache when they are copied. */
const STEP_BYTES = 64 * 1024;
/** A chunk grows this far past its size, at most, to end where a page may. */
const MAX_STRETCH = 1.25;

/** One buffer serves every chunk, so that gathering leaves no garbage. */
class Gathered {
  length = 0;
  private bytes = new Uint8Array(STEP_BYTES);

  add(part: Uint8Array): void {
    if (this.length + part.length > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + part.length));
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
    }
    this.bytes.set(part, this.length);
    this.length += part.length;
  }

  take(): ArrayBuffer {
    const taken = this.bytes.buffer.slice(0, this.length);
    this.length = 0;
    return taken;
  }
}

/** Each step lasts until the next. */
function* stepsOf(arena: Arena, { rows, startsPage, cutPart }: Strip): Generator<Step> {
  const { heap } = arena;
  let previous: string | undefined;
  for (const view of rows.views()) {
    for (const part of partsOf(heap, view, STEP_BYTES)) {
      const { entries, count } = part;
      const cuts = arena.allocate(count);
      heap.u8.fill(CUT.may, cuts, cuts + count);
      if (cutPart !== undefined) {
        heap.kernels.markKeyChanges(entries, count, cutPart, cuts);
        if (previous === keyOf(heap, part, 0, cutPart)) heap.u8[cuts] = CUT.avoid;
      }
      if (previous === undefined && startsPage) heap.u8[cuts] = CUT.must;
      previous = cutPart === undefined ? '' : keyOf(heap, part, count - 1, cutPart);
      yield { ...unpackRows(arena, part), cuts, count };
      arena.release();
    }
  }
}

/** Takes rows off the front of a step until the chunk, which holds `held` bytes, is full. */
function splitStep({ u8, u32 }: Heap, step: Step, held: number, size: number): [Step, Step | undefined] {
  const { start, end, lengths, numbers, cuts, count } = step;
  if (held + end - start < size) return [step, undefined];
  for (let row = 0, at = start; row < count; at += u32[lengths / 4 + row++]) {
    if (held + at - start < (u8[cuts + row] === CUT.avoid ? MAX_STRETCH * size : size)) continue;
    const rest = {
      start: at,
      end,
      lengths: lengths + 4 * row,
      numbers: numbers + 8 * row,
      cuts: cuts + row,
      count: count - row,
    };
    return [{ ...step, end: at, count: row }, rest];
  }
  return [step, undefined];
}

/** Groups the strips' rows into chunks of about `size` bytes. The cuts depend on the rows alone. */
export async function* sortedChunks(
  heap: Heap,
  strips: AsyncIterable<Strip>,
  size: number,
): AsyncGenerator<SortedRows & { last: boolean }> {
  const arena = new Arena(heap);
  const [bytes, lengths, numbers, cuts] = [0, 1, 2, 3].map(() => new Gathered());
  const take = (last: boolean): SortedRows & { last: boolean } => ({
    bytes: new Uint8Array(bytes.take()),
    lengths: new Uint32Array(lengths.take()),
    numbers: new BigInt64Array(numbers.take()),
    cuts: new Uint8Array(cuts.take()),
    last,
  });
  for await (const strip of strips) {
    for (const whole of stepsOf(arena, strip)) {
      for (let rest: Step | undefined = whole; rest; ) {
        const [step, after] = splitStep(heap, rest, bytes.length, size);
        bytes.add(heap.view(step.start, step.end - step.start));
        lengths.add(heap.view(step.lengths, 4 * step.count));
        numbers.add(heap.view(step.numbers, 8 * step.count));
        cuts.add(heap.view(step.cuts, step.count));
        rest = after;
        if (rest) yield take(false);
      }
    }
  }
  if (bytes.length > 0) yield take(true);
}
