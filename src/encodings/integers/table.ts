// A list of integers in a segment header, stored as a page of its own would store it:
//
//   | count: uint | its encoding | a blob for each section of that encoding |

import { checkStored } from '../../errors.js';
import type { Arena } from '../../kernels/arena.js';
import type { Address } from '../../kernels/heap.js';
import type { VectorReader, Window } from '../reading.js';
import { allRows, IntegerVector } from '../vector.js';
import {
  type HeaderSink,
  type IntegerPlan,
  type Plan,
  type Planning,
  SCRATCH_PER_ROW,
  type Section,
} from '../writing.js';

export type Planner = (planning: Planning, vector: IntegerVector) => IntegerPlan;

export function planTable(planning: Planning, values: Address, count: number, planner: Planner): Plan<HeaderSink> {
  const plan = planner({ ...planning, pageRows: count }, new IntegerVector(planning.arena, values, allRows(count)));
  return {
    bits: plan.bits + 32,
    write({ header, arena }) {
      const sections: Section[] = [];
      header.uint(count);
      arena.scoped((scratch) => {
        plan.write({ header, arena: scratch, contexts: [], addSection: (section) => void sections.push(section) });
        for (const section of sections) {
          const out = scratch.allocate(section.capacity(0, count));
          const end = section.encode(0, count, out, scratch.allocate(SCRATCH_PER_ROW * count));
          header.blob(arena.heap.view(out, end - out));
        }
      });
    },
  };
}

export function decodeTable(
  arena: Arena,
  reader: VectorReader,
  count: number,
  sections: Uint8Array[],
  values: Address,
): void {
  const refuse = (): Address => {
    checkStored(false, 'a table in a segment header refers to a column');
  };
  arena.scoped((scratch) => {
    const addresses = sections.map((section) => scratch.copyIn(section));
    const window: Window = {
      heap: arena.heap,
      kernels: arena.kernels,
      rows: count,
      to: count,
      allocate: (bytes) => scratch.allocate(bytes),
      section: (index) => addresses[index],
      sectionLength: (index) => sections[index].length,
      mask: () => 0,
      stream: refuse,
      text: refuse,
    };
    const decoded = reader.read(window, 0);
    arena.heap.u8.copyWithin(values, decoded, decoded + 8 * count);
  });
}
