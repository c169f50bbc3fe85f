import { copyFileSync, cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { describe, expect, onTestFinished, test } from 'vitest';
import { append, decompress, open, query, transaction, vacuum } from '../../dist/index.js';
import { CASES } from '../../scripts/golden/cases.js';
import { contentsOf } from '../arrow/tables.js';
import { readFile } from '../format/reader/file.js';
import { scratchFolder } from '../scratch-folder.js';
import { extracted, listOf } from '../support/files.js';
import { times } from '../support/random.js';
import { digestOf, inFolder, partsOf, readRecords, sha256 } from './records.js';

const RECORDS = readRecords();
const SOUND = RECORDS.filter(({ fails }) => !fails);
const CITIES = inFolder('cities.frpage');
const ascending = (numbers) => numbers.toSorted((left, right) => left - right);

/** Opens a file that must pass `verify`, for the length of the test. */
async function verified(path) {
  const table = await open(path);
  onTestFinished(() => table.close());
  expect((await table.verify()).problems).toEqual([]);
  return table;
}

async function rowsIn(path) {
  const table = await verified(path);
  return times(table.rowCount, (row) => table.rowSync(row));
}

const inAnyOrder = (rows) =>
  rows.map((row) => JSON.stringify(Object.values(row).map((value) => value && `${value}`))).sort();

/** As other libraries read it. */
async function typedContents(bytes, name) {
  if (!name.endsWith('.parquet')) return contentsOf(tableFromIPC(bytes));
  const file = new Uint8Array(bytes).buffer;
  const columns = parquetMetadata(file).schema.map(({ name, type }) => [name, type]);
  return [columns.slice(1), await parquetReadObjects({ file })];
}

async function lookUp(table, path, { where, sql }) {
  if (sql) {
    const result = await query(sql, { t: path, cities: CITIES }, { join: 'sjl' });
    return { ids: (await result.rows()).map(({ id }) => id), used: result.stats.index };
  }
  const batches = await listOf(table.scan({ columns: ['id'], where }));
  return { ids: batches.flatMap(({ columns }) => [...columns[0].values]), used: table.stats.index };
}

/** A copy of a file, or of a dataset's first part, beside the dimension of its joins. */
function copyOf(path) {
  const scratch = scratchFolder();
  copyFileSync(CITIES, scratch('cities.frpage'));
  cpSync(statSync(path).isDirectory() ? join(path, readdirSync(path).sort()[0]) : path, scratch('copy.frpage'));
  return scratch('copy.frpage');
}

test('every golden file is there, as it was written', () => {
  expect(RECORDS.map(({ name }) => name).sort()).toEqual(
    Object.keys(CASES)
      .map((name) => `${name}.frpage`)
      .sort(),
  );
  expect(RECORDS.filter(({ path, file }) => digestOf(path) !== file).map(({ name }) => name)).toEqual([]);
});

describe.each(SOUND)('$name', ({ path, original, source, rows = {}, lookups = [] }) => {
  test('verifies, restores, and answers through its indexes', async () => {
    const table = await verified(path);
    const restored = await extracted(table);
    if (source) {
      const [found, wanted] = [restored, readFileSync(inFolder(source))].map((bytes) => typedContents(bytes, source));
      expect(await found).toEqual(await wanted);
    } else expect(sha256(restored)).toBe(original);
    for (const [number, row] of Object.entries(rows)) expect(await table.row(Number(number))).toEqual(row);

    expect((await table.indexes()).map(({ name }) => name)).toEqual(lookups.map(({ index }) => index));
    for (const lookup of lookups) {
      const { ids, used } = await lookUp(table, path, lookup);
      expect(lookup.ids).not.toEqual([]);
      expect(ascending(ids), lookup.index).toEqual(ascending(lookup.ids));
      expect(used?.split(', ')).toContain(lookup.index);
    }
  });

  test('takes a change', async () => {
    const copy = copyOf(path);
    const before = await rowsIn(copy);
    let wanted;
    if (rows[0]) {
      await transaction(copy, async (file) => {
        await file.update({ set: { y: 999 }, key: { id: 5 } });
        await file.delete({ key: { id: 6 } });
        await file.append([{ ...rows[0], id: 9000 }]);
      });
      const kept = before.filter(({ id }) => id !== 6);
      wanted = [...kept.map((row) => (row.id === 5 ? { ...row, y: 999 } : row)), { ...rows[0], id: 9000 }];
    } else {
      await append(copy, path);
      wanted = [...before, ...before];
    }
    expect(inAnyOrder(await rowsIn(copy))).toEqual(inAnyOrder(wanted));
    await vacuum(copy);
    expect(inAnyOrder(await rowsIn(copy))).toEqual(inAnyOrder(wanted));
  });
});

test.each(SOUND.filter(({ path, original }) => original && partsOf(path).length === 1))(
  '$name is as the format pages say',
  ({ path, original }) => expect(sha256(readFile(readFileSync(path)).original)).toBe(original),
);

test.each(RECORDS.filter(({ fails }) => fails))('$name is refused as $fails', async ({ path, fails }) => {
  const scratch = scratchFolder();
  await expect(decompress(path, scratch('restored.csv'))).rejects.toMatchObject({ name: 'FrcError', kind: fails });
  expect(readdirSync(scratch())).toEqual([]);
});
