// A bitmap index of the fact rows' references.
import type { Workspace } from '../../order/workspace.js';
import { Bitmaps, buildBitmaps } from '../bitmap/bitmaps.js';
import { AFTER_PARTS, inRanges, NULL_PART, type PartRange } from '../key-part.js';
import type { IndexKind, IndexReader, KeyQuery, Search } from '../kind.js';
import type { RowSet } from '../row-set.js';
import {
  allReferences,
  dimensionOf,
  estimateFacts,
  placesIn,
  referencesOf,
  UNMATCHED,
} from '../warehouse/dimension.js';
import { onlyColumn } from '../warehouse/key-shape.js';
import { partOfCount } from '../warehouse/parts.js';

const UNMATCHED_KEYS: PartRange = { start: UNMATCHED, end: partOfCount(0), point: true };
const NULL_KEYS: PartRange = { start: NULL_PART, end: AFTER_PARTS, point: true };

/** The places ascend, and may repeat. */
function rangesOf(places: Iterable<number>): PartRange[] {
  const runs: { start: number; end: number }[] = [];
  for (const place of places) {
    const last = runs.at(-1);
    if (last && place <= last.end) last.end = place + 1;
    else runs.push({ start: place, end: place + 1 });
  }
  return runs.map(({ start, end }) => ({ start: partOfCount(start), end: partOfCount(end), point: end === start + 1 }));
}

export class BitmapJoinReader extends Bitmaps implements IndexReader {
  /** The fact rows that refer to the rows at these places of the dimension, which may be in any order. */
  factRows(places: Iterable<number>): RowSet {
    return this.rowsIn(rangesOf(Float64Array.from(places).sort()));
  }

  /** A key that matches nothing is not stored, so such rows are always among those found. */
  search([ranges]: KeyQuery): Search | undefined {
    const { context } = this;
    if (ranges === undefined || context.referenced === undefined) return undefined;
    const nulls = inRanges(ranges, NULL_PART) ? [NULL_KEYS] : [];
    const unmatched = this.count([UNMATCHED_KEYS]);
    return {
      rows: Math.min(estimateFacts(context, ranges) + unmatched + this.count(nulls), this.rows),
      exact: unmatched === 0,
      run: () => this.rowsIn([UNMATCHED_KEYS, ...rangesOf(placesIn(dimensionOf(context), ranges)), ...nulls]),
    };
  }

  check(workspace: Workspace): Promise<void> {
    return this.checkRows(workspace, allReferences(this.context, workspace));
  }
}

export const bitmapJoin: IndexKind<BitmapJoinReader> = {
  checkKey: (table) => void onlyColumn(table, 'bitmap-join'),
  build: (context) => buildBitmaps(context, allReferences(context, context.workspace)),
  open: (context, state) => new BitmapJoinReader(context, state),
  update(context, state, change) {
    const [removed, added] = referencesOf(context, [change.removed, change.added]);
    return new Bitmaps(context, state).change(context, { removed, added });
  },
};
