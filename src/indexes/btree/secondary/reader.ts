import { checkStored } from '../../../errors.js';
import type { Workspace } from '../../../order/workspace.js';
import type { BlockPlace } from '../../../store/block.js';
import type { Part } from '../../key-part.js';
import type { IndexContext, KeyQuery, Search } from '../../kind.js';
import { type RowSet, RowSetBuilder } from '../../row-set.js';
import { endOfPoint, inOrder, type KeyPlan, type KeyRange, partsOfKey, planKeys } from '../key-ranges.js';
import type { BTreeReader, KeyRun } from '../reader.js';
import { checkRowCount, NodeCache, type Subtree } from '../tree/node.js';
import { firstReaching } from '../tree/ordered.js';
import { type Branch, type Child, parseBranch } from './branch.js';
import { checkSecondary } from './check.js';
import { Leaf } from './leaf.js';
import { type Stem, stemOf } from './postings.js';

/** A range of stems, as it bears on a subtree. An end is missing if the whole subtree lies on its inner side. */
interface Reach {
  subtree: Subtree;
  start: Stem | undefined;
  end: Stem | undefined;
}

const isAfter = ({ bound }: Child, key: Stem): boolean => bound.key > key || (bound.key === key && bound.id > 0);

export class SecondaryReader implements BTreeReader {
  private readonly context: IndexContext;
  private readonly root: Subtree | undefined;
  private readonly branches: NodeCache<Branch>;

  constructor(context: IndexContext, root: Subtree | undefined) {
    this.context = context;
    this.root = root;
    this.branches = new NodeCache(context.blocks, parseBranch);
  }

  search(query: KeyQuery): Search | undefined {
    if (query[0] === undefined) return undefined;
    const plan = planKeys(query);
    return { rows: this.countRanges(plan.ranges), exact: true, run: () => this.collect(plan) };
  }

  find(prefix: Part): number[] {
    checkRowCount(this.root, this.context.table);
    const ids: number[] = [];
    if (this.root) this.gather(this.root, stemOf(prefix), endOfPoint(prefix), ids);
    return ids;
  }

  count(query: KeyQuery): number {
    const plan = planKeys(query);
    if (!plan.accepts) return this.countRanges(plan.ranges);
    let rows = 0;
    for (const list of this.lists(plan, false)) rows += list.count;
    return rows;
  }

  *scan(query: KeyQuery, reverse = false): Iterable<KeyRun> {
    for (const list of this.lists(planKeys(query), reverse))
      yield { key: this.keyOf(list), ids: this.checked(reverse ? list.idsBackward() : list.readIds()) };
  }

  min(query: KeyQuery): Part[] | undefined {
    const [list] = this.lists(planKeys(query), false);
    return list && this.keyOf(list);
  }

  max(query: KeyQuery): Part[] | undefined {
    const [list] = this.lists(planKeys(query), true);
    return list && this.keyOf(list);
  }

  *blocks(subtree = this.root): Iterable<BlockPlace> {
    if (subtree === undefined) return;
    if (subtree.height > 0) for (const child of this.branches.get(subtree).children) yield* this.blocks(child);
    yield subtree.place;
  }

  check(workspace: Workspace): Promise<void> {
    return checkSecondary(this.context, this.root, workspace);
  }

  /** The leaves that a range touches. With `counting`, a subtree that lies wholly in it is not entered. */
  private *reaches(range: KeyRange, reverse: boolean, counting: boolean): Generator<Reach> {
    checkRowCount(this.root, this.context.table);
    if (this.root === undefined) return;
    const stack: Reach[] = [{ subtree: this.root, start: stemOf(range.start), end: stemOf(range.end) }];
    for (let reach = stack.pop(); reach; reach = stack.pop()) {
      const { subtree, start, end } = reach;
      if (subtree.height === 0 || (counting && start === undefined && end === undefined)) {
        yield reach;
        continue;
      }
      const { children } = this.branches.get(subtree);
      const most = children.length - 1;
      const first = start === undefined ? 0 : firstReaching(most, (at) => isAfter(children[at + 1], start));
      const last = end === undefined ? most : firstReaching(most, (at) => children[at + 1].bound.key >= end);
      for (let step = 0; step <= last - first; step++) {
        const at = reverse ? first + step : last - step;
        stack.push({
          subtree: children[at],
          start: at === first ? start : undefined,
          end: at === last ? end : undefined,
        });
      }
    }
  }

  /** `lists` for one range, without the generators that would take as long as the search. */
  private gather(subtree: Subtree, start: Stem, end: Stem, ids: number[]): void {
    if (subtree.height === 0) {
      for (const leaf = this.leafOf({ subtree, start, end }); leaf.isBelow(end); leaf.next()) leaf.readIds(ids);
      return;
    }
    const { children } = this.branches.get(subtree);
    let at = firstReaching(children.length - 1, (child) => isAfter(children[child + 1], start));
    do this.gather(children[at], start, end, ids);
    while (++at < children.length && children[at].bound.key < end);
  }

  /** On the first key in reach. */
  private leafOf({ subtree, start }: Reach): Leaf {
    return this.context.blocks.read(subtree.place, (payload) => {
      const leaf = new Leaf(payload);
      if (start === undefined) leaf.seek(0);
      else leaf.seekKey(start);
      return leaf;
    });
  }

  private countRanges(ranges: readonly KeyRange[]): number {
    let rows = 0;
    for (const range of ranges) {
      for (const reach of this.reaches(range, false, true)) {
        if (reach.start === undefined && reach.end === undefined) rows += reach.subtree.rows;
        else for (const leaf = this.leafOf(reach); leaf.isBelow(reach.end); leaf.next()) rows += leaf.count;
      }
    }
    return rows;
  }

  /** A leaf on each key that meets the plan, until the next is asked for. */
  private *lists({ ranges, accepts }: KeyPlan, reverse: boolean): Generator<Leaf> {
    for (const range of inOrder(ranges, reverse)) {
      for (const reach of this.reaches(range, reverse, false)) {
        const leaf = this.leafOf(reach);
        const first = leaf.index;
        for (; leaf.isBelow(reach.end); leaf.next())
          if (!reverse && (!accepts || accepts(this.keyOf(leaf)))) yield leaf;
        for (let key = leaf.index - 1; reverse && key >= first; key--) {
          leaf.seek(key);
          if (!accepts || accepts(this.keyOf(leaf))) yield leaf;
        }
      }
    }
  }

  private collect(plan: KeyPlan): RowSet {
    const rows = new RowSetBuilder();
    for (const list of this.lists(plan, false)) for (const id of this.checked(list.readIds())) rows.add(id);
    return rows.finish();
  }

  private keyOf(list: Leaf): Part[] {
    const parts = partsOfKey(`${list.key()}\0`);
    checkStored(parts.length === this.context.table.key.length, 'a key of a B-tree has the wrong number of columns');
    return parts;
  }

  private checked(ids: number[]): number[] {
    const [first, last] = [ids[0], ids[ids.length - 1]];
    const known = Math.min(first, last) >= 0 && Math.max(first, last) < this.context.table.idLimit;
    checkStored(known, 'a B-tree names a row that its table never had');
    return ids;
  }
}
