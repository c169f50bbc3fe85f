// Tells a remote source which pages a scan will read, so that it fetches them together and ahead of the decoding.
import type { BlockPlace } from './block.js';
import { BY, type FileReader } from './file-reader.js';

interface Rows {
  start: number;
  end: number;
}

/** Batches start small, since a scan may be given up early. */
const FIRST_BATCH_BYTES = 128 * 1024;
const MAX_BATCH_BYTES = 4 * 1024 * 1024;
const MAX_BATCH_RANGES = 65_536;

function* batchesOf(file: FileReader, ranges: Iterable<Rows>): Generator<{ rows: Rows[]; places: BlockPlace[] }> {
  let [rows, places, bytes, limit] = [[] as Rows[], new Set<BlockPlace>(), 0, FIRST_BATCH_BYTES];
  const finish = () => ({ rows, places: [...places].map(({ offset, length }) => ({ offset, length })) });
  for (const { start, end } of ranges) {
    for (let row = start; row < end; ) {
      const segment = file.segment(BY.row, row);
      for (const page of segment.pages) {
        const stop = Math.min(segment.firstRow + page.firstRow + page.rows, end);
        if (stop <= row) continue;
        if (!places.has(page)) bytes += page.length;
        places.add(page).add(segment.segment);
        const last = rows.at(-1);
        if (last?.end === row && row > start) last.end = stop;
        else rows.push({ start: row, end: stop });
        row = stop;
        if (bytes < limit && rows.length < MAX_BATCH_RANGES) continue;
        yield finish();
        [rows, places, bytes, limit] = [[], new Set(), 0, Math.min(2 * limit, MAX_BATCH_BYTES)];
      }
    }
  }
  if (rows.length > 0) yield finish();
}

function* announced(file: FileReader, ranges: Iterable<Rows>): Generator<Rows> {
  let previous: Rows[] = [];
  for (const { rows, places } of batchesOf(file, ranges)) {
    file.blocks.source.remote?.expect(places);
    yield* previous;
    previous = rows;
  }
  yield* previous;
}

/** The same stored rows in the same order, though a range may be split between two pages. */
export function readingAhead(file: FileReader, ranges: Iterable<Rows>): Iterable<Rows> {
  return file.blocks.source.remote ? announced(file, ranges) : ranges;
}

/** Every segment's number, for a reader of the whole file. */
export function* everySegment(file: FileReader): Generator<number> {
  const ahead = readingAhead(file, [{ start: 0, end: file.rowCount }])[Symbol.iterator]();
  for (let number = 0, reached = 0; number < file.directories.totals[BY.segment]; number++) {
    const { starts, weights } = file.directories.find(BY.segment, number);
    while (reached < starts[BY.row] + weights[BY.row]) reached = ahead.next().value.end;
    yield number;
  }
}
