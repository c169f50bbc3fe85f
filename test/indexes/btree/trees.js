// Builds B-trees over model tables, and looks inside them.
import { btree } from '../../../dist/indexes/btree/index.js';
import { Leaf } from '../../../dist/indexes/btree/secondary/leaf.js';
import { contextOf, ModelTable } from '../model.js';

export function tableOf(rows, sorted = false) {
  const typeOf = (column) => (rows.some((row) => typeof row[column] === 'string') ? 'text' : 'exact');
  return new ModelTable(
    rows[0].map((_, column) => [{ name: `c${column}`, type: typeOf(column), scale: 0 }]),
    rows,
    sorted,
  );
}

export async function treeOf(table, pageSize, kind = btree) {
  const context = contextOf(table, { settings: { pageSize } });
  const tree = {
    table,
    blocks: context.blocks,
    state: await kind.build(context),
    open: () => kind.open(context, tree.state),
    check: () => tree.open().check(context.workspace),
    /** The payloads of one height, in key order. */
    level: (height) =>
      [...tree.open().blocks()]
        .map(({ offset }) => context.blocks.payloads.get(offset))
        .filter(([own]) => own === height),
    leaves: () => tree.level(0).map((payload) => new Leaf(payload).decode()),
    /** The payloads that `use` reads through a new reader. */
    reads(use) {
      context.blocks.touched.clear();
      use(tree.open());
      return [...context.blocks.touched].map((offset) => context.blocks.payloads.get(offset));
    },
    async change(edits, inserted) {
      tree.state = await kind.update(context, tree.state, table.change(new Map(edits), inserted));
    },
  };
  return tree;
}
