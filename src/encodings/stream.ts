import type { Address } from '../kernels/heap.js';
import { planIntegers } from './integers/plan.js';
import { IntegerVector, type Rows } from './vector.js';
import type { IntegerPlan, Planning } from './writing.js';

/**
 * - `quantity`: sums and products of its values may mean something.
 * - `float`: the bit patterns of doubles.
 * - `code`: names things, so only equality means something.
 * - `selector`: a code that picks each cell's form or pattern, and is mostly the same.
 */
export type StreamRole = 'quantity' | 'float' | 'code' | 'selector';

/** An integer vector that the segment header names, so that other streams can be predicted from it. */
export class Stream {
  /** Set when the header declares it. */
  id = -1;
  readonly role: StreamRole;
  /** The values as a reader sees them: 0 where absent. */
  readonly values: Address;
  readonly vector: IntegerVector;
  /** The stream that says which rows are present. */
  readonly selector: Stream | undefined;
  plan: IntegerPlan;
  contexts: Stream[] = [];

  constructor(planning: Planning, role: StreamRole, values: Address, rows: Rows, selector?: Stream) {
    const { arena } = planning;
    this.role = role;
    this.values = values;
    this.selector = rows.mask === 0 ? undefined : selector;
    let filled = values;
    if (rows.mask !== 0) {
      arena.kernels.zeroHoles(values, rows.mask, rows.count);
      filled = arena.allocate(8 * rows.count);
      arena.heap.u8.copyWithin(filled, values, values + 8 * rows.count);
    }
    this.vector = new IntegerVector(arena, filled, rows);
    this.plan = planIntegers(planning, this.vector, role);
  }
}
