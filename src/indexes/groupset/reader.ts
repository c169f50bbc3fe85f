import { checkStored } from '../../errors.js';
import type { Workspace } from '../../order/workspace.js';
import { AFTER_PARTS, BEFORE_PARTS, inRanges, type Part } from '../key-part.js';
import type { IndexContext, IndexReader, IndexState, KeyQuery, PlaceRange, Search } from '../kind.js';
import { EntryTree, NOT_THE_ROWS } from '../warehouse/entry-tree.js';
import type { Entry } from '../warehouse/packer.js';
import { groupsOf } from './groups.js';
import { GROUP_LEAF, type GroupCursor } from './leaf.js';

export interface Group {
  /** One for each of the key's columns. */
  parts: Part[];
  place: number;
  rows: number;
}

/** The whole keys from `start` up to `end`. */
interface Span {
  start: string;
  end: string;
}

const MAX_SPANS = 1024;
/** A search that must sift groups counts their rows if they lie in no more leaves than this. */
const COUNTED_LEAVES = 8;

/** The spans that hold every key that meets the query, and whether they hold no other. */
function spansOf(query: KeyQuery): { spans: Span[]; tight: boolean } {
  let spans = [{ start: BEFORE_PARTS, end: AFTER_PARTS }];
  let used = 0;
  for (const ranges of query) {
    if (ranges === undefined || (used > 0 && spans.length * ranges.length > MAX_SPANS)) break;
    spans = spans.flatMap(({ start: head }) =>
      ranges.map(({ start, end }) => ({ start: head + start, end: head + end })),
    );
    used++;
    if (!ranges.every(({ point }) => point)) break;
  }
  return { spans, tight: query.slice(used).every((ranges) => ranges === undefined) };
}

function joined(ranges: Iterable<PlaceRange>): PlaceRange[] {
  const result: PlaceRange[] = [];
  for (const { start, end } of ranges) {
    const last = result.at(-1);
    if (last?.end === start) last.end = end;
    else if (start < end) result.push({ start, end });
  }
  return result;
}

function searchOf(ranges: PlaceRange[]): Search {
  return { rows: ranges.reduce((sum, { start, end }) => sum + end - start, 0), exact: true, run: () => ranges };
}

export class GroupsetReader extends EntryTree<Entry, GroupCursor> implements IndexReader {
  constructor(context: IndexContext, state: IndexState) {
    super(context, state, GROUP_LEAF);
  }

  search(query: KeyQuery): Search | undefined {
    if (query.every((ranges) => ranges === undefined)) return undefined;
    checkStored(this.rows === this.context.table.rowCount, NOT_THE_ROWS);
    const { spans, tight } = spansOf(query);
    const run = (): PlaceRange[] => joined(this.places(query));
    if (!tight && this.fewLeaves(spans)) return searchOf(run());
    const whole = searchOf(joined(spans.map((span) => this.ranks(span))));
    return tight ? whole : { ...whole, run };
  }

  /** The groups that meet the query, in stored order, from the index alone. */
  *groups(query: KeyQuery = []): Generator<Group> {
    const width = this.context.table.key.flat().length;
    for (const { start, end } of spansOf(query).spans) {
      for (const leaf of this.leaves(start, end)) {
        const found: Group[] = [];
        this.scan(leaf, start, end, ({ keys, rows }, place) => {
          const parts = keys.key.split(/(?<=\0)/);
          checkStored(parts.length === width, 'a key of an index has the wrong number of parts');
          if (query.every((ranges, at) => !ranges || inRanges(ranges, parts[at]))) found.push({ parts, place, rows });
        });
        yield* found;
      }
    }
  }

  check(workspace: Workspace): Promise<void> {
    return this.checkEntries(groupsOf(this.context.table, workspace));
  }

  private *places(query: KeyQuery): Generator<PlaceRange> {
    for (const { place, rows } of this.groups(query)) yield { start: place, end: place + rows };
  }

  private fewLeaves(spans: readonly Span[]): boolean {
    let count = 0;
    for (const { start, end } of spans)
      for (const _ of this.leaves(start, end)) if (++count > COUNTED_LEAVES) return false;
    return true;
  }
}
