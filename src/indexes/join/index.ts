// The join DataIndex: a stored column of the fact rows' references.
import { checkStored } from '../../errors.js';
import type { Workspace } from '../../order/workspace.js';
import { inRanges, NULL_PART, type PartRange } from '../key-part.js';
import type { IndexKind, IndexReader, KeyQuery, Search } from '../kind.js';
import type { RowSet } from '../row-set.js';
import type { Chunk } from '../warehouse/column/chunk.js';
import type { ColumnStyle } from '../warehouse/column/chunk-writer.js';
import { wordsFor } from '../warehouse/column/codes.js';
import { Frame } from '../warehouse/column/frame.js';
import { buildColumn, StoredColumn } from '../warehouse/column/stored-column.js';
import { allReferences, dimensionOf, estimateFacts, placesIn, referencesOf } from '../warehouse/dimension.js';
import { onlyColumn } from '../warehouse/key-shape.js';

const STYLE: ColumnStyle = { layout: 'packed', codings: ['frame'] };
/** What a reference is as a number, where it is no place. An unmatched one is -1. */
const [NULL_KEY, NO_ROW] = [-2, -3];

export class JoinReader extends StoredColumn implements IndexReader {
  private decoded: { chunk: Chunk; references: Float64Array } | undefined;

  /** For each of these rows, the place of its row in the dimension, or -1. Ascending ids read each block once. */
  places(ids: Float64Array): Float64Array {
    const places = new Float64Array(ids.length);
    for (let row = 0; row < ids.length; row++) {
      const chunk = this.chunkWith(ids[row]);
      places[row] = Math.max(this.referencesIn(chunk)[ids[row] - chunk.first], -1);
    }
    return places;
  }

  /** A key that matches nothing is not stored, so such rows are always among those found. */
  override search([ranges]: KeyQuery): Search | undefined {
    if (ranges === undefined || this.context.referenced === undefined) return undefined;
    return { rows: estimateFacts(this.context, ranges), exact: false, run: () => this.candidates(ranges) };
  }

  check(workspace: Workspace): Promise<void> {
    return this.checkRows(workspace, allReferences(this.context, workspace));
  }

  private candidates(ranges: readonly PartRange[]): RowSet {
    const dimension = dimensionOf(this.context);
    // A bit for each reference, from `NO_ROW` up.
    const wanted = new Int32Array(wordsFor(dimension.rowCount - NO_ROW));
    const want = (reference: number): void => {
      wanted[Math.floor((reference - NO_ROW) / 32)] |= 1 << (reference - NO_ROW);
    };
    for (const place of placesIn(dimension, ranges)) want(place);
    if (inRanges(ranges, NULL_PART)) want(NULL_KEY);
    want(-1);
    return this.rowsWhere((chunk) => {
      const [references, mask] = [this.referencesIn(chunk), new Int32Array(wordsFor(chunk.slots))];
      for (let slot = 0; slot < references.length; slot++) {
        const bit = references[slot] - NO_ROW;
        mask[slot >>> 5] |= ((wanted[Math.floor(bit / 32)] >>> bit) & 1) << slot;
      }
      return mask;
    });
  }

  /** One for each slot. */
  private referencesIn(chunk: Chunk): Float64Array {
    if (this.decoded?.chunk === chunk) return this.decoded.references;
    const { coding: frame, codes, slots } = chunk;
    checkStored(frame instanceof Frame, 'a chunk of the index has no frame');
    const [low, step, count] = [frame.low, frame.step, frame.count].map(Number);
    const size = this.context.referenced?.rowCount ?? Number.MAX_SAFE_INTEGER;
    checkStored(low >= -1 && low + (count - 1) * step < size, 'the index names a row past the last of the dimension');
    const references = new Float64Array(slots);
    for (let slot = 0; slot < slots; slot++) {
      const code = codes.at(slot);
      references[slot] = code === 0 ? NO_ROW : code > count ? NULL_KEY : low + (code - 1) * step;
    }
    this.decoded = { chunk, references };
    return references;
  }
}

export const join: IndexKind<JoinReader> = {
  checkKey: (table) => void onlyColumn(table, 'join'),
  build: (context) => buildColumn(context, STYLE, allReferences(context, context.workspace)),
  open: (context, state) => new JoinReader(context, state),
  update: (context, state, { removed, added }) =>
    new StoredColumn(context, state).change(context, STYLE, removed.ids, referencesOf(context, [added])[0]),
};
