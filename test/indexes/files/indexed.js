import { writeFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { createIndex, open } from '../../../dist/index.js';
import { scratchFolder } from '../../scratch-folder.js';
import { listOf, pack } from '../../support/files.js';
import { times } from '../../support/random.js';

/** Compresses the input into a file that lasts for the test, and builds the indexes. */
export async function indexedFile(input, options, indexes = [], path = scratchFolder()('t.frpage')) {
  writeFileSync(path, (await pack(input, options)).file);
  for (const index of indexes) await createIndex(path, index);
  return path;
}

export async function opened(path) {
  const table = await open(path);
  onTestFinished(() => table.close());
  return table;
}

/** The numbers of the rows that a scan gives. */
export async function scanned(table, selection) {
  const batches = await listOf(table.scan({ columns: [table.columns[0].name], ...selection }));
  return batches.flatMap(({ rowNumbers, firstRow, rowCount }) =>
    rowNumbers ? [...rowNumbers] : times(rowCount, (row) => firstRow + row),
  );
}

/** Gives the names of the indexes that were used. The full scan is itself tested against DuckDB. */
export async function expectFullScanRows(table, where) {
  const expected = await scanned(table, { where, shortcuts: false });
  expect(await scanned(table, { where }), where).toEqual(expected);
  return table.stats.index?.split(', ') ?? [];
}
