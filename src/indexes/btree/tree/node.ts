// What the two forms of B-tree have in common.
import { checkStored } from '../../../errors.js';
import type { BlockPlace } from '../../../store/block.js';
import type { IndexBlocks, IndexedTable } from '../../kind.js';

/** What a node knows of a child. Leaves and data pages have a height of 0. */
export interface Subtree {
  place: BlockPlace;
  height: number;
  rows: number;
}

/** A node whose layout is chosen, and which is not yet written. */
export interface Draft<Content, Child> {
  content: Content;
  bytes: number;
  /** The most that it may take. */
  room: number;
  write(): Child;
}

export type PlanNode<Child> = (children: Child[]) => Draft<Child[], Child>;

export function rowsOf(children: readonly { rows: number }[]): number {
  return children.reduce((sum, { rows }) => sum + rows, 0);
}

/** Rows that add up bound every walk, even if damage makes nodes share a child. */
export function checkChild(child: Subtree, parent: Subtree): void {
  checkStored(child.rows > 0 && child.place.offset < parent.place.offset, 'a node of a B-tree has an impossible child');
}

export function checkRowCount(root: Subtree | undefined, { rowCount }: IndexedTable): void {
  checkStored((root?.rows ?? 0) === rowCount, 'a B-tree does not have as many rows as its table');
}

const KEPT_NODE_BYTES = 1024 * 1024;

/** Keeps the inner nodes that were read last, parsed. */
export class NodeCache<Node extends { height: number; rows: number }> {
  private readonly nodes = new Map<number, Node>();
  private readonly blocks: IndexBlocks;
  private readonly parse: (payload: Buffer, subtree: Subtree) => Node;
  private bytes = 0;

  constructor(blocks: IndexBlocks, parse: (payload: Buffer, subtree: Subtree) => Node) {
    this.blocks = blocks;
    this.parse = parse;
  }

  get(subtree: Subtree): Node {
    const node = this.nodes.get(subtree.place.offset) ?? this.load(subtree);
    checkStored(node.height === subtree.height && node.rows === subtree.rows, 'a node of a B-tree belies its parent');
    return node;
  }

  private load(subtree: Subtree): Node {
    if (this.bytes > KEPT_NODE_BYTES) {
      this.nodes.clear();
      this.bytes = 0;
    }
    const node = this.blocks.read(subtree.place, (payload) => this.parse(payload, subtree));
    this.nodes.set(subtree.place.offset, node);
    this.bytes += subtree.place.length;
    return node;
  }
}
