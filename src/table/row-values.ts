// Makes the objects of rows that are read one by one, or a few at a time.
import type { Row } from '../types.js';
import type { Cursor } from './cursor.js';
import { valueAt } from './values.js';

/** Across a wider gap, decoding the rows between costs more than starting anew. */
const MAX_GAP = 24;
const MAX_VIEW = 1024;

export class RowValues {
  private readonly cursor: Cursor;
  /** Copied for each row, so that all rows have one shape, and a column named `__proto__` is an ordinary key. */
  private readonly emptyRow: Row;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
    this.emptyRow = Object.fromEntries(cursor.columns.map(({ name }) => [name, null]));
  }

  /** The rows that are stored at these ascending places. */
  read(places: ArrayLike<number>): Row[] {
    const { cursor } = this;
    const rows: Row[] = [];
    try {
      for (let from = 0; from < places.length; from = rows.length) {
        const first = places[from];
        let to = from + 1;
        while (to < places.length && places[to] - places[to - 1] <= MAX_GAP && places[to] - first < MAX_VIEW) to++;
        const source = cursor.moveTo(first, places[to - 1] - first + 1);
        for (let at = from; at < to && places[at] - first < cursor.rows; at++) rows.push({ ...this.emptyRow });
        for (const column of cursor.columns) {
          const cells = source.cells(column.index);
          for (let at = from; at < rows.length; at++)
            rows[at][column.name] = valueAt(cursor.speller, cells, places[at] - first, column);
        }
      }
    } catch (error) {
      throw cursor.blame(error);
    }
    return rows;
  }
}
