// The B-tree. Over a table that is sorted on its key it is a few levels above the table's own pages (clustered/).
// Otherwise it has leaves of keys and row ids (secondary/).
//
//   state:   | 1 if clustered, else 0: u8 | rows: uint | if there are any: the root's height: u8 | its place |
import { ByteReader } from '../../bytes/reader.js';
import { ByteWriter } from '../../bytes/writer.js';
import { checkStored, FrcError } from '../../errors.js';
import { readPlace, writePlace } from '../../store/block.js';
import type { IndexKind, IndexState, WritingContext } from '../kind.js';
import { ClusteredReader } from './clustered/reader.js';
import { buildClustered, updateClustered } from './clustered/write.js';
import type { BTreeReader } from './reader.js';
import { buildSecondary } from './secondary/build.js';
import { SecondaryReader } from './secondary/reader.js';
import { updateSecondary } from './secondary/update.js';
import type { Subtree } from './tree/node.js';

export type { BTreeReader, KeyRun } from './reader.js';

interface Tree {
  clustered: boolean;
  root: Subtree | undefined;
}

function stateOf({ clustered, root }: Tree): IndexState {
  const out = new ByteWriter().byte(Number(clustered)).uint(root?.rows ?? 0);
  return (root ? writePlace(out.byte(root.height), root.place) : out).finish();
}

function treeOf(state: IndexState): Tree {
  const source = new ByteReader(state);
  const [clustered, rows] = [source.choice([false, true]), source.uint()];
  const root = rows > 0 ? { rows, height: source.byte(), place: readPlace(source) } : undefined;
  checkStored(!clustered || root?.height !== 0, 'a B-tree has no root');
  return { clustered, root };
}

function kindOf(compressed: boolean): IndexKind<BTreeReader> {
  async function build(context: WritingContext): Promise<IndexState> {
    const clustered = context.table.sorted;
    return stateOf({ clustered, root: await (clustered ? buildClustered : buildSecondary)(context, compressed) });
  }

  return {
    checkKey({ key }) {
      if (key.some((dimension) => dimension.length > 1))
        throw new FrcError('usage', 'a btree takes a list of columns; for rectangles, use an rtree');
    },
    build,
    open(context, state) {
      const { clustered, root } = treeOf(state);
      return new (clustered ? ClusteredReader : SecondaryReader)(context, root);
    },
    async update(context, state, change) {
      const { clustered, root } = treeOf(state);
      if (root === undefined || (clustered && !context.table.sorted)) return build(context);
      return stateOf({
        clustered,
        root: (clustered ? updateClustered : updateSecondary)(context, compressed, root, change),
      });
    },
  };
}

export const btree = kindOf(true);
/** The same tree with whole keys and whole ids in every page, which savings are measured against. */
export const uncompressedBtree = kindOf(false);
