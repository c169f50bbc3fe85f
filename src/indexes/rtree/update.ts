// Changes a tree in one pass from the root, writing each node that changes once.
import { checkStored } from '../../errors.js';
import type { IndexChange, WritingContext } from '../kind.js';
import { type Box, contains, type Entry, frameOf } from './box.js';
import { bulkLoad, writeNode } from './build.js';
import { entriesOf } from './coordinates.js';
import { linkOf, Node, NodeWalk } from './node.js';
import { type Draft, fits, outlineOf } from './node-writer.js';
import { Placement } from './placement.js';
import type { Link, Shape } from './shape.js';

/** Each change of frame may blur an entry by one more cell. After this many, a node's entries are made exact again. */
export const CLEANUP_CHANGES = 4;

function sameGrid(left: Box, right: Box): boolean {
  return left.every(({ low, high }, column) => low === right[column].low && high === right[column].high);
}

function readDraft(node: Node): Draft {
  return { level: node.level, frame: node.frame, entries: node.entries(), changes: node.changes };
}

class Updater {
  /** The ids that are still to be removed. */
  readonly leaving: Set<number>;
  private readonly context: WritingContext;
  private readonly shape: Shape;
  private readonly placement: Placement;
  private readonly walk: NodeWalk;

  constructor(context: WritingContext, shape: Shape, whole: Box, leaving: Iterable<number>) {
    this.leaving = new Set(leaving);
    this.context = context;
    this.shape = shape;
    this.placement = new Placement(shape, whole);
    this.walk = new NodeWalk(context.blocks, shape);
  }

  /** Gives the entries of the nodes that take this one's place, or undefined if it stays as it is. */
  async change(link: Link, removed: readonly Entry[], added: readonly Entry[]): Promise<Entry[] | undefined> {
    await this.context.workspace.pause();
    const old = this.walk.read(link, (node) => (added.length > 0 || this.mayLose(node) ? readDraft(node) : undefined));
    if (old === undefined) return undefined;
    const { kept, fresh } =
      link.level === 0
        ? { kept: old.entries.filter(({ pointer }) => !this.leaving.delete(pointer)), fresh: added }
        : await this.changeChildren(old, removed, added);
    if (fresh.length === 0 && kept.length === old.entries.length) return undefined;
    if (fresh.length + kept.length === 0) return [];
    return this.arrange({ ...old, entries: kept }, fresh).map((draft) =>
      writeNode(this.context, this.shape, draft.changes < CLEANUP_CHANGES ? draft : this.cleaned(draft)),
    );
  }

  private mayLose(node: Node): boolean {
    for (let slot = 0; slot < node.count; slot++)
      if (node.level > 0 || this.leaving.has(node.pointerAt(slot))) return true;
    return false;
  }

  /** A child that changed gets a fresh entry from its own frame, which costs no read. */
  private async changeChildren(
    { entries, level }: Draft,
    removed: readonly Entry[],
    added: readonly Entry[],
  ): Promise<Record<'kept' | 'fresh', Entry[]>> {
    const arrivals = entries.map((): Entry[] => []);
    for (const entry of added) arrivals[this.placement.chooseChild(entries, entry.box)].push(entry);
    const kept: Entry[] = [];
    const fresh: Entry[][] = [];
    for (const [slot, child] of entries.entries()) {
      const inside = removed.filter(({ box, pointer }) => contains(child.box, box) && this.leaving.has(pointer));
      const reached = inside.length + arrivals[slot].length > 0;
      const successors = reached ? await this.change(linkOf(child, level - 1), inside, arrivals[slot]) : undefined;
      if (successors) fresh.push(successors);
      else kept.push(child);
    }
    return { kept, fresh: fresh.flat() };
  }

  /** The nodes that hold a node's remaining entries and its fresh ones. One insertion makes at most two. */
  private arrange(old: Draft, fresh: readonly Entry[]): Draft[] {
    const { level } = old;
    const entries = [...old.entries, ...fresh];
    const exact = new Set(fresh);
    const draftOf = (part: readonly Entry[], frame = frameOf(part)): Draft => {
      if (part.every((entry) => exact.has(entry))) return { level, frame, entries: part, changes: 0 };
      return { level, frame, entries: part, changes: old.changes + (sameGrid(frame, old.frame) ? 0 : 1) };
    };
    const isSmall = (draft: Draft): boolean => fits(this.shape, outlineOf(draft));
    const halve = (draft: Draft): Draft[] => this.placement.halve(draft.entries).map((half) => draftOf(half));
    const divide = (draft: Draft): Draft[] => (isSmall(draft) ? [draft] : halve(draft).flatMap(divide));

    const whole = draftOf(entries, frameOf(fresh, old.frame));
    if (isSmall(whole)) return [whole];
    const halves = halve(whole);
    if (halves.every(isSmall)) return halves;
    // A far value can widen every entry so much that no half fits. Order does not matter, so it can stand alone.
    if (fresh.length > 0 && old.entries.length > 0 && isSmall(draftOf(fresh))) return [old, draftOf(fresh)];
    return halves.flatMap(divide);
  }

  /** Takes each entry anew from its child's frame, or from its row. The frame can only shrink, so the node still fits. */
  private cleaned(draft: Draft): Draft {
    const { blocks, table } = this.context;
    const { level } = draft;
    let entries: Entry[];
    if (level > 0) {
      entries = draft.entries.map((entry) => {
        const link = linkOf(entry, level - 1);
        return { ...entry, box: blocks.read(link, (payload) => new Node(this.shape, link, payload).frame) };
      });
    } else {
      if (table.keysOf === undefined) return draft;
      entries = entriesOf(this.shape, table.keysOf(Float64Array.from(draft.entries, ({ pointer }) => pointer).sort()));
      checkStored(entries.length === draft.entries.length, 'an R-tree names a row that the table lacks');
    }
    return { level, frame: frameOf(entries), entries, changes: 0 };
  }
}

/** A root with one child gives way to it. */
function shortened({ blocks }: WritingContext, shape: Shape, root: Link): Link {
  const walk = new NodeWalk(blocks, shape);
  for (let link = root; ; ) {
    const only = link.level > 0 && walk.read(link, (node) => node.count === 1 && node.childAt(0));
    if (!only) return link;
    link = only;
  }
}

/** Returns the new root. */
export async function applyChange(
  context: WritingContext,
  shape: Shape,
  root: Link | undefined,
  change: IndexChange,
): Promise<Link | undefined> {
  const [removed, added] = [entriesOf(shape, change.removed), entriesOf(shape, change.added)];
  if (root === undefined) return bulkLoad(context, shape, [added]);
  const frame = new NodeWalk(context.blocks, shape).read(root, (node) => node.frame);
  const updater = new Updater(context, shape, frameOf(added, frame), change.removed.ids);
  const tops = await updater.change(root, removed, added);
  checkStored(updater.leaving.size === 0, 'an R-tree lacks a row of the table');
  if (tops === undefined) return root;
  if (tops.length === 1) return shortened(context, shape, linkOf(tops[0], root.level));
  return bulkLoad(context, shape, [tops], root.level + 1);
}
