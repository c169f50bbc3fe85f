// The steps of a change that both forms of tree take on their way back up to the root.
import { BLOCK_OVERHEAD } from '../../../store/block.js';
import { Levels } from './levels.js';
import type { Draft, PlanNode, Subtree } from './node.js';
import { fits } from './pack.js';

/** A child as it was, or what takes the place of one. */
export type Slot<Content, Child> = Child | Draft<Content, Child>;

export interface Level<Content, Child> {
  load(child: Child): Content;
  join(left: Content, right: Content): Draft<Content, Child>;
}

export function innerLevel<Child>(load: (child: Child) => Child[], plan: PlanNode<Child>): Level<Child[], Child> {
  return { load, join: (left, right) => plan([...left, ...right]) };
}

/** Writes the drafts, each merged with its neighbours as far as they fit together. */
export function settle<Content, Child extends Subtree>(
  slots: readonly Slot<Content, Child>[],
  { load, join }: Level<Content, Child>,
  pageSize: number,
): Child[] {
  type Either = Slot<Content, Child>;
  const isDraft = (slot: Either): slot is Draft<Content, Child> => 'content' in slot;
  const bytesOf = (slot: Either): number => (isDraft(slot) ? slot.bytes : slot.place.length - BLOCK_OVERHEAD);
  const contentOf = (slot: Either): Content => (isDraft(slot) ? slot.content : load(slot));
  const settled: Either[] = [];
  for (const slot of slots) {
    const left = settled.at(-1);
    const small = left && (isDraft(left) || isDraft(slot)) && bytesOf(left) + bytesOf(slot) <= pageSize;
    // Two small nodes may still not fit in one, whose frames must span both.
    const merged = small && join(contentOf(left), contentOf(slot));
    if (merged && fits(merged)) settled[settled.length - 1] = merged;
    else settled.push(slot);
  }
  return settled.map((slot) => (isDraft(slot) ? slot.write() : slot));
}

/** The root over what has become of the old root's children. The tree grows or shrinks at the top. */
export function rootOver<Child extends Subtree>(
  children: Child[],
  load: (child: Child) => Child[],
  plan: PlanNode<Child>,
  leastHeight = 0,
): Child | undefined {
  if (children.length === 1 && children[0].height > leastHeight) {
    const below = load(children[0]);
    if (below.length === 1) return rootOver(below, load, plan, leastHeight);
  }
  const levels = new Levels(plan);
  for (const child of children) levels.add(child);
  return levels.finish(leastHeight);
}
