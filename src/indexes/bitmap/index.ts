import type { PartRange } from '../key-part.js';
import type { IndexKind, IndexReader } from '../kind.js';
import { onlyColumn } from '../warehouse/key-shape.js';
import { Bitmaps, buildBitmaps } from './bitmaps.js';

export interface BitmapReader extends IndexReader {
  /** How many rows have a value in the ranges, from the index alone. */
  count(ranges: readonly PartRange[]): number;
}

export const bitmap: IndexKind<BitmapReader> = {
  checkKey: (table) => void onlyColumn(table, 'bitmap'),
  build: (context) => buildBitmaps(context, context.table.batches()),
  open(context, state) {
    const bitmaps = new Bitmaps(context, state);
    return {
      search: ([ranges]) => ranges && { rows: bitmaps.count(ranges), exact: true, run: () => bitmaps.rowsIn(ranges) },
      count: (ranges) => bitmaps.count(ranges),
      blocks: () => bitmaps.blocks(),
      check: (workspace) => bitmaps.checkRows(workspace, context.table.batches()),
    };
  },
  update: (context, state, change) => new Bitmaps(context, state).change(context, change),
};
