import type { Workspace } from '../../../order/workspace.js';
import type { BlockPlace } from '../../../store/block.js';
import type { Part } from '../../key-part.js';
import type { IndexContext, IndexedTable, KeyQuery, PlaceRange, Search } from '../../kind.js';
import { endOfPoint, inOrder, type KeyPlan, type KeyRange, partsOfKey, planKeys } from '../key-ranges.js';
import type { BTreeReader, KeyRun } from '../reader.js';
import { checkRowCount, type NodeCache, type Subtree } from '../tree/node.js';
import { firstReaching } from '../tree/ordered.js';
import { checkClustered } from './check.js';
import { type FrameNode, nodesOf, type Span } from './node.js';
import { wholeKeyAt } from './write.js';

/** A data page or a subtree that a range of keys touches. */
interface Reach extends PlaceRange {
  span: Span;
  range: KeyRange;
  /** All its keys lie in the range. */
  whole: boolean;
}

const isIn = ({ start, end }: KeyRange, key: Part): boolean => start <= key && key < end;

/** Its leaves are the table's pages, so it reads those for whatever their first and last keys do not tell. */
export class ClusteredReader implements BTreeReader {
  private readonly table: IndexedTable;
  private readonly root: Subtree | undefined;
  private readonly nodes: NodeCache<FrameNode>;

  constructor(context: IndexContext, root: Subtree | undefined) {
    this.table = context.table;
    this.root = root;
    this.nodes = nodesOf(context);
  }

  search(query: KeyQuery): Search | undefined {
    if (query[0] === undefined) return undefined;
    const plan = planKeys(query);
    const places: PlaceRange[] = [];
    let exact = !plan.accepts;
    for (const { start, end, whole } of this.reaches(plan, false, true)) {
      const last = places.at(-1);
      if (last && last.end >= start) last.end = end;
      else places.push({ start, end });
      exact &&= whole;
    }
    return { rows: places.reduce((sum, { start, end }) => sum + end - start, 0), exact, run: () => places };
  }

  find(prefix: Part): PlaceRange {
    const reaches = [...this.reaches({ ranges: [{ start: prefix, end: endOfPoint(prefix) }] }, false, true)];
    return { start: reaches[0]?.start ?? 0, end: reaches.at(-1)?.end ?? 0 };
  }

  count(query: KeyQuery): number {
    const plan = planKeys(query);
    let rows = 0;
    for (const reach of this.reaches(plan, false, !plan.accepts)) {
      if (reach.whole && !plan.accepts) rows += reach.span.rows;
      else for (const { ids } of this.runsOf(reach, plan)) rows += ids.length;
    }
    return rows;
  }

  *scan(query: KeyQuery, reverse = false): Iterable<KeyRun> {
    const plan = planKeys(query);
    for (const reach of this.reaches(plan, reverse, false))
      for (const { key, ids } of inOrder(this.runsOf(reach, plan), reverse))
        yield { key, ids: reverse ? ids.reverse() : ids };
  }

  min(query: KeyQuery): Part[] | undefined {
    return this.extreme(planKeys(query), false);
  }

  max(query: KeyQuery): Part[] | undefined {
    return this.extreme(planKeys(query), true);
  }

  *blocks(subtree = this.root): Iterable<BlockPlace> {
    if (subtree === undefined) return;
    if (subtree.height > 1) for (const child of this.nodes.get(subtree).children()) yield* this.blocks(child);
    yield subtree.place;
  }

  check(workspace: Workspace): Promise<void> {
    return checkClustered(this.table, this.nodes, this.root, workspace);
  }

  /** The pages that the plan touches. With `counting`, a subtree that lies wholly in a range is not entered. */
  private *reaches({ ranges }: KeyPlan, reverse: boolean, counting: boolean): Generator<Reach> {
    checkRowCount(this.root, this.table);
    const { nodes } = this;
    function* under(subtree: Subtree, place: number, range: KeyRange): Generator<Reach> {
      const node = nodes.get(subtree);
      const first = firstReaching(node.count, (at) => node.high(at) >= range.start);
      const last = firstReaching(node.count, (at) => node.low(at) >= range.end) - 1;
      for (let step = 0; step <= last - first; step++) {
        const at = reverse ? last - step : first + step;
        const [span, start] = [node.child(at), place + node.starts[at]];
        const whole = isIn(range, span.low) && isIn(range, span.high);
        if (span.height === 0 || (counting && whole)) yield { span, range, whole, start, end: start + span.rows };
        else yield* under(span, start, range);
      }
    }
    if (this.root) for (const range of inOrder(ranges, reverse)) yield* under(this.root, 0, range);
  }

  /** The rows of one page that meet the plan. */
  private runsOf({ start, end, range }: Reach, { accepts }: KeyPlan): KeyRun[] {
    const runs: KeyRun[] = [];
    for (const batch of this.table.batches({ start, end })) {
      const reaching = (key: Part): number => firstReaching(batch.ids.length, (row) => wholeKeyAt(batch, row) >= key);
      for (let row = reaching(range.start), stop = reaching(range.end), previous = ''; row < stop; row++) {
        const key = wholeKeyAt(batch, row);
        if (key !== previous) runs.push({ key: partsOfKey(key), ids: [] });
        runs[runs.length - 1].ids.push(batch.ids[row]);
        previous = key;
      }
    }
    return accepts ? runs.filter(({ key }) => accepts(key)) : runs;
  }

  private extreme(plan: KeyPlan, greatest: boolean): Part[] | undefined {
    for (const reach of this.reaches(plan, greatest, false)) {
      const edge = greatest ? reach.span.high : reach.span.low;
      if (isIn(reach.range, edge) && (plan.accepts?.(partsOfKey(edge)) ?? true)) return partsOfKey(edge);
      const run = this.runsOf(reach, plan).at(greatest ? -1 : 0);
      if (run) return run.key;
    }
    return undefined;
  }
}
