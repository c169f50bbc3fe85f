import type { Address, Heap } from '../../kernels/heap.js';
import { DOUBLE, INTEGER } from '../../query/expression.js';
import { checkRange } from '../../query/functions/range.js';
import type { Aggregate } from '../plan/nodes.js';
import { RowStore } from '../vectors/row-store.js';
import { GAP, KIND, kindOf, type Memory, scalarAt, type Vector, vectorFrom } from '../vectors/vector.js';

/** A batch's rows by group, as the kernel `orderByGroup` gives them. `numbers` (i32) counts the groups from 0. */
export interface GroupOrder {
  order: Address;
  ends: Address;
  numbers: Address;
}

/** One aggregate's state for each group. A state is also a result, so the results of threads can be merged. */
export class Accumulator extends RowStore {
  private readonly name: Aggregate['name'];
  /** What did not fit the 64 bits of a sum. */
  private readonly carried = new Map<number, bigint>();

  constructor(heap: Heap, { name, reference }: Aggregate) {
    super(heap, [kindOf(reference)]);
    this.name = name;
  }

  grow(groups: number): void {
    const added = groups - this.rows;
    if (added === 0) return;
    this.reserve(added);
    const { values, gaps } = vectorFrom(this.vectors[0], this.rows);
    this.heap.kernels.fillBytes(values, 8 * added, 0);
    this.heap.kernels.fillBytes(gaps, added, this.name === 'count' ? GAP.none : GAP.null);
    this.rows = groups;
  }

  /** `ids` (i32) has each row's group. With `merging`, the input holds states. */
  add(ids: Address, input: Vector | undefined, rows: number, merging: boolean): void {
    const { kernels } = this.heap;
    const [state] = this.vectors;
    if (input === undefined || (this.name === 'count' && !merging))
      kernels.countByGroup(ids, input?.gaps ?? 0, rows, state.values);
    else if (this.name === 'min' || this.name === 'max') {
      const { values, gaps, kind } = input;
      const room = this.room(kernels.measureSpanBytes(values, gaps, kind, rows));
      const sign = this.name === 'max' ? 1 : -1;
      this.use(kernels.keepExtremesByGroup(ids, values, gaps, kind, rows, sign, state.values, state.gaps, room) - room);
    } else if (state.kind !== KIND.double) this.sumIntegers(ids, input, rows);
    else if (kernels.sumDoublesByGroup(ids, input.values, input.gaps, rows, state.values, state.gaps))
      checkRange(Infinity, DOUBLE);
  }

  /** The same for a few groups, whose rows are summed in registers. It declines what is not plain. */
  addInOrder(memory: Memory, { order, ends, numbers }: GroupOrder, input: Vector | undefined, rows: number): boolean {
    const { kernels } = memory;
    const isSum = this.name === 'sum' && input?.kind === KIND.integer;
    if (
      (!isSum && this.name !== 'count') ||
      (input && kernels.findVerdict(input.gaps, 0, rows, GAP.none, false) < rows)
    )
      return false;
    const sums = memory.vector(KIND.integer, this.rows);
    if (!kernels.sumInOrder(isSum ? input.values : 0, order, ends, this.rows, sums.values, sums.gaps)) return false;
    this.sumIntegers(numbers, sums, this.rows);
    return true;
  }

  /** Of the groups from `from` on. */
  results(memory: Memory, from: number, rows: number): Vector {
    const state = vectorFrom(this.vectors[0], from);
    if (this.carried.size === 0) return state;
    const sums = memory.copyVector(state, rows);
    for (let row = 0; row < rows; row++) {
      const carry = this.carried.get(from + row);
      if (carry !== undefined)
        memory.set(sums, row, checkRange(carry + this.heap.i64[state.values / 8 + row], INTEGER));
    }
    return sums;
  }

  override release(): void {
    super.release();
    this.carried.clear();
  }

  private sumIntegers(ids: Address, input: Vector, rows: number): void {
    const { heap, carried } = this;
    const [{ values, gaps }] = this.vectors;
    const sumFrom = (from: number) =>
      heap.kernels.sumIntegersByGroup(ids, input.values, input.gaps, from, rows, values, gaps);
    for (let row = sumFrom(0); row < rows; row = sumFrom(row + 1)) {
      const group = heap.i32[ids / 4 + row];
      carried.set(
        group,
        (carried.get(group) ?? 0n) + heap.i64[values / 8 + group] + (scalarAt(heap, input, row) as bigint),
      );
      heap.i64[values / 8 + group] = 0n;
    }
  }
}
