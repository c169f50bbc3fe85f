// A query is turned into each node's codes, and compared with the entries as they are packed.
import { checkStored } from '../../errors.js';
import {
  AFTER_PARTS,
  BEFORE_PARTS,
  inRanges,
  NULL_PART,
  type Part,
  type PartRange,
  partOf,
  valueOfPart,
} from '../key-part.js';
import type { IndexContext, KeyQuery, Search } from '../kind.js';
import { RowSet } from '../row-set.js';
import { ABOVE, BELOW, FINITE, NULL } from './box.js';
import { coordinateAt } from './coordinates.js';
import { type Axis, type Node, NodeWalk } from './node.js';
import type { Link, Shape } from './shape.js';

/** The most nodes of one level that an estimate reads. */
const SAMPLED_NODES = 8;

/** What one column must be: of one of `kinds`, or finite and in one of the ascending, closed ranges. */
interface Condition {
  column: number;
  kinds: number;
  lows: number[];
  highs: number[];
}

function conditionOf(ranges: readonly PartRange[], column: number, integral: boolean): Condition {
  const coordinate = (part: Part): number => coordinateAt(Buffer.from(part, 'latin1'), 0, integral);
  const condition: Condition = { column, kinds: inRanges(ranges, NULL_PART) ? NULL : 0, lows: [], highs: [] };
  for (const { start, end, point } of ranges) {
    if (start >= NULL_PART || end === BEFORE_PARTS) continue;
    const low = start === BEFORE_PARTS ? -Infinity : coordinate(start);
    const endless = end === NULL_PART || end === AFTER_PARTS;
    const high = endless
      ? Infinity
      : point && start !== BEFORE_PARTS
        ? low
        : coordinate(partOf((valueOfPart(end) as bigint) - 1n));
    condition.kinds |= (low === -Infinity ? BELOW : 0) | (high === Infinity ? ABOVE : 0);
    condition.lows.push(low);
    condition.highs.push(high);
  }
  return condition;
}

function firstAtLeast(ascending: readonly number[], value: number): number {
  let low = 0;
  for (let high = ascending.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Keeps those of the first `count` slots that may meet the condition, and returns their number. */
function narrow(slots: Uint32Array, count: number, axis: Axis, { kinds, lows, highs }: Condition): number {
  const { frame, grid } = axis;
  const [firsts, lasts]: number[][] = [[], []];
  for (let at = firstAtLeast(highs, frame.low); at < lows.length && lows[at] <= frame.high; at++) {
    if (lows[at] <= frame.low && highs[at] >= frame.high && (frame.kinds & ~kinds) === FINITE) return count;
    firsts.push(grid.codeOf(lows[at]));
    lasts.push(grid.codeOf(highs[at]));
  }
  if (firsts.length === 0 && !(frame.kinds & kinds)) return 0;
  if (firsts.length === 1 && frame.kinds === FINITE) return axis.keepBetween(slots, count, firsts[0], lasts[0]);
  const meets = (slot: number): boolean => {
    const range = firstAtLeast(lasts, axis.lowAt(slot));
    return range < firsts.length && firsts[range] <= axis.highAt(slot);
  };
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const slot = slots[at];
    const held = axis.kindsAt(slot);
    if (held & kinds || (held & FINITE && meets(slot))) slots[kept++] = slot;
  }
  return kept;
}

let slotBuffer = new Uint32Array(0);

/** They last until the next call. */
function matchingSlots(node: Node, conditions: readonly Condition[]): Uint32Array {
  let { count } = node;
  if (slotBuffer.length < count) slotBuffer = new Uint32Array(2 * count);
  const slots = slotBuffer;
  for (let slot = 0; slot < count; slot++) slots[slot] = slot;
  for (const condition of conditions) count = narrow(slots, count, node.axes[condition.column], condition);
  return slots.subarray(0, count);
}

/** Goes down level by level, through at most `limit` nodes of each. `share` is the part of the paths that it took. */
function descend(
  { blocks, table }: IndexContext,
  shape: Shape,
  root: Link | undefined,
  conditions: readonly Condition[],
  limit: number,
): { ids: number[]; share: number } {
  const walk = new NodeWalk(blocks, shape);
  const ids: number[] = [];
  let share = 1;
  for (let links = root ? [root] : []; links.length > 0; ) {
    const children: Link[] = [];
    const taken = Math.min(links.length, limit);
    share *= taken / links.length;
    for (let turn = 0; turn < taken; turn++) {
      walk.read(links[Math.floor(((turn + 0.5) * links.length) / taken)], (node) => {
        for (const slot of matchingSlots(node, conditions)) {
          if (node.level > 0) children.push(node.childAt(slot));
          else ids.push(node.pointerAt(slot));
        }
      });
    }
    links = children;
  }
  checkStored(
    ids.every((id) => id < table.idLimit),
    'an R-tree names a row that the table never had',
  );
  return { ids, share };
}

export function search(
  context: IndexContext,
  shape: Shape,
  root: Link | undefined,
  query: KeyQuery,
): Search | undefined {
  const conditions = query.flatMap((ranges, at) => (ranges ? [conditionOf(ranges, at, shape.integral[at])] : []));
  if (conditions.length === 0) return undefined;
  const sample = descend(context, shape, root, conditions, SAMPLED_NODES);
  const whole = sample.share === 1;
  return {
    // A sample that finds nothing does not show that there is nothing.
    rows: Math.min(Math.max(Math.round(sample.ids.length / sample.share), whole ? 0 : 1), context.table.rowCount),
    exact: false,
    run: () => RowSet.of(Float64Array.from((whole ? sample : descend(context, shape, root, conditions, Infinity)).ids)),
  };
}
