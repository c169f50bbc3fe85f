import { copyFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Binary, Int8, Int64, Null, Table, tableFromIPC, tableToIPC, Utf8, vectorFromArray } from 'apache-arrow';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createIndex, open } from '../../dist/index.js';
import { csvOf, extracted, listOf, tableOf } from '../support/files.js';
import { cut, folderOf, opened } from './parts.js';

const ids = Array.from({ length: 3000 }, (_, row) => row);
const text = csvOf({
  id: ids,
  price: ids.map((row) => (row * 7919) % 1000),
  city: ids.map((row) => `city ${row % 7}`),
});
const arrowOf = (columns) => tableToIPC(new Table(columns), 'stream');

async function scanned(table, selection) {
  const rows = (await listOf(table.scan(selection))).flatMap(({ firstRow, rowNumbers, columns }) =>
    Array.from(columns[0].values, (value, row) => [rowNumbers?.[row] ?? firstRow + row, value]),
  );
  return rows.sort(([left], [right]) => left - right);
}

test.each([{}, { key: ['price'] }])('any selection gives what one file gives, with %j', async (options) => {
  const [{ table }, whole] = [await cut(text, { pageSize: 1024, ...options }), await tableOf(text)];
  const row = fc.nat(ids.length - 1);
  const selections = fc.record(
    {
      rows: fc.tuple(row, row).map(([start, length]) => ({ start, end: start + length })),
      where: fc.constantFrom('price < 100', "city = 'city 3' and id > 2000", 'id < 0'),
      columns: fc.shuffledSubarray(['id', 'price', 'city'], { minLength: 1 }),
      format: fc.constantFrom('tsv', 'jsonl'),
      header: fc.boolean(),
    },
    { requiredKeys: [] },
  );
  const arrow = async (from, selection) =>
    String(tableFromIPC(await extracted(from, { ...selection, format: 'arrow' })));
  const agree = async (selection, number) => {
    expect(String(await extracted(table, selection))).toBe(String(await extracted(whole, selection)));
    expect(await arrow(table, selection)).toBe(await arrow(whole, selection));
    expect(await scanned(table, selection)).toEqual(await scanned(whole, selection));
    expect(await table.row(number)).toEqual(whole.rowSync(number));
  };
  await fc.assert(fc.asyncProperty(selections, row, agree), { seed: 9, numRuns: 15 });
  for await (const { page, rows } of table.pages()) {
    const last = await table.rowAt(page, rows - 1);
    expect((await table.get(page, rows - 1)).id).toBe(last);
    const batches = await listOf(table.scan({ pages: { start: page, end: page + 1 } }));
    expect(batches.flatMap(({ columns }) => [...columns[0].values]).slice(rows - 1)).toEqual([last]);
  }
  expect(await table.find({ price: 919 })).toEqual(await whole.find({ price: 919 }));
  await expect(table.row(3000)).rejects.toThrow('there is no row 3000; the table has rows 0 to 2999');
});

test('no page is read of a part that its bounds rule out', async () => {
  const { table, result } = await cut(text);
  expect(String(await extracted(table, { where: 'id = 1500', columns: ['id'] }))).toBe('id\n1500\n');
  expect(table.stats).toMatchObject({ pagesRead: 1, partsRead: 1, partsTotal: result.parts });
});

test.each([
  [['1', '2.50'], 'decimal', [1, 2.5]],
  [['1', '1.5e300'], 'float', [1, 1.5e300]],
  [['1', '9007199254740993'], 'bigint', [1n, 9007199254740993n]],
  [['', 'NA', '7'], 'integer', [null, null, 7]],
  [['2024-01-02', '2024-01-02 03:04:05'], 'timestamp', ['2024-01-02T00:00:00', '2024-01-02T03:04:05']],
  [['3/4/2024', '25/4/2024'], 'date', ['2024-04-03', '2024-04-25']],
])('the parts %j are widened to %s', async (cells, type, values) => {
  const table = await opened((await folderOf(cells.map((cell, id) => `id,value\n${id},${cell}\n`)))());
  expect([table.columns[1].type, cells.map((_, row) => table.fieldSync(row, 'value'))]).toEqual([type, values]);
});

test.each([
  [['a,b\n1,2\n', 'a,b\n1,two\n'], /the column "b" is integer in .*0.frpage and text in .*1.frpage; .*--type b=text/],
  [['a,b\n1,2\n', 'a,b\n1,\n', 'a,b\n1,2024-01-02\n'], /"b" is integer in .*0.frpage and date in .*2.frpage/],
  [['a,b\n1,25/1/2024\n', 'a,b\n1,1/25/2024\n'], /day and month in different orders/],
  [['a,b\n1,2\n', 'b,a\n1,2\n'], /column 0 is "a" in .*0.frpage, and is "b" in .*1.frpage/],
  [['a,b\n1,2\n', 'a,b,c\n1,2,3\n'], /column 2 has no name in .*0.frpage, and is "c" in .*1.frpage/],
  [
    [
      arrowOf({ a: vectorFromArray(['x'], new Utf8()) }),
      arrowOf({ a: vectorFromArray([Uint8Array.of(1)], new Binary()) }),
    ],
    /"a" is Arrow's utf8 in .*0.frpage and Arrow's binary in .*1.frpage/,
  ],
])('parts that do not fit are named: %#', async (inputs, message) => {
  await expect(open((await folderOf(inputs))())).rejects.toThrow(message);
});

test("Arrow's types are kept where the parts agree, and widened where not", async () => {
  const small = vectorFromArray([1], new Int8());
  const path = await folderOf([
    arrowOf({ same: small, wider: small, late: vectorFromArray([null], new Null()) }),
    arrowOf({ same: small, wider: vectorFromArray([2n ** 40n], new Int64()), late: small }),
  ]);
  const arrow = tableFromIPC(await extracted(await opened(path())));
  expect(arrow.schema.fields.map(({ type }) => String(type))).toEqual(['Int8', 'Int64', 'Int8']);
  expect(arrow.toArray().map((row) => row.toArray())).toEqual([
    [1, 1n, null],
    [1, 2n ** 40n, 1],
  ]);
});

test('an index serves its part, unless the column has been widened', async () => {
  const path = await folderOf([text, 'id,price,city\n3000,0.5,city 0\n']);
  for (const key of ['price', 'id']) await createIndex(path('0.frpage'), { key: [key], kind: 'btree' });
  const table = await opened(path());
  const found = async (where) => String(await extracted(table, { where, columns: ['id'], header: false }));
  expect([await found('price = 919'), table.stats.index]).toEqual(['1\n1001\n2001\n', undefined]);
  expect([await found('id in (5, 2500)'), table.stats.index]).toEqual(['5\n2500\n', 'id_btree']);
});

test('separate files are joined under one header, as CSV if their dialects differ', async () => {
  const joined = async (inputs) => String(await extracted(await opened((await folderOf(inputs))())));
  expect(await joined(['', 'a;b\n1;2', 'a;b\n', 'a;b\n3;4\n'])).toBe('a;b\n1;2\n3;4\n');
  expect(await joined(['a;b\n1;x,y\n2;z\n', 'a\tb\n3\tw\n'])).toBe('a,b\n1,"x,y"\n2,z\n3,w\n');
  expect(await joined(['a,b\n1,é\n', Buffer.from('\ufeffa,b\n2,ü\n', 'utf16le')])).toBe('a,b\n1,é\n2,ü\n');
});

test('folders and globs give their parts in natural order, without hidden ones', async () => {
  const names = ['p10', 'p9', '.p1', '_p2', 'sub/p3', '_temporary/p4', 'odd[1]'];
  const path = await folderOf(Object.fromEntries(names.map((name) => [name, 'a\n1\n'])));
  writeFileSync(path('notes.txt'), '');
  const parts = async (input) =>
    (await (await opened(input)).info()).parts?.map(({ file }) => basename(file, '.frpage'));
  expect(await parts(path())).toEqual(['odd[1]', 'p9', 'p10']);
  expect(await parts(path('**/*'))).toEqual(['odd[1]', 'p9', 'p10', 'p3']);
  expect(await parts([path('sub'), path('p?.frpage')])).toEqual(['p3', 'p9']);
  expect(await parts(path('odd[1].frpage'))).toBeUndefined();
  await expect(open(path('q*'))).rejects.toThrow('no .frpage file matches');
});

test('parts of one type that do not mix are told why', async () => {
  const path = await folderOf(['v\n5%\n', 'v\n7\n']);
  await expect(open(path())).rejects.toThrow('1.frpage, with spellings that do not mix');
});

const ODD_NAMES = ['d [1]/1', 'd 1/2', 'e/s (1) 3', 'e/!4', 'e/a|5', 'g/6', 'g/h.frpage/7', 'g/h.frpage/8', 'g/i/9'];

test.each([
  ['d [1]/*.frpage', [1]],
  ['d [12]/*.frpage', [2]],
  ['e/s (1)*', [3]],
  ['e/!*', [4]],
  ['e/a|*', [5]],
  ['e/[!s!]*', [5]],
  ['g/', [6, 7, 8]],
  ['g/*.frpage', [6, 7, 8]],
  ['g/**/*.frpage', [6, 7, 8, 9]],
])('odd names are plain text, and a folder of parts stands for its file: %s', async (input, wanted) => {
  const path = await folderOf(Object.fromEntries(ODD_NAMES.map((name) => [name, `a\n${name.at(-1)}\n`])));
  expect(String(await extracted(await opened(`${path()}/${input}`)))).toBe(`a\n${wanted.join('\n')}\n`);
});

test('a part that is damaged or replaced is named', async () => {
  const path = await folderOf([text, text, 'id,price,city\n1,2,x\n']);
  const table = await opened(path());
  const bytes = readFileSync(path('0.frpage'));
  const [{ offset }] = await listOf(table.pages());
  bytes[offset + 20] ^= 1;
  writeFileSync(path('0.frpage'), bytes);
  expect((await table.verify()).problems).toEqual([expect.stringContaining('0.frpage: page 0')]);
  renameSync(path('2.frpage'), path('1.frpage'));
  await expect(table.row(3000)).rejects.toThrow('1.frpage: it was replaced after the table was opened');
});

test.runIf(process.platform === 'linux')('many parts need few descriptors, and leave none open', async () => {
  const path = await folderOf(['a\n1\n']);
  for (let part = 1; part < 300; part++) copyFileSync(path('0.frpage'), path(`${part}.frpage`));
  const descriptors = () => readdirSync('/proc/self/fd').length;
  const before = descriptors();
  const table = await open(path());
  for await (const { firstRow } of table.scan()) {
    expect(table.fieldSync(299 - firstRow, 'a')).toBe(1);
    expect(descriptors() - before).toBeLessThan(12);
  }
  await table.scan()[Symbol.asyncIterator]().next();
  await table.close();
  expect(descriptors()).toBeLessThanOrEqual(before);
  expect(() => table.rowSync(0)).toThrow('the table has been closed');
});
