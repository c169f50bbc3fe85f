import { readdirSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { compress, decompress, open } from '../../dist/index.js';
import { Heap } from '../../dist/kernels/heap.js';
import { memorySource } from '../../dist/store/source.js';
import { Cursor } from '../../dist/table/cursor.js';
import { openSource } from '../../dist/table/file-table.js';
import { valueAt } from '../../dist/table/values.js';
import { scratchFolder } from '../scratch-folder.js';
import { csvOf, extracted, listOf, pack, tableOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';

function sales(rows) {
  const random = seeded(1);
  return {
    id: times(rows, (row) => row),
    city: times(rows, (row) => `city ${'abcdefgh'[random.below(2) + 2 * ((row >> 6) % 4)]}`),
    amount: times(rows, () => random.below(2 ** 40)),
  };
}

function countingSource(file) {
  const inner = memorySource(file);
  const source = {
    ...inner,
    bytesRead: 0,
    read(offset, target) {
      source.bytesRead += target.length;
      inner.read(offset, target);
    },
  };
  return source;
}

describe('reading', () => {
  test.each([
    ['one segment', undefined, 1],
    ['hundreds of segments', 1500, 300],
  ])('opening a file of %s and reading a row takes few bytes', async (_, segmentBytes, segments) => {
    const columns = sales(20_000);
    const source = countingSource((await pack(csvOf(columns), { level: 'fast', pageSize: 1024, segmentBytes })).file);
    const table = openSource(source);
    expect(source.bytesRead).toBeLessThan(400);
    expect(table.rowSync(12_345)).toEqual({ id: 12_345, city: columns.city[12_345], amount: columns.amount[12_345] });
    expect(source.bytesRead).toBeLessThan(4096);
    expect(table.stats.pagesRead).toBe(1);

    const pages = await listOf(table.pages());
    expect(pages.at(-1).segment + 1).toBeGreaterThanOrEqual(segments);
    expect(pages.map(({ page }) => table.getSync(page, 0).id)).toEqual(pages.map(({ firstRow }) => firstRow));
    expect((await table.verify()).problems).toEqual([]);
  });

  test('a page is read once while it stays in the cache', async () => {
    const source = countingSource((await pack(csvOf(sales(2000)), { pageSize: 1024 })).file);
    const table = openSource(source);
    for (const row of [0, 1999]) table.rowSync(row);
    const before = source.bytesRead;
    for (const row of [1, 1999, 0]) table.rowSync(row);
    expect([source.bytesRead, table.stats.pagesRead]).toEqual([before, 2]);
  });

  test.each(['default', 'best'])(
    'caches too small for anything still give the right rows at the %s level',
    async (level) => {
      const columns = sales(2000);
      const { file, pages } = await pack(csvOf(columns), { level, pageSize: 1024, segmentBytes: 12_000 });
      const cursor = new Cursor(new Heap(), memorySource(file), { pages: 2500, tables: 1 });
      const random = seeded(2);
      for (const row of times(150, () => random.below(1999)).flatMap((first) => [first, first + 1])) {
        const view = cursor.moveTo(row, 1);
        const values = cursor.columns.map((column) => valueAt(cursor.speller, view.cells(column.index), 0, column));
        expect(values).toEqual([row, columns.city[row], columns.amount[row]]);
      }
      expect(cursor.file.pages.pagesRead).toBeGreaterThan(2 * pages);
    },
  );

  test('reads between the batches of a scan and an extract disturb neither', async () => {
    const columns = sales(2000);
    const table = await tableOf(csvOf(columns), { pageSize: 1024, segmentBytes: 12_000 });
    const [cities, chunks] = [[], []];
    for await (const batch of table.scan({ columns: ['city'] })) {
      table.rowSync(1999 - batch.firstRow);
      cities.push(...batch.columns[0].values);
    }
    for await (const chunk of table.extract({ format: 'csv' })) {
      table.rowSync(7);
      chunks.push(chunk);
    }
    expect([cities, Buffer.concat(chunks).toString()]).toEqual([columns.city, csvOf(columns)]);
  });
});

describe('damage', async () => {
  const text = csvOf(sales(16));
  const { file } = await pack(text, { segmentBytes: 250 });
  const original = await open(file);
  const rows = times(16, (row) => original.rowSync(row));

  test('an empty file says so', () => expect(open(Buffer.alloc(0))).rejects.toThrow('it is empty'));

  test('a file from a newer frc says to upgrade', async () => {
    const newer = Buffer.from(file);
    newer.writeUInt32LE(99, 8);
    newer.writeUInt32LE(crc32(newer.subarray(0, 12)), 12);
    await expect(open(newer)).rejects.toMatchObject({
      kind: 'unsupported',
      message: expect.stringMatching(/version is 99.*upgrading/),
    });
  });

  test('a damaged page is named, and the other pages still read', async () => {
    const [, { offset, firstRow }] = await listOf(original.pages());
    const table = await open(file.with(offset + 8, ~file[offset + 8]));
    expect(() => table.rowSync(firstRow)).toThrow(`page 1 (rows ${firstRow} to`);
    expect(table.rowSync(0)).toEqual(rows[0]);
  });
});

describe('what does not exist', async () => {
  const table = await tableOf(csvOf(sales(10)));

  test.each([
    ['row', () => table.row(10), 'not-found', 'there is no row 10; the table has rows 0 to 9'],
    ['negative row', () => table.field(-1, 'id'), 'not-found', 'there is no row -1'],
    ['fractional row', () => table.row(1.5), 'not-found', 'there is no row 1.5'],
    ['page', () => table.get(1, 0), 'not-found', 'there is no page 1; the table has only page 0'],
    ['slot', () => table.get(0, 10), 'not-found', 'there is no slot 10; page 0 has slots 0 to 9'],
    ['column', () => table.field(0, 'cty'), 'not-found', 'city'],
    ['range of rows', () => extracted(table, { rows: { start: 10 } }), 'not-found', 'rows 0 to 9'],
    ['backward range', () => listOf(table.scan({ pages: { start: 1, end: 0 } })), 'usage', 'the smaller first'],
    ['format', () => extracted(table, { format: 'xml' }), 'usage', 'one of csv, tsv, jsonl, arrow'],
    ['row of an empty table', async () => (await tableOf('')).row(0), 'not-found', 'the table has no rows'],
  ])('a wrong %s gets the valid choices', async (_, read, kind, words) => {
    await expect(read()).rejects.toMatchObject({ name: 'FrcError', kind, message: expect.stringContaining(words) });
  });

  test('a closed table refuses reads', async () => {
    const closed = await tableOf('a\n1\n');
    await closed.close();
    await expect(closed.row(0)).rejects.toThrow('the table has been closed');
  });
});

test.each([
  ['compressing on one thread', compress, 1],
  ['compressing on two threads', compress, 2],
  ['restoring', decompress, 1],
])('an abort while %s leaves no file', async (_, run, threads) => {
  const path = scratchFolder();
  const text = Buffer.from(csvOf(sales(500)));
  const input = run === compress ? text : (await pack(text, { segmentBytes: 2000 })).file;
  const controller = new AbortController();
  const options = { threads, segmentBytes: 2000, signal: controller.signal, onProgress: () => controller.abort() };
  await expect(run(input, path('out'), options)).rejects.toMatchObject({ name: 'AbortError' });
  expect(readdirSync(path())).toEqual([]);
});
