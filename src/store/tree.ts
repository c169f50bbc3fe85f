// A list of blocks that can be searched by running totals, with one small read for each 256-fold growth.
//
//   in the root:  | height: u8 | entries |          a node block:  | entries |
//   entries:      | count: uint | each: offset: uint, length: uint, its weights: uint each |
//
// At height 0 the entries are the listed blocks. Above it they are nodes, weighing what their entries weigh.
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { checkStored, type FrcError } from '../errors.js';
import { type AppendBlock, BLOCK_OVERHEAD, type BlockPlace, readPlace, writePlace } from './block.js';
import type { BlockReader } from './block-reader.js';
import { isDamage } from './failure.js';

const FAN_OUT = 256;
const MAX_ENTRIES = 1 << 16;
const MAX_HEIGHT = 6;

export interface TreeEntry extends BlockPlace {
  weights: number[];
}

export interface FoundEntry extends TreeEntry {
  /** The totals of the entries before it. */
  starts: number[];
}

/** What the root holds of a tree. */
export interface TreeTop {
  height: number;
  entries: readonly TreeEntry[];
}

export const EMPTY_TREE: TreeTop = { height: 0, entries: [] };

/** Says what a damaged node would have led to. */
type Blame = (error: unknown, node: FoundEntry) => unknown;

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

/** Puts the entries in nodes, which are all full unless `even`. */
function writeNodes(entries: readonly TreeEntry[], append: AppendBlock, even = false): TreeEntry[] {
  const size = even ? Math.ceil(entries.length / Math.ceil(entries.length / FAN_OUT)) : FAN_OUT;
  const nodes: TreeEntry[] = [];
  for (let first = 0; first < entries.length; first += size) {
    const children = entries.slice(first, first + size);
    const place = append('node', writeEntries(new ByteWriter(), children).finish());
    nodes.push({ ...place, weights: totalWeights(children, children[0].weights.length) });
  }
  return nodes;
}

export function buildTree(entries: readonly TreeEntry[], append: AppendBlock, height = 0): TreeTop {
  if (entries.length === 0) return EMPTY_TREE;
  return entries.length > FAN_OUT ? buildTree(writeNodes(entries, append), append, height + 1) : { height, entries };
}

export function writeTreeTop(root: ByteWriter, { height, entries }: TreeTop): void {
  writeEntries(root.byte(height), entries);
}

function readEntries(source: ByteReader, measures: number): TreeEntry[] {
  return source.list(() => {
    const { offset, length } = readPlace(source);
    const weights: number[] = [];
    while (weights.length < measures) weights.push(source.uint());
    return { offset, length, weights };
  }, MAX_ENTRIES);
}

export function readTreeTop(root: ByteReader, measures: number): TreeTop {
  return { height: root.uint(MAX_HEIGHT), entries: readEntries(root, measures) };
}

function slotsOf(entries: readonly TreeEntry[], firstStarts: number[]): Slot[] {
  let next = firstStarts;
  return entries.map(({ offset, length, weights }) => {
    const starts = next;
    next = starts.map((start, measure) => start + weights[measure]);
    return { offset, length, weights, starts };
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
  private readonly blame: Blame;

  constructor(blocks: BlockReader, { height, entries }: TreeTop, measures: number, blame: Blame = (error) => error) {
    this.blocks = blocks;
    this.blame = blame;
    this.height = height;
    this.top = slotsOf(entries, new Array<number>(measures).fill(0));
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
  *walk(): Generator<{ entry: FoundEntry; isNode: boolean }> {
    for (const { damage, ...step } of this.survey()) {
      if (damage) throw damage;
      yield step;
    }
  }

  /** The same, going on past a node that is damaged. */
  *survey(): Generator<{ entry: FoundEntry; isNode: boolean; damage?: FrcError }> {
    const pending = this.top.map((entry) => ({ entry, level: this.height })).reverse();
    // Nodes that share their children would be walked for ever.
    for (let room = this.blocks.end, next = pending.pop(); next; next = pending.pop()) {
      const { entry, level } = next;
      room -= Math.max(entry.length, BLOCK_OVERHEAD);
      checkStored(room >= 0, 'a tree lists more than the file can hold');
      let damage: FrcError | undefined;
      try {
        if (level > 0)
          for (const child of this.childrenOf(entry).toReversed()) pending.push({ entry: child, level: level - 1 });
      } catch (error) {
        if (!isDamage(error)) throw error;
        damage = error;
      }
      yield { entry, isNode: level > 0, damage };
    }
  }

  /** A tree with some entries, named by their first totals, replaced, and more at its end. It shares the other nodes. */
  rewrite(replaced: ReadonlyMap<number, TreeEntry[]>, added: readonly TreeEntry[], append: AppendBlock): TreeTop {
    const keys = [...replaced.keys()];
    const visit = (slots: Slot[], level: number, extra: readonly TreeEntry[]): TreeEntry[] => {
      if (level === 0) return [...slots.flatMap((slot) => replaced.get(slot.starts[0]) ?? slot), ...extra];
      return slots.flatMap((slot) => {
        const own = slot === slots.at(-1) ? extra : [];
        const touched = keys.some((key) => key >= slot.starts[0] && key < slot.starts[0] + slot.weights[0]);
        if (!touched && own.length === 0) return slot;
        return writeNodes(visit(this.childrenOf(slot), level - 1, own), append, true);
      });
    };
    return buildTree(visit(this.top, this.height, added), append, this.height);
  }

  private childrenOf(slot: Slot): Slot[] {
    try {
      slot.children ??= this.readNode(slot);
      return slot.children;
    } catch (error) {
      throw this.blame(error, slot);
    }
  }

  private readNode(slot: Slot): Slot[] {
    return this.blocks.read(slot, 'node', (payload) => {
      const children = slotsOf(readEntries(new ByteReader(payload), slot.starts.length), slot.starts);
      const agree = totalWeights(children, slot.weights.length).every(
        (total, measure) => total === slot.weights[measure],
      );
      checkStored(agree && children.length > 0, 'its entries do not add up');
      return children;
    });
  }
}
