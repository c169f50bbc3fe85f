// In a sorted file, a row's number does not say where it is stored.
import { checkStored } from '../errors.js';
import { BY } from '../store/file-reader.js';
import type { Cursor } from './cursor.js';
import { RowReader, type View } from './row-reader.js';

/** The map takes four bytes a row. A larger table is searched each time. */
const MAX_MAPPED_ROWS = 1 << 25;
const BATCH_ROWS = 8192;

/** The numbers of the rows in view, in the order that `extract` gives. */
export function numbersOf(cursor: Cursor, { rows, first, slots, numbers }: View): Float64Array {
  const result = new Float64Array(rows);
  const at = cursor.file.order.numbered ? numbers() / 4 : 0;
  const { u32 } = cursor.speller.heap;
  for (let row = 0; row < rows; row++) {
    result[row] = at === 0 ? first + (slots ? slots[row] : row) : u32[at + 2 * row] + u32[at + 2 * row + 1] * 2 ** 32;
  }
  const { file } = cursor;
  return at !== 0 && file.root.edits ? result.map((number) => file.numbers.positionOf(number)) : result;
}

export class RowFinder {
  private readonly cursor: Cursor;
  private readonly count: number;
  private latest = { number: -1, place: 0 };
  private searched = false;
  /** 1 more than each row's place. */
  private places: Uint32Array | undefined;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
    this.count = cursor.file.directories.totals[BY.row];
  }

  /** The number of the row that has `place` rows stored before it. */
  numberAt(place: number): number {
    const { cursor } = this;
    if (!cursor.file.order.numbered) return place;
    const [number] = new RowReader(cursor).read(
      [{ start: place, end: place + 1 }],
      1,
      (view) => numbersOf(cursor, view)[0],
    );
    checkStored(number >= 0 && number < this.count, `a row has the number ${number}, of ${this.count}`);
    this.latest = { number, place };
    return number;
  }

  placeOf(number: number): number {
    if (!this.cursor.file.order.numbered) return number;
    if (number === this.latest.number) return this.latest.place;
    if (this.searched && this.count <= MAX_MAPPED_ROWS) this.places ??= this.mapPlaces();
    const place = this.places ? this.places[number] - 1 : this.search(number);
    checkStored(place >= 0, `no row has the number ${number}`);
    this.latest = { number, place };
    return place;
  }

  private search(number: number): number {
    this.searched = true;
    const stored = this.cursor.file.numbers.at(number);
    const reader = new RowReader(this.cursor, undefined, { start: stored, end: stored + 1 });
    const [place = -1] = reader.read(
      [{ start: 0, end: this.count }],
      BATCH_ROWS,
      ({ first, slots }) => first + (slots?.[0] ?? 0),
    );
    return place;
  }

  private mapPlaces(): Uint32Array {
    const places = new Uint32Array(this.count);
    let place = 0;
    const batches = new RowReader(this.cursor).read([{ start: 0, end: this.count }], BATCH_ROWS, (view) =>
      numbersOf(this.cursor, view),
    );
    for (const numbers of batches) for (const number of numbers) places[number] = ++place;
    return places;
  }
}
