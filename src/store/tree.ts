// A list of blocks that can be searched by running totals, with one small read for each 256-fold growth.
//
//   in the root:  | height: u8 | entries |          a node block:  | entries |
//   entries:      | count: uint | each: offset: uint, length: uint, its weights: uint each |
//
// At height 0 the entries are the listed blocks. Above it they are nodes, weighing what their entries weigh.
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { checkStored } from '../errors.js';
import { type BlockPlace, readPlace, writePlace } from './block.js';
import type { BlockReader } from './block-reader.js';

const FAN_OUT = 256;
const MAX_HEIGHT = 6;

export interface TreeEntry extends BlockPlace {
  weights: number[];
}

export interface FoundEntry extends TreeEntry {
  /** The totals of the entries before it. */
  starts: number[];
}

interface Slot extends FoundEntry {
  children?: Slot[];
}

function totalWeights(entries: readonly TreeEntry[], measures: number): number[] {
  return Array.from({ length: measures }, (_, measure) =>
    entries.reduce((sum, entry) => sum + entry.weights[measure], 0),
  );
}

function writeEntries(out: ByteWriter, entries: readonly TreeEntry[]): ByteWriter {
  out.uint(entries.length);
  for (const entry of entries) {
    writePlace(out, entry);
    for (const weight of entry.weights) out.uint(weight);
  }
  return out;
}

export async function writeTree(
  root: ByteWriter,
  entries: readonly TreeEntry[],
  writeNode: (payload: Uint8Array) => Promise<BlockPlace>,
): Promise<void> {
  let [level, height] = [entries, 0];
  for (; level.length > FAN_OUT; height++) {
    const nodes: TreeEntry[] = [];
    for (let first = 0; first < level.length; first += FAN_OUT) {
      const children = level.slice(first, first + FAN_OUT);
      const place = await writeNode(writeEntries(new ByteWriter(), children).finish());
      nodes.push({ ...place, weights: totalWeights(children, children[0].weights.length) });
    }
    level = nodes;
  }
  writeEntries(root.byte(height), level);
}

function readEntries(source: ByteReader, starts: readonly number[]): Slot[] {
  let next = [...starts];
  return source.list(() => {
    const slot = { ...readPlace(source), weights: starts.map(() => source.uint()), starts: next };
    next = next.map((start, measure) => start + slot.weights[measure]);
    return slot;
  });
}

/** The last of `count` items whose start is at most `value`. */
export function lastAtMost(count: number, startOf: (index: number) => number, value: number): number {
  let low = 0;
  for (let size = count; size > 1; size -= size >> 1) if (startOf(low + (size >> 1)) <= value) low += size >> 1;
  return low;
}

export class Tree {
  readonly totals: number[];
  private readonly blocks: BlockReader;
  private readonly height: number;
  private readonly top: Slot[];

  constructor(blocks: BlockReader, root: ByteReader, measures: number) {
    this.blocks = blocks;
    this.height = root.uint(MAX_HEIGHT);
    this.top = readEntries(root, new Array<number>(measures).fill(0));
    this.totals = totalWeights(this.top, measures);
  }

  /** The entry that holds item number `value` of a measure. */
  find(measure: number, value: number): FoundEntry {
    checkStored(value < this.totals[measure], 'it refers to something past the end of its directory');
    let slots = this.top;
    for (let level = this.height; ; level--) {
      const among = slots;
      const slot = among[lastAtMost(among.length, (index) => among[index].starts[measure], value)];
      if (level === 0) return slot;
      slots = this.childrenOf(slot);
    }
  }

  /** Every node and listed block. */
  *walk(slots = this.top, level = this.height): Generator<{ entry: FoundEntry; isNode: boolean }> {
    for (const entry of slots) {
      yield { entry, isNode: level > 0 };
      if (level > 0) yield* this.walk(this.childrenOf(entry), level - 1);
    }
  }

  private childrenOf(slot: Slot): Slot[] {
    slot.children ??= this.blocks.read(slot, 'node', (payload) => {
      const children = readEntries(new ByteReader(payload), slot.starts);
      const agree = totalWeights(children, slot.weights.length).every(
        (total, measure) => total === slot.weights[measure],
      );
      checkStored(agree && children.length > 0, 'its entries do not add up');
      return children;
    });
    return slot.children;
  }
}
