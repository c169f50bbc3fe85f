// For each value of a column, the rows that have it.
import { ByteReader } from '../../bytes/reader.js';
import { checkStored } from '../../errors.js';
import type { Workspace } from '../../order/workspace.js';
import { type Part, type PartRange, partAt } from '../key-part.js';
import type { IndexContext, IndexState, KeyedRows, WritingContext } from '../kind.js';
import { type RowSet, RowSetBuilder } from '../row-set.js';
import { sortedEntries } from '../sorted-entries.js';
import { buildEntryTree, EntryTree, NOT_THE_ROWS } from '../warehouse/entry-tree.js';
import { SEGMENT_IDS } from '../warehouse/fragment.js';
import { repeatsPart } from '../warehouse/parts.js';
import {
  encodeFragment,
  FRAGMENT_LEAF,
  type FragmentCursor,
  fragmentKey,
  readRows,
  type StoredFragment,
} from './leaf.js';

interface FragmentEdit {
  key: string;
  part: Part;
  segment: number;
  removed: number[];
  added: number[];
}

async function* sortedFragments(workspace: Workspace, rows: Iterable<KeyedRows>): AsyncGenerator<StoredFragment[]> {
  let [part, segment] = ['', 0];
  let offsets: number[] = [];
  for await (const { keys, ids } of sortedEntries(workspace, rows)) {
    const fragments: StoredFragment[] = [];
    for (let row = 0; row < ids.length; row++) {
      const rowPart = repeatsPart(keys, row) ? part : partAt(keys, row);
      const rowSegment = Math.floor(ids[row] / SEGMENT_IDS);
      if (rowPart !== part || rowSegment !== segment) {
        if (offsets.length > 0) fragments.push(encodeFragment(part, segment, offsets));
        [part, segment, offsets] = [rowPart, rowSegment, []];
      }
      offsets.push(ids[row] & (SEGMENT_IDS - 1));
    }
    yield fragments;
  }
  if (offsets.length > 0) yield [encodeFragment(part, segment, offsets)];
}

function applyEdit({ part, segment, removed, added }: FragmentEdit, old?: StoredFragment): StoredFragment | undefined {
  const held = new RowSetBuilder();
  if (old) readRows(new ByteReader(Buffer.from(old.body, 'latin1')), 0, SEGMENT_IDS, held);
  const [before, gone] = [held.finish().ids(), new Set(removed)];
  const kept = before.filter((offset) => !gone.has(offset));
  checkStored(kept.length === before.length - gone.size, NOT_THE_ROWS);
  const offsets = [...kept, ...added].sort((left, right) => left - right);
  return offsets.length > 0 ? encodeFragment(part, segment, offsets) : undefined;
}

export function buildBitmaps(context: WritingContext, rows: Iterable<KeyedRows>): Promise<IndexState> {
  return buildEntryTree(context, FRAGMENT_LEAF, sortedFragments(context.workspace, rows));
}

export class Bitmaps extends EntryTree<StoredFragment, FragmentCursor> {
  constructor(context: IndexContext, state: IndexState) {
    super(context, state, FRAGMENT_LEAF);
  }

  /** It reads two leaves for each range, however many rows lie between. */
  count(ranges: readonly PartRange[]): number {
    return ranges.map((range) => this.ranks(range)).reduce((sum, { start, end }) => sum + end - start, 0);
  }

  /** The ranges ascend. A leaf is walked once, however many of them it meets. */
  rowsIn(ranges: readonly PartRange[]): RowSet {
    const found = new RowSetBuilder();
    let at = 0;
    const visit = (cursor: FragmentCursor): void => {
      while (!cursor.keys.isBelow(ranges[at].end)) at++;
      if (!cursor.keys.isBelow(ranges[at].start)) cursor.addRows(found);
    };
    for (let first = 0, last = 0; first < ranges.length; first = ++last) {
      const sharesLeaf = (): boolean => this.leafOf(ranges[last].end) === this.leafOf(ranges[last + 1].start);
      while (last + 1 < ranges.length && sharesLeaf()) last++;
      const [{ start }, { end }] = [ranges[first], ranges[last]];
      for (const leaf of this.leaves(start, end)) this.scan(leaf, start, end, visit);
    }
    return found.finish();
  }

  checkRows(workspace: Workspace, rows: Iterable<KeyedRows>): Promise<void> {
    return this.checkEntries(sortedFragments(workspace, rows));
  }

  change(context: WritingContext, change: Record<'removed' | 'added', KeyedRows>): Promise<IndexState> {
    const edits = new Map<string, FragmentEdit>();
    for (const side of ['removed', 'added'] as const) {
      for (const [row, id] of change[side].ids.entries()) {
        const [part, segment] = [partAt(change[side].columns[0], row), Math.floor(id / SEGMENT_IDS)];
        const key = fragmentKey(part, segment);
        const edit = edits.get(key) ?? { key, part, segment, removed: [], added: [] };
        edit[side].push(id % SEGMENT_IDS);
        edits.set(key, edit);
      }
    }
    return this.update(context, [...edits.values()], applyEdit);
  }
}
