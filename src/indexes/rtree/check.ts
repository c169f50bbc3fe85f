import { checkStored } from '../../errors.js';
import type { Workspace } from '../../order/workspace.js';
import type { IndexContext } from '../kind.js';
import { type Box, contains, type Entry } from './box.js';
import { tableEntries } from './build.js';
import { linkOf, NodeWalk } from './node.js';
import { batchesOf, sortEntries } from './records.js';
import type { Link, Shape } from './shape.js';

/** Each node's frame must lie in its entry in the parent. */
function* leavesUnder(walk: NodeWalk, link: Link, bounds?: Box): Generator<Entry[]> {
  const entries = walk.read(link, (node) => {
    checkStored(bounds === undefined || contains(bounds, node.frame), "an R-tree node lies outside its parent's entry");
    return node.entries();
  });
  if (link.level === 0) yield entries;
  else for (const entry of entries) yield* leavesUnder(walk, linkOf(entry, link.level - 1), entry.box);
}

/** Sorts the leaves' entries and the table's rows together by id, so that each row should follow its entry. */
export async function checkTree(
  { blocks, table }: IndexContext,
  shape: Shape,
  root: Link | undefined,
  workspace: Workspace,
): Promise<void> {
  function* both(): Generator<Entry[]> {
    let count = 0;
    for (const entries of root ? leavesUnder(new NodeWalk(blocks, shape), root) : []) {
      count += entries.length;
      yield entries;
    }
    checkStored(count === table.rowCount, `an R-tree has ${count} entries for ${table.rowCount} rows`);
    yield* tableEntries(table, shape);
  }
  const { rows, release } = await sortEntries(workspace, both(), [({ pointer }) => pointer]);
  try {
    let entry: Entry | undefined;
    let previous = -1;
    for (const batch of batchesOf(workspace, rows)) {
      for (const next of batch) {
        if (entry === undefined) {
          entry = next;
          continue;
        }
        const matches = entry.pointer > previous && entry.pointer === next.pointer && contains(entry.box, next.box);
        checkStored(matches, `an R-tree does not match the row with id ${entry.pointer}`);
        previous = entry.pointer;
        entry = undefined;
      }
      await workspace.pause();
    }
  } finally {
    release();
  }
}
