// An R-tree over points and rectangles, with lossy nodes. docs/format-rtree.md defines its bytes.
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import type { BlockPlace } from '../../store/block.js';
import type { IndexKind } from '../kind.js';
import { bulkLoad, tableEntries } from './build.js';
import { checkTree } from './check.js';
import { NodeWalk } from './node.js';
import { search } from './search.js';
import { type Link, readState, shapeOf, writeState } from './shape.js';
import { applyChange } from './update.js';

function* placesUnder(walk: NodeWalk, link: Link): Generator<BlockPlace> {
  yield { offset: link.offset, length: link.length };
  if (link.level === 0) return;
  const children = walk.read(link, (node) => Array.from({ length: node.count }, (_, slot) => node.childAt(slot)));
  for (const child of children) yield* placesUnder(walk, child);
}

export const rtree: IndexKind = {
  checkKey({ key }) {
    for (const edges of key) {
      const text = edges.find(({ type }) => type === 'text');
      if (text)
        throw new FrcError(
          'usage',
          `an R-tree needs coordinates, but "${printable(text.name)}" holds text; a btree can index it`,
        );
      if (edges.length > 2) {
        const names = printable(edges.map(({ name }) => name).join('/'));
        throw new FrcError('usage', `an R-tree's dimension is one column, or a low and a high edge, not ${names}`);
      }
    }
  },

  async build(context) {
    const shape = shapeOf(context);
    return writeState(shape, await bulkLoad(context, shape, tableEntries(context.table, shape)));
  },

  open(context, state) {
    const { shape, root } = readState(context, state);
    return {
      search: (query) => search(context, shape, root, query),
      blocks: () => (root ? placesUnder(new NodeWalk(context.blocks, shape), root) : []),
      check: (workspace) => checkTree(context, shape, root, workspace),
    };
  },

  async update(context, state, change) {
    const { shape, root } = readState(context, state);
    return writeState(shape, await applyChange(context, shape, root, change));
  },
};
