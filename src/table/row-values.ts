// Makes the objects of rows that are read one by one, or a few at a time.
import type { CellSource } from '../columns/form-set.js';
import type { Row, Value } from '../types.js';
import type { Cursor, TableColumn } from './cursor.js';
import { probedValue, valueAt } from './values.js';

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

  /** A field of the row that is stored at `place`. */
  field(place: number, column: TableColumn): Value {
    const { cursor } = this;
    try {
      const cell = cursor.seek(place)?.probes.cell(column.index);
      if (!cell) return valueAt(cursor.speller, cursor.view(1).cells(column.index), 0, column);
      cursor.probe(cell);
      return probedValue(cursor.speller, cell, column);
    } catch (error) {
      throw cursor.blame(error);
    }
  }

  row(place: number): Row {
    const { cursor } = this;
    const { speller } = cursor;
    const row = { ...this.emptyRow };
    try {
      const probes = cursor.seek(place)?.probes;
      if (probes) cursor.probe(probes.row);
      let source: CellSource | undefined;
      for (const column of cursor.columns) {
        const cell = probes?.cell(column.index);
        if (cell) row[column.name] = probedValue(speller, cell, column);
        else {
          source ??= cursor.view(1);
          row[column.name] = valueAt(speller, source.cells(column.index), 0, column);
        }
      }
    } catch (error) {
      throw cursor.blame(error);
    }
    return row;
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
        if (to === from + 1) {
          rows.push(this.row(first));
          continue;
        }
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
