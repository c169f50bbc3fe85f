import { writeFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { createIndex, open } from '../../../dist/index.js';
import { conditionMaker } from '../../query/conditions.js';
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

export const rowsOf = (table) => times(table.rowCount, (row) => table.rowSync(row));

/** Tries conditions and keys on some columns, and counts the conditions for which an index was used. */
export async function tryColumns(table, random, columns, rows, count) {
  const makeCondition = conditionMaker(random, columns, rows);
  let used = 0;
  for (const where of times(count, () => makeCondition(random.below(2))))
    used += Number((await expectFullScanRows(table, where)).length > 0);
  for (const row of times(3, () => random.pick(rows))) {
    const key = Object.fromEntries(columns.map(({ name }) => [name, row[name]]));
    const expected = (await scanned(table, { key, shortcuts: false })).map((number) => rows[number]);
    expect(expected).toContain(row);
    expect(await table.find(key), JSON.stringify(Object.keys(key))).toEqual(expected);
  }
  return used;
}
