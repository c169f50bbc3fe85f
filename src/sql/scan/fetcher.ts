import { lastAtMost } from '../../store/tree.js';
import type { Origin } from '../plan/attributes.js';
import type { Context } from '../run/context.js';
import { CELL_BYTES, RowStore } from '../vectors/row-store.js';
import { BATCH_ROWS, GAP, KIND, type Memory, type Vector } from '../vectors/vector.js';
import { Gatherer } from './gatherer.js';
import { Part } from './part.js';

interface StoredColumn {
  gatherer: Gatherer;
  /** How often a row was sought on its own. */
  seeks: number;
  /** The whole column, once that has paid. False if it does not fit. */
  whole?: RowStore | false;
}

/** Seeking one row costs as much as decoding this many in a row. */
export const ROWS_PER_SEEK = 100;
/** The share of the memory that one whole column may take. */
export const WHOLE_COLUMN_SHARE = 1 / 16;

/** Decompresses text that was left in its file, from the places of its rows. */
export class Fetcher {
  private readonly context: Context;
  private readonly columns = new Map<string, StoredColumn>();
  private readonly parts = new Map<string, Part>();

  constructor(context: Context) {
    this.context = context;
  }

  fetch(memory: Memory, origin: Origin, places: Vector, rows: number): Vector {
    const name = `${origin.table} ${origin.column}`;
    const column = this.columns.get(name) ?? {
      gatherer: new Gatherer(this.context, [{ origin, kind: KIND.text }]),
      seeks: 0,
    };
    this.columns.set(name, column);
    const last = this.context.session.database.parts[origin.table].at(-1);
    const size = last ? last.firstRow + last.rows : 0;
    column.seeks += rows;
    if (column.seeks * ROWS_PER_SEEK >= size) column.whole ??= this.readWhole(origin.table, size, column.gatherer);
    if (column.whole) return memory.pick(column.whole.vectors[0], memory.indexes(places, rows, size), rows);
    return this.seek(memory, origin.table, column.gatherer, places, rows);
  }

  private part(table: number, number: number): Part {
    const part = this.parts.get(`${table} ${number}`) ?? new Part(this.context.session.database, table, number);
    this.parts.set(`${table} ${number}`, part);
    return part;
  }

  private readWhole(table: number, size: number, gatherer: Gatherer): RowStore | false {
    const { session, heap } = this.context;
    const budget = Math.min(WHOLE_COLUMN_SHARE * session.limits.memory, session.free / 2);
    if (CELL_BYTES * size > budget) return false;
    const store = new RowStore(heap, [KIND.text]);
    store.reserve(size);
    for (const [number, { rows }] of session.database.parts[table].entries()) {
      const part = this.part(table, number);
      for (let row = 0; row < rows; ) {
        gatherer.clear();
        row += part.read(row, BATCH_ROWS, (source, count) =>
          gatherer.take(part, gatherer.view(source, count), row, { slots: 0, count }),
        );
        store.append(gatherer);
        if (store.bytes <= budget) continue;
        store.release();
        return false;
      }
    }
    this.context.reserve(store.bytes);
    return store;
  }

  /** In the order of the places, so that each page is read once. */
  private seek(memory: Memory, table: number, gatherer: Gatherer, { values, gaps }: Vector, rows: number): Vector {
    const { heap } = memory;
    const parts = this.context.session.database.parts[table];
    const indexes = memory.filled(4 * rows, 0xff);
    const present: number[] = [];
    for (let row = 0; row < rows; row++)
      if (heap.u8[gaps + row] === GAP.none) present.push(Number(heap.i64[values / 8 + row]) * BATCH_ROWS + row);
    const sorted = Float64Array.from(present).sort();
    for (const [at, key] of sorted.entries()) heap.i32[indexes / 4 + (key % BATCH_ROWS)] = at;
    const places = sorted.map((key) => Math.floor(key / BATCH_ROWS));
    gatherer.clear();
    for (let from = 0, to = 0; from < places.length; from = to) {
      const number = lastAtMost(parts.length, (index) => parts[index].firstRow, places[from]);
      const { firstRow, rows: partRows } = parts[number];
      for (to = from + 1; to < places.length && places[to] < firstRow + partRows; ) to++;
      gatherer.takeScattered(
        this.part(table, number),
        places.subarray(from, to).map((place) => place - firstRow),
      );
    }
    const texts = memory.pick(gatherer.vectors[0], indexes, rows);
    memory.own(texts, rows);
    return texts;
  }
}
