// A copy-on-write tree over leaves of any kind. It counts the rows under each link, so it can rank a key.
//
//   state:  | rows: uint | height: u8 | the root's place |        with no rows, just the 0
//   node:   links to its end, each  | key: blob | rows: uint | offset: 6 bytes | length: uint |
//
// A node's first key is empty. Offsets have a fixed width, so that a node does not grow when a child moves.
import { ByteReader } from '../../bytes/reader.js';
import { checkStored } from '../../errors.js';
import { type BlockPlace, MAX_BLOCK_BYTES, readPlace } from '../../store/block.js';
import type { IndexContext, IndexState } from '../kind.js';

export const OFFSET_BYTES = 6;
const MAX_HEIGHT = 64;

export interface Link {
  /** No key below it lies under the link. */
  key: string;
  rows: number;
  place: BlockPlace;
}

/** A link, with what the path to it tells. */
export interface Branch extends Link {
  /** A leaf's is 0. */
  height: number;
  /** Every key under it is below this. */
  end: string | undefined;
  rowsBefore: number;
  children?: Branch[];
}

function readNode(payload: Buffer, parent: Branch): Branch[] {
  const source = new ByteReader(payload);
  const children: Branch[] = [];
  let rowsBefore = parent.rowsBefore;
  while (source.remaining > 0) {
    const [stored, rows, previous] = [source.latin1(), source.uint(), children.at(-1)];
    const place = {
      offset: source.raw(OFFSET_BYTES).readUIntLE(0, OFFSET_BYTES),
      length: source.uint(MAX_BLOCK_BYTES),
    };
    const key = previous ? stored : parent.key;
    checkStored(rows > 0 && place.offset < parent.place.offset, 'a node of an index has an impossible child');
    checkStored(covers(parent, key) && (!previous || previous.key < key), "an index's keys are out of order");
    if (previous) previous.end = key;
    children.push({ key, rows, place, height: parent.height - 1, end: parent.end, rowsBefore });
    rowsBefore += rows;
  }
  checkStored(rowsBefore === parent.rowsBefore + parent.rows, "an index's counts of rows do not add up");
  return children;
}

export function covers(branch: Branch, key: string): boolean {
  return branch.key <= key && (branch.end === undefined || key < branch.end);
}

export class Tree {
  readonly root: Branch | undefined;
  readonly rows: number;
  protected readonly context: IndexContext;

  constructor(context: IndexContext, state: IndexState) {
    const source = new ByteReader(state);
    this.context = context;
    this.rows = source.uint(context.table.idLimit);
    if (this.rows === 0) return;
    const height = source.uint(MAX_HEIGHT);
    this.root = { key: '', rows: this.rows, place: readPlace(source), height, end: undefined, rowsBefore: 0 };
  }

  childrenOf(node: Branch): Branch[] {
    node.children ??= this.context.blocks.read(node.place, (payload) => readNode(payload, node));
    return node.children;
  }

  /** The leaf that a key belongs in. */
  leafOf(key: string): Branch | undefined {
    return this.lastLeaf((branch) => branch.key <= key);
  }

  /** The leaf that has the row with this many before it. */
  leafAt(rank: number): Branch | undefined {
    return this.lastLeaf((branch) => branch.rowsBefore <= rank);
  }

  /** Those that may have keys from `start` up to `end`. */
  *leaves(start = '', end?: string): Generator<Branch> {
    let leaf = this.leafOf(start);
    for (; leaf?.end !== undefined && (end === undefined || leaf.end < end); leaf = this.leafOf(leaf.end)) yield leaf;
    if (leaf) yield leaf;
  }

  *blocks(branch = this.root): Generator<BlockPlace> {
    if (branch === undefined) return;
    yield branch.place;
    if (branch.height > 0) for (const child of this.childrenOf(branch)) yield* this.blocks(child);
  }

  private lastLeaf(reached: (branch: Branch) => boolean): Branch | undefined {
    let branch = this.root;
    while (branch && branch.height > 0) {
      const children = this.childrenOf(branch);
      let low = 0;
      for (let size = children.length; size > 1; size -= size >> 1)
        if (reached(children[low + (size >> 1)])) low += size >> 1;
      branch = children[low];
    }
    return branch;
  }
}
