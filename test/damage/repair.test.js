// Damage that is too wide for the parity.
import { readFileSync, writeFileSync } from 'node:fs';
import { Dictionary, Int32, Table, tableFromIPC, tableToIPC, Utf8, vectorFromArray } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { createIndex, open, repair } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { csvOf, extracted, pack } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { blocksOf, flipped, pagesOf, repaired, rowsOf, salesText, wiped, without } from './specimens.js';

const TEXT = salesText(1200, 20);
const SMALL_PARTS = { pageSize: 1024, segmentBytes: 10_000 };
const UNNEEDED = ['root', 'parity', 'node', 'directory', 'summary'];

function arrowBytes() {
  const cities = times(1200, (row) => `city ${(row * row) % 23}`);
  const random = seeded(3);
  const table = new Table({
    id: vectorFromArray(Int32Array.from(cities.keys())),
    city: vectorFromArray(cities, new Dictionary(new Utf8(), new Int32())),
    amount: vectorFromArray(Int32Array.from(cities, () => random.below(2 ** 30))),
  });
  return tableToIPC(table, 'stream');
}

const ARROW = arrowBytes();
const PARQUET = await extracted(await open((await pack(ARROW)).file), { format: 'parquet' });
const sortedBy = (order, more) => ({ order, key: ['amount', 'id'], ...more });

describe.each([
  ['the fast level', TEXT, { level: 'fast' }],
  ['the best level', TEXT, { level: 'best' }],
  ...['btree', 'gbpack', 'str', 'gray'].map((order) => [`${order} order`, TEXT, sortedBy(order)]),
  ['a discarded order', TEXT, sortedBy('btree', { discardOrder: true })],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le'), {}],
  ['sorted Latin-1', Buffer.from(TEXT, 'latin1'), sortedBy('btree', { encoding: 'windows-1252' })],
  ['declared types, and blank lines first', TEXT.replace('\n', '\n\n\n'), { types: { id: 'text' } }],
  ['Arrow', ARROW, {}],
  ['sorted Arrow', ARROW, sortedBy('gray')],
  ['Parquet', PARQUET, {}],
])('a file of %s', async (_, input, options) => {
  const { file } = await pack(input, { ...SMALL_PARTS, ...options });
  const table = await open(file);
  const [rows, original, pages] = [await rowsOf(file), await extracted(table), await pagesOf(file)];

  test('repairs to the same bytes when it is sound', async () => {
    const result = await repaired(file);
    expect(result).toMatchObject({ complete: true, damage: [], mendedBlocks: 0, notices: [] });
    expect(await extracted(await open(result.file))).toEqual(original);
  });

  test('keeps every row with no head, root, directory or summary', async () => {
    const gone = blocksOf(file).filter(({ kind }) => UNNEEDED.includes(kind));
    const result = await repaired(
      wiped(file, { offset: 0, length: 40 }, ...gone, { offset: file.length - 12, length: 12 }),
    );
    const saved = await open(result.file);
    expect([await rowsOf(saved), saved.columns]).toEqual([rows, table.columns]);
    expect((await saved.info()).order).toBe((await table.info()).order);
    expect(await rowsOf(saved, { where: 'amount < 99999999' })).toEqual(
      rows.filter((row) => JSON.parse(row).amount < 99_999_999),
    );
    if (table.originalFormat === 'delimited') expect(await extracted(saved)).toEqual(original);
  });

  test('loses just the rows of a wiped page and of a cut end', async () => {
    const [hit, last] = [pages[1], pages.at(-2)];
    const result = await repaired(wiped(file, { offset: hit.offset, length: hit.bytes }).subarray(0, last.offset + 20));
    expect(result.lost.pages).toMatchObject([
      { start: 1, end: 2, storedRows: { start: hit.firstRow, end: hit.firstRow + hit.rows } },
      { start: last.page, end: null, storedRows: { start: last.firstRow, end: null } },
    ]);
    const kept = without(rows, result.lost.rows);
    expect([await rowsOf(result.file), kept.length]).toEqual([kept, last.firstRow - hit.rows]);
    const again = await open(
      (
        await pack(await extracted(await open(result.file)), {
          ...options,
          order: 'input',
          key: undefined,
          discardOrder: undefined,
        })
      ).file,
    );
    expect(await rowsOf(again)).toEqual(kept);
    expect(
      await rowsOf((await repaired(result.file.subarray(0, blocksOf(result.file, 'parity')[0].offset))).file),
    ).toEqual(kept);
  });
});

describe('the blocks that many pages need', async () => {
  const random = seeded(5);
  // Each segment brings new strings, and later ones use the first's too.
  const text = csvOf({
    id: times(12_000, (row) => row),
    tag: times(
      12_000,
      (row) => `tag ${'abc'[row < 8000 ? 0 : 1]}${'qwertyuiop'[random.below(10)]}${'zxcvb'[random.below(5)]}`,
    ),
    noise: times(12_000, () => random.bits(60)),
    more: times(12_000, () => random.bits(60)),
  });
  const { file } = await pack(text, { level: 'fast', pageSize: 4096, segmentBytes: 120_000 });
  const [rows, pages] = [await rowsOf(file), await pagesOf(file)];
  const parity = blocksOf(file, 'parity');

  test.each(['description', 'piece', 'segment', 'summary', 'directory', 'root'])(
    'parity mends a spot in a %s',
    async (kind) => {
      const [{ offset, length }] = blocksOf(file, kind);
      const result = await repaired(wiped(file, { offset: offset + 1, length: Math.min(length - 1, 300) }));
      expect(result).toMatchObject({ complete: true, mendedBlocks: 1 });
      expect(String(await extracted(await open(result.file)))).toBe(text);
    },
  );

  test('parity mends a flipped bit in each of several blocks', async () => {
    const hit = blocksOf(file, 'segment').slice(0, 3);
    const result = await repaired(hit.reduce((bytes, { offset }, at) => flipped(bytes, offset + 9 + 20 * at), file));
    expect(result).toMatchObject({ complete: true, mendedBlocks: 3 });
  });

  test('copies stand in for a start that is wiped out', async () => {
    const second = pages.find(({ segment }) => segment === 1);
    const result = await repaired(wiped(file, { offset: 0, length: pages[2].offset }, ...parity));
    expect(result.lost.rows).toEqual([{ start: 0, end: second.firstRow }]);
    expect(await rowsOf(result.file)).toEqual(rows.slice(second.firstRow));
  });

  test('a lost piece costs only the pages that use its strings, which verify names too', async () => {
    const [, { offset }] = blocksOf(file, 'piece');
    const copies = blocksOf(file, 'piece').filter((piece) => piece.payload.equals(blocksOf(file, 'piece')[1].payload));
    const first = pages.findLast(({ firstRow }) => firstRow <= 8000);
    const damaged = wiped(file, ...copies, ...parity);
    expect((await (await open(damaged)).verify()).problems[0]).toMatch(
      `pages ${first.page} to ${pages.length - 1} (rows ${first.firstRow} to 11999): the piece block at byte ${offset}`,
    );
    const result = await repaired(damaged);
    expect(result.lost.rows).toEqual([{ start: first.firstRow, end: 12_000 }]);
    expect(await rowsOf(result.file, { where: "tag like 'tag%'" })).toEqual(rows.slice(0, first.firstRow));
  });

  test('a lost segment block costs its segment', async () => {
    const own = pages.filter(({ segment }) => segment === 1);
    const storedRows = { start: own[0].firstRow, end: own.at(-1).firstRow + own.at(-1).rows };
    const damaged = wiped(file, blocksOf(file, 'segment')[1], ...parity);
    expect((await (await open(damaged)).verify()).problems).toEqual([
      expect.stringContaining(
        `pages ${own[0].page} to ${own.at(-1).page} (rows ${storedRows.start} to ${storedRows.end - 1})`,
      ),
    ]);
    expect((await repaired(damaged)).lost.pages).toMatchObject([{ start: own[0].page, storedRows }]);
  });

  test('bytes that are missing from the middle cost only the page that they were in', async () => {
    const { offset, firstRow, rows: count } = pages[5];
    const result = await repaired(Buffer.concat([file.subarray(0, offset + 99), file.subarray(offset + 199)]));
    expect(result.lost.rows).toEqual([{ start: firstRow, end: firstRow + count }]);
    expect(await rowsOf(result.file)).toEqual(without(rows, result.lost.rows));
  });
});

test('pages are found again under a lost node of the tree', async () => {
  const text = salesText(300);
  const { file } = await pack(text, { level: 'fast', segmentBytes: 10 });
  const damaged = wiped(file, blocksOf(file, 'node')[0], ...blocksOf(file, 'parity'));
  expect((await (await open(damaged)).verify()).problems).toEqual([
    expect.stringMatching(/^pages 0 to 255 \(rows 0 to \d+\): the node/),
  ]);
  const result = await repaired(damaged);
  expect([result.complete, String(await extracted(await open(result.file)))]).toEqual([true, text]);
});

test("lost dictionaries are rebuilt from an Arrow table's rows", async () => {
  const { file } = await pack(ARROW);
  const result = await repaired(wiped(file, ...blocksOf(file, 'notes'), ...blocksOf(file, 'parity')));
  const [before, after] = [ARROW, await extracted(await open(result.file))].map((bytes) =>
    tableFromIPC(bytes).getChild('city'),
  );
  expect([String(after.type), [...after]]).toEqual([String(before.type), [...before]]);
  expect(result.notices).toEqual([expect.stringContaining('dictionaries are rebuilt')]);
});

test('the blocks of a file that a cell holds do not pass for rows', async () => {
  const inner = (await pack('x,y\n1,2\n')).file;
  const { Binary } = await import('apache-arrow');
  const cell = Buffer.concat([seeded(1).bytes(900), inner, seeded(2).bytes(900)]);
  const { file } = await pack(tableToIPC(new Table({ blob: vectorFromArray([cell], new Binary()) })));
  const [page] = blocksOf(file, 'page');
  const at = file.indexOf(inner);
  const result = await repaired(at < 0 ? wiped(file, page) : file.subarray(0, at + inner.length + 5));
  expect([result.rows, (await open(result.file)).columns[0].name]).toEqual([0, 'blob']);
});

test('indexes are built again, and a join only while its dimension table is the same', async () => {
  const path = scratchFolder();
  writeFileSync(path('ids'), (await pack(csvOf({ id: times(1200, (row) => row) }))).file);
  writeFileSync(path('t'), (await pack(TEXT, SMALL_PARTS)).file);
  await createIndex(path('t'), { kind: 'btree', key: ['amount'], name: 'amounts' });
  await createIndex(path('t'), {
    kind: 'join',
    key: ['id'],
    name: 'ids',
    references: { file: path('ids'), column: 'id' },
  });
  const file = readFileSync(path('t'));
  const damaged = wiped(file, blocksOf(file, 'page')[0], ...blocksOf(file, 'index'));
  writeFileSync(path('t'), damaged);

  const elsewhere = scratchFolder()('out');
  const result = await repair(path('t'), elsewhere);
  const table = await open(elsewhere);
  const last = (await rowsOf(file)).at(-1);
  expect(await rowsOf(table, { key: { amount: JSON.parse(last).amount } })).toEqual([last]);
  expect([result.indexes, table.stats.index, (await table.verify()).problems]).toEqual([
    ['amounts', 'ids'],
    'amounts',
    [],
  ]);
  expect((await table.indexes()).map(({ setAside }) => setAside)).toEqual([undefined, undefined]);
  await table.close();

  writeFileSync(path('ids'), (await pack('id\n1\n')).file);
  expect((await repair(path('t'), path('out'))).lost.indexes).toEqual([
    { name: 'ids', cause: 'its dimension table has changed' },
  ]);
  await expect(repair(path('t'), path('t'), { overwrite: true })).rejects.toMatchObject({ kind: 'usage' });
  expect(readFileSync(path('t'))).toEqual(damaged);
});

test('what is no .frpage file is refused', async () => {
  for (const bytes of [Buffer.from(TEXT), Buffer.alloc(0), seeded(1).bytes(100_000)])
    await expect(repaired(bytes)).rejects.toThrow('it is not a .frpage file');
});
