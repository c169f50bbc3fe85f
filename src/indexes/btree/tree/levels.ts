import type { Draft, PlanNode, Subtree } from './node.js';
import { fillNode, type Packing } from './pack.js';

/** More than any inner node holds. */
const PENDING_CHILDREN = 8192;
const FIRST_GUESS = 256;

/** Two children to a node, however long their keys, make each level smaller than the one below. */
export function packingOf<Child>(children: Child[], plan: PlanNode<Child>): Packing<Draft<Child[], Child>> {
  return { least: 2, plan: (start, end) => plan(children.slice(start, end)) };
}

/** Builds the inner levels bottom-up, over subtrees of one height that come in order. */
export class Levels<Child extends Subtree> {
  private readonly plan: PlanNode<Child>;
  private pending: Child[] = [];
  private above: Levels<Child> | undefined;

  constructor(plan: PlanNode<Child>) {
    this.plan = plan;
  }

  add(child: Child): void {
    if (this.pending.push(child) >= 2 * PENDING_CHILDREN) this.flush(PENDING_CHILDREN);
  }

  /** The root, unless nothing was added. */
  finish(leastHeight = 0): Child | undefined {
    const [only] = this.pending;
    if (!this.above && this.pending.length <= 1 && (!only || only.height >= leastHeight)) return only;
    return this.flush(0).finish();
  }

  private flush(kept: number): Levels<Child> {
    this.above ??= new Levels(this.plan);
    const packing = packingOf(this.pending, this.plan);
    let start = 0;
    for (let guess = FIRST_GUESS; this.pending.length - start > kept; ) {
      const { node, end } = fillNode(packing, start, this.pending.length, guess);
      this.above.add(node.write());
      [start, guess] = [end, end - start];
    }
    this.pending = this.pending.slice(start);
    return this.above;
  }
}
