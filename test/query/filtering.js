// Runs a filter over a file, as a scan does.
import { Heap } from '../../dist/kernels/heap.js';
import { compileFilter } from '../../dist/query/filter.js';
import { BY } from '../../dist/store/file-reader.js';
import { memorySource } from '../../dist/store/source.js';
import { Cursor } from '../../dist/table/cursor.js';
import { pack } from '../support/files.js';
import { times } from '../support/random.js';

export function cursorOf(file, budget = { pages: 2 ** 24, tables: 2 ** 26 }) {
  return new Cursor(new Heap(), memorySource(file), budget);
}

export async function cursorOver(input, options) {
  return cursorOf((await pack(input, options)).file);
}

export function segmentsOf({ file }) {
  return times(file.directories.totals[BY.segment], (number) => file.segment(BY.segment, number));
}

/** The numbers of the rows that pass, and how many pages the bounds left to read. */
export async function runFilter(cursor, criteria, { shortcuts = true, batchRows = 2048 } = {}) {
  const filter = await compileFilter(cursor, criteria, { shortcuts });
  const { heap } = cursor.speller;
  const found = { rows: [], pagesKept: 0, pages: cursor.file.directories.totals[BY.page] };
  for (let page = 0; page < found.pages; page++) {
    const segment = cursor.file.segment(BY.page, page);
    if (!filter.mayMatch(segment, page - segment.firstPage)) continue;
    found.pagesKept++;
    const entry = segment.pages[page - segment.firstPage];
    const start = segment.firstRow + entry.firstRow;
    for (let row = start; row < start + entry.rows; row += cursor.rows) {
      const { count, slots } = cursor.read(row, batchRows, filter.select);
      for (const slot of heap.i32.subarray(slots / 4, slots / 4 + count)) found.rows.push(row + slot);
    }
  }
  filter.release();
  return found;
}

/** Throws unless the rows are the same with and without shortcuts. */
export async function matchingRows(cursor, criteria, batchRows) {
  const asked = typeof criteria === 'string' ? { where: criteria } : criteria;
  const { rows } = await runFilter(cursor, asked, { batchRows });
  const plain = await runFilter(cursor, asked, { shortcuts: false });
  if (String(rows) !== String(plain.rows)) {
    const odd = rows.find((row, place) => row !== plain.rows[place]) ?? plain.rows[rows.length];
    throw new Error(`shortcuts change the answer to ${asked.where ?? 'a key'}, near row ${odd}`);
  }
  return rows;
}
