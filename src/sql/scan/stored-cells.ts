// Some of the rows in view, as the vectors of a query. `slots` (i32) lists them; with none, they are the first.
import type { Address } from '../../kernels/heap.js';
import type { ExpressionOf } from '../../query/expression.js';
import { MAX_INT64 } from '../../query/keys.js';
import type { Batch as View } from '../../query/vector/batch.js';
import { columnNumbers, OPERATORS } from '../../query/vector/column-numbers.js';
import { GAP, KIND, type Memory, type Vector } from '../vectors/vector.js';

type Column = ExpressionOf<'column'>;

export interface Picks {
  slots: Address;
  count: number;
}

/** For a vector that has eight bytes for each row in view. */
export function picked(view: View, vector: Address, { slots, count }: Picks): Address {
  if (slots === 0 || vector === 0) return vector;
  const out = view.memory.allocate(8 * count);
  view.kernels.reorderSpans(vector, slots, count, out);
  return out;
}

/** Wide numbers get their bytes in `memory`. */
export function readNumbers(view: View, column: Column, { slots, count }: Picks, memory: Memory, out: Vector): void {
  const { kernels, heap } = memory;
  const { values, gaps, step } = columnNumbers(view, column);
  kernels.takeCells(values, gaps, view.rows, slots, count, out.values, out.gaps);
  if (step > MAX_INT64) kernels.fillBytes(out.gaps, count, GAP.wide);
  else if (step !== 1n) {
    const steps = view.memory.allocate(8 * count);
    kernels.fillIntegers(steps, count, step);
    kernels.calculateIntegers(OPERATORS['*'], out.values, steps, count, out.values, out.gaps);
  }
  if (!memory.has(GAP.wide, out.gaps, count)) return;
  memory.eachWith(GAP.wide, out.gaps, count, (row) =>
    memory.set(out, row, view.row(slots === 0 ? row : heap.i32[slots / 4 + row])(column)),
  );
}

/** The spans last while the rows are in view. */
export function textsIn(view: View, { column }: Column, picks: Picks): Vector {
  const { memory, kernels } = view;
  const stored = view.source.cells(column.index);
  const cells = stored && {
    forms: stored.forms,
    selectors: picked(view, stored.selectors, picks),
    numbers: picked(view, stored.numbers, picks),
    texts: picked(view, stored.texts, picks),
  };
  const [values, gaps] = [memory.spell(cells, picks.count, column.respelling), memory.allocate(picks.count)];
  kernels.markMissingSpans(values, picks.count, gaps);
  return { kind: KIND.text, values, gaps };
}
