// One pass of DuckDB's over a table. DuckDB does not say when it wants no more rows, as under a LIMIT, so a scan
// that is left alone closes its file, and opens it again if it is asked after all.
import { concatRows, type PlainRows, sliceRows } from '../arrow/plain.js';
import { inFile } from '../store/failure.js';
import type { PartSet } from '../table/part-set.js';
import { plainViews } from '../table/plain-rows.js';
import type { BoundTable } from './binder.js';
import type { Shape } from './shapes.js';

const IDLE_MILLISECONDS = 1000;
const MAX_OPEN_SCANS = 16;
/** A chunk of long rows ends early. */
const CHUNK_BYTES = 16 * 1024 * 1024;

/** Those that have waited longest come first. */
const openScans = new Set<Scan>();

export class Scan {
  readonly shapes: Shape[];
  private readonly set: PartSet;
  private readonly indexes: number[];
  /** Where the next view starts. */
  private readonly place = { part: 0, row: 0 };
  private views: Generator<PlainRows> | undefined;
  private leftover: PlainRows | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor({ set, shapes }: BoundTable, indexes: number[]) {
    this.set = set;
    this.indexes = indexes;
    this.shapes = indexes.map((index) => shapes[index]);
  }

  /** In stored order. No rows means the end. */
  next(limit: number): PlainRows {
    const taken: PlainRows[] = [];
    for (let rows = 0, bytes = 0; rows < limit && bytes < CHUNK_BYTES; ) {
      const view = this.leftover ?? this.nextView();
      if (view === undefined) break;
      const count = Math.min(view.rows, limit - rows);
      const piece = sliceRows(view, 0, count);
      this.leftover = count < view.rows ? sliceRows(view, count, view.rows) : undefined;
      taken.push(piece);
      rows += count;
      for (const column of piece.columns) bytes += column.bytes.length;
    }
    return taken.length > 1 ? concatRows(taken) : (taken[0] ?? { rows: 0, columns: [] });
  }

  private nextView(): PlainRows | undefined {
    openScans.delete(this);
    const [oldest] = openScans;
    if (openScans.size >= MAX_OPEN_SCANS) oldest.suspend();
    openScans.add(this);
    this.timer = this.timer?.refresh() ?? setTimeout(() => this.suspend(), IDLE_MILLISECONDS).unref();
    this.views ??= this.readOn();
    const step = this.views.next();
    if (step.done) this.suspend();
    return step.value;
  }

  private suspend(): void {
    openScans.delete(this);
    clearTimeout(this.timer);
    this.views?.return(undefined);
    this.timer = this.views = undefined;
  }

  private *readOn(): Generator<PlainRows> {
    const { set, place } = this;
    const fields = this.shapes.map(({ field }) => field);
    for (; place.part < set.parts.length; place.part++, place.row = 0) {
      const { name, rows } = set.parts[place.part];
      const cursor = set.cursor(place.part);
      try {
        const columns = this.indexes.map((index) => cursor.columns[index]);
        for (const view of plainViews(cursor, { start: place.row, end: rows }, { columns, fields })) {
          place.row += view.rows;
          yield view;
        }
      } catch (error) {
        throw inFile(error, name);
      } finally {
        cursor.close();
      }
    }
  }
}
