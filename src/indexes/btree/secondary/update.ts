// Applies a change to the leaves that it falls in, and writes new nodes along their paths.
import { checkStored } from '../../../errors.js';
import { partAt } from '../../key-part.js';
import type { IndexChange, KeyedRows, WritingContext } from '../../kind.js';
import { packingOf } from '../tree/levels.js';
import { NodeCache, type Subtree } from '../tree/node.js';
import { split } from '../tree/pack.js';
import { innerLevel, type Level, rootOver, type Slot, settle } from '../tree/rewrite.js';
import { branchPlanner, type Child, LOWEST, parseBranch, withFirstBound } from './branch.js';
import { Leaf } from './leaf.js';
import { type BoundedPostings, type LeafDraft, leafPacking, leafPlanner } from './leaf-packing.js';
import { compareEntries, type Entry, Postings, stemOf } from './postings.js';

interface Edit extends Entry {
  adds: boolean;
}

function editsOf({ ids, columns }: KeyedRows, adds: boolean): Edit[] {
  return Array.from(ids, (id, row) => ({ key: stemOf(columns.map((parts) => partAt(parts, row)).join('')), id, adds }));
}

/** The edits are in order, with a removal before an addition of the same entry. */
function edited(before: Postings, edits: readonly Edit[]): Postings {
  const after = new Postings();
  let next = 0;
  before.each((key, id) => {
    let removed = false;
    for (; next < edits.length && compareEntries(edits[next], { key, id }) <= 0; next++) {
      if (edits[next].adds) after.add(edits[next].key, edits[next].id);
      else removed = true;
    }
    if (!removed) after.add(key, id);
  });
  for (const { key, id } of edits.slice(next)) after.add(key, id);
  return after;
}

/** Puts what `rewrite` gives in the place of each child that has edits. */
function rewriteEach<Content>(
  children: readonly Child[],
  edits: readonly Edit[],
  rewrite: (child: Child, edits: Edit[]) => Slot<Content, Child>[],
): Slot<Content, Child>[] {
  let end = 0;
  return children.flatMap((child, at) => {
    const [start, limit] = [end, children[at + 1]?.bound];
    while (end < edits.length && (!limit || compareEntries(edits[end], limit) < 0)) end++;
    return start === end ? [child] : rewrite(child, edits.slice(start, end));
  });
}

export function updateSecondary(
  context: WritingContext,
  compressed: boolean,
  root: Subtree,
  { removed, added }: IndexChange,
): Subtree | undefined {
  const { blocks, settings } = context;
  const [planLeaf, planBranch] = [leafPlanner(context, compressed), branchPlanner(context)];
  const branches = new NodeCache(blocks, parseBranch);
  const leafOf = ({ place }: Child): Leaf => blocks.read(place, (payload) => new Leaf(payload));
  const childrenOf = (child: Child): Child[] => withFirstBound(branches.get(child).children, child.bound);

  const leaves: Level<BoundedPostings, Child> = {
    load: (child) => ({ bound: child.bound, postings: leafOf(child).decode().postings }),
    join(left, right) {
      const postings = new Postings();
      for (const side of [left, right]) side.postings.each((key, id) => postings.add(key, id));
      return planLeaf({ bound: left.bound, postings });
    },
  };

  function rewriteLeaf(child: Child, edits: Edit[]): LeafDraft[] {
    const leaf = leafOf(child);
    for (const { key, id, adds } of edits)
      checkStored(adds || leaf.holds(key, id), 'a B-tree lacks a row of its table');
    const before = leaf.decode();
    const content = { bound: child.bound, postings: edited(before.postings, edits) };
    const { length } = content.postings.ids;
    if (length > 0 && !edits.some(({ adds }) => adds)) return [planLeaf(content, before)];
    return split(leafPacking(content, planLeaf), length);
  }

  function rewriteLevel(children: Child[], edits: Edit[]): Child[] {
    const rewriteBranch = (child: Child, own: Edit[]): Slot<Child[], Child>[] => {
      const below = rewriteLevel(childrenOf(child), own);
      return split(packingOf(below, planBranch), below.length);
    };
    const after =
      children[0].height === 0
        ? settle(rewriteEach(children, edits, rewriteLeaf), leaves, settings.pageSize)
        : settle(rewriteEach(children, edits, rewriteBranch), innerLevel(childrenOf, planBranch), settings.pageSize);
    return withFirstBound(after, children[0].bound);
  }

  const edits = [...editsOf(removed, false), ...editsOf(added, true)].sort(compareEntries);
  return rootOver(rewriteLevel([{ ...root, bound: LOWEST }], edits), childrenOf, planBranch);
}
