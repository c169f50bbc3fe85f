// A tree whose leaves list entries by key, each of which stands for some rows.
import { checkStored } from '../../errors.js';
import type { IndexContext, IndexState, WritingContext } from '../kind.js';
import { type KeyCursor, keyBetween } from './front-coding.js';
import { type Entry, type EntryFormat, Packer, repack } from './packer.js';
import { type Branch, covers, Tree } from './tree.js';
import { buildTree, byKey, type Keyed, rewriteTree } from './tree-writer.js';

/** Walks a leaf where it lies. */
export interface EntryCursor<Stored extends Entry> {
  readonly keys: KeyCursor;
  readonly rows: number;
  next(): boolean;
  entry(): Stored;
}

export interface LeafFormat<Stored extends Entry, Cursor extends EntryCursor<Stored>> {
  write: EntryFormat<Stored>['write'];
  open(payload: Buffer, context: IndexContext): Cursor;
  same(left: Stored, right: Stored): boolean;
}

export const NOT_THE_ROWS = "the index does not match the table's rows";

function packing<Stored extends Entry>({ write }: Pick<EntryFormat<Stored>, 'write'>): EntryFormat<Stored> {
  return { fewest: 1, write, separator: (previous, { key }) => keyBetween(previous.key, key) };
}

export function buildEntryTree<Stored extends Entry>(
  context: WritingContext,
  format: Pick<EntryFormat<Stored>, 'write'>,
  batches: AsyncIterable<Stored[]>,
): Promise<IndexState> {
  return buildTree(context, async (emit) => {
    const packer = new Packer(context, packing(format), emit);
    for await (const entries of batches) for (const entry of entries) packer.add(entry);
    packer.finish();
  });
}

export class EntryTree<Stored extends Entry, Cursor extends EntryCursor<Stored>> extends Tree {
  private readonly format: LeafFormat<Stored, Cursor>;

  constructor(context: IndexContext, state: IndexState, format: LeafFormat<Stored, Cursor>) {
    super(context, state);
    this.format = format;
  }

  /** How many rows have keys below `start`, and below `end`. */
  ranks({ start, end }: { start: string; end: string }): { start: number; end: number } {
    const [first, last] = [this.leafOf(start), this.leafOf(end)];
    if (first === undefined || last === undefined) return { start: 0, end: 0 };
    let between = 0;
    const stop = this.scan(last, start, end, ({ rows }) => {
      between += rows;
    });
    return { start: first === last ? stop - between : this.scan(first, start, start, () => {}), end: stop };
  }

  /** Visits a leaf's entries from `start` up to `end`, each with its rank. Returns the rank of `end`. */
  scan(leaf: Branch, start: string, end: string | undefined, visit: (cursor: Cursor, rank: number) => void): number {
    return this.context.blocks.read(leaf.place, (payload) => {
      const cursor = this.format.open(payload, this.context);
      let [rank, started] = [leaf.rowsBefore, false];
      for (; cursor.next(); rank += cursor.rows) {
        checkStored(rank + cursor.rows <= leaf.rowsBefore + leaf.rows, "an index's counts of rows do not add up");
        started ||= !cursor.keys.isBelow(start);
        if (!started) continue;
        if (end !== undefined && !cursor.keys.isBelow(end)) return rank;
        visit(cursor, rank);
      }
      checkStored(rank === leaf.rowsBefore + leaf.rows, "an index's counts of rows do not add up");
      return rank;
    });
  }

  /** Throws unless it holds just these entries. */
  async checkEntries(batches: AsyncIterable<Stored[]>): Promise<void> {
    const stored = this.entries();
    for await (const entries of batches) {
      for (const entry of entries) {
        const { value } = stored.next();
        checkStored(value?.key === entry.key && this.format.same(value, entry), NOT_THE_ROWS);
      }
    }
    checkStored(stored.next().done === true, NOT_THE_ROWS);
  }

  /** No two edits have one key. `apply` gives what takes the place of the entry with that key. */
  update<Edit extends Keyed>(
    context: WritingContext,
    edits: readonly Edit[],
    apply: (edit: Edit, old: Stored | undefined) => Stored | undefined,
  ): Promise<IndexState> {
    return rewriteTree(context, this, edits, (leaf, own) => {
      const entries = new Map((leaf ? this.entriesOf(leaf) : []).map((entry) => [entry.key, entry]));
      for (const edit of own) {
        const entry = apply(edit, entries.get(edit.key));
        if (entry) entries.set(edit.key, entry);
        else entries.delete(edit.key);
      }
      return repack(context, packing(this.format), [...entries.values()].sort(byKey));
    });
  }

  private *entries(): Generator<Stored, undefined> {
    for (const leaf of this.leaves()) yield* this.entriesOf(leaf);
  }

  private entriesOf(leaf: Branch): Stored[] {
    const entries: Stored[] = [];
    this.scan(leaf, '', undefined, (cursor) => {
      const entry = cursor.entry();
      checkStored(covers(leaf, entry.key), "an index's keys are out of order");
      entries.push(entry);
    });
    return entries;
  }
}
