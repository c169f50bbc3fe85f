import { checkStored } from '../../../errors.js';
import type { Workspace } from '../../../order/workspace.js';
import type { IndexedTable, KeyBatch } from '../../kind.js';
import { checkRowCount, type NodeCache, type Subtree } from '../tree/node.js';
import type { FrameNode, Span } from './node.js';
import { pagesOf, wholeKeyAt } from './write.js';

/** The pages of a tree are only as good as the order of the rows in them. */
function* inKeyOrder(batches: Iterable<KeyBatch>): Generator<KeyBatch> {
  let previous = '';
  for (const batch of batches) {
    for (let row = 0; row < batch.ids.length; row++) {
      const key = wholeKeyAt(batch, row);
      checkStored(key >= previous, 'the rows under a B-tree are not in the order of its key');
      previous = key;
    }
    yield batch;
  }
}

function* listedPages(nodes: NodeCache<FrameNode>, subtree: Subtree): Generator<Span> {
  for (const child of nodes.get(subtree).children()) {
    if (child.height === 0) yield child;
    else {
      const node = nodes.get(child);
      checkStored(
        node.low(0) === child.low && node.high(node.count - 1) === child.high,
        'a node of a B-tree belies its parent',
      );
      yield* listedPages(nodes, child);
    }
  }
}

export async function checkClustered(
  table: IndexedTable,
  nodes: NodeCache<FrameNode>,
  root: Subtree | undefined,
  workspace: Workspace,
): Promise<void> {
  checkRowCount(root, table);
  const pages = pagesOf(inKeyOrder(table.batches()));
  for (const { rows, low, high } of root ? listedPages(nodes, root) : []) {
    const page = pages.next().value;
    checkStored(
      page?.rows === rows && page.low === low && page.high === high,
      'a B-tree does not have the pages of its table',
    );
    await workspace.pause();
  }
}
