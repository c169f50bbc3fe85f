// Writes what tree.ts draws.
import { ByteWriter } from '../../bytes/writer.js';
import { writePlace } from '../../store/block.js';
import type { IndexState, WritingContext } from '../kind.js';
import { type EntryFormat, Packer, repack } from './packer.js';
import { type Branch, covers, type Link, OFFSET_BYTES, type Tree } from './tree.js';

const NODE: EntryFormat<Link> = {
  fewest: 2,
  write(out, { key, rows, place }, previous) {
    const offset = Buffer.allocUnsafe(OFFSET_BYTES);
    offset.writeUIntLE(place.offset, 0, OFFSET_BYTES);
    out.latin1(previous ? key : '');
    out.uint(rows).raw(offset).uint(place.length);
  },
  separator: (_, { key }) => key,
};

/** Puts nodes over some links of one height until one is left. */
function crown(context: WritingContext, links: readonly Link[], height: number): IndexState {
  if (links.length > 1) return crown(context, repack(context, NODE, links), height + 1);
  const out = new ByteWriter();
  return (links.length === 0 ? out.uint(0) : writePlace(out.uint(links[0].rows).byte(height), links[0].place)).finish();
}

/** `writeLeaves` hands over the leaves in order. Only a link for each node stays in memory. */
export async function buildTree(
  context: WritingContext,
  writeLeaves: (emit: (leaf: Link) => void) => Promise<void>,
): Promise<IndexState> {
  const [firstLeaves, nodes]: Link[][] = [[], []];
  const packer = new Packer(context, NODE, (node) => nodes.push(node));
  await writeLeaves((leaf) => {
    if (firstLeaves.length < 2) firstLeaves.push(leaf);
    packer.add(leaf);
  });
  if (firstLeaves.length < 2) return crown(context, firstLeaves, 0);
  packer.finish();
  return crown(context, nodes, 1);
}

export interface Keyed {
  key: string;
}

export function byKey(left: Keyed, right: Keyed): number {
  return left.key < right.key ? -1 : Number(left.key > right.key);
}

/** Writes anew the leaves that the edits belong in, and the paths to them. An empty tree has no leaf to give. */
export async function rewriteTree<Edit extends Keyed>(
  context: WritingContext,
  tree: Tree,
  edits: readonly Edit[],
  rewriteLeaf: (leaf: Branch | undefined, edits: readonly Edit[]) => Link[],
): Promise<IndexState> {
  const sorted = edits.toSorted(byKey);
  let done = 0;

  async function rewriteChildren(node: Branch): Promise<Link[]> {
    const links: Link[][] = [];
    for (const child of tree.childrenOf(node)) links.push(await rewrite(child));
    return links.flat();
  }

  async function rewrite(branch: Branch): Promise<Link[]> {
    const start = done;
    if (done === sorted.length || !covers(branch, sorted[done].key)) return [branch];
    await context.workspace.pause();
    while (branch.height === 0 && done < sorted.length && covers(branch, sorted[done].key)) done++;
    const links =
      branch.height === 0
        ? rewriteLeaf(branch, sorted.slice(start, done))
        : repack(context, NODE, await rewriteChildren(branch));
    // The old key stays, since a new one could be longer.
    return links.map((link, at) => (at === 0 ? { ...link, key: branch.key } : link));
  }

  const { root } = tree;
  if (root === undefined) return crown(context, rewriteLeaf(undefined, sorted), 0);
  if (root.height === 0 || sorted.length === 0) return crown(context, await rewrite(root), root.height);
  return crown(context, await rewriteChildren(root), root.height - 1);
}
