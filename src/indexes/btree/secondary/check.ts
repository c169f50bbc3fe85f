import { checkStored } from '../../../errors.js';
import type { Workspace } from '../../../order/workspace.js';
import type { IndexBlocks, IndexContext } from '../../kind.js';
import { sortedEntries } from '../../sorted-entries.js';
import { checkRowCount, NodeCache, type Subtree } from '../tree/node.js';
import { type Child, LOWEST, parseBranch, withFirstBound } from './branch.js';
import { eachEntry } from './build.js';
import { Leaf } from './leaf.js';
import { encodeLeaf } from './leaf-writer.js';
import { compareEntries, type Entry, Postings } from './postings.js';

function checkedLeaf(payload: Buffer, { bound, rows }: Child, limit: Entry | undefined): Postings {
  const content = new Leaf(payload).decode();
  const { keys, ids } = content.postings;
  const [first, last] = [
    { key: keys[0], id: ids[0] },
    { key: keys[keys.length - 1], id: ids[ids.length - 1] },
  ];
  const inBounds = compareEntries(bound, first) <= 0 && (!limit || compareEntries(last, limit) < 0);
  checkStored(inBounds && ids.length === rows, 'a leaf of a B-tree belies its parent');
  // Decoding passes over slots and primers, which searches rely on.
  checkStored(encodeLeaf(content).equals(payload), 'the directories of a leaf do not match its entries');
  return content.postings;
}

function* checkedLeaves(blocks: IndexBlocks, root: Subtree | undefined): Generator<Postings, void> {
  const branches = new NodeCache(blocks, parseBranch);
  function* under(node: Child, limit?: Entry): Generator<Postings> {
    if (node.height === 0) return yield blocks.read(node.place, (payload) => checkedLeaf(payload, node, limit));
    const children = withFirstBound(branches.get(node).children, node.bound);
    for (const [at, child] of children.entries()) yield* under(child, children[at + 1]?.bound ?? limit);
  }
  if (root) yield* under({ ...root, bound: LOWEST });
}

/** Reads the leaves beside the table's sorted entries. */
export async function checkSecondary(
  { table, blocks }: IndexContext,
  root: Subtree | undefined,
  workspace: Workspace,
): Promise<void> {
  checkRowCount(root, table);
  const leaves = checkedLeaves(blocks, root);
  let [leaf, list, at] = [new Postings(), 0, 0];
  for await (const entries of sortedEntries(workspace, table.batches())) {
    eachEntry(entries, (key, id) => {
      if (at === leaf.ids.length) [leaf, list, at] = [leaves.next().value ?? leaf, 0, 0];
      if (at === leaf.ends[list]) list++;
      checkStored(leaf.keys[list] === key && leaf.ids[at++] === id, 'a B-tree does not hold the rows of its table');
    });
  }
}
