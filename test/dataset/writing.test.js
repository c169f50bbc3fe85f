import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Dictionary, Int32, Table, tableFromIPC, tableToIPC, Utf8, vectorFromArray } from 'apache-arrow';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { compress, open, repair } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { csvOf, extracted, listOf, readerOf, tableOf } from '../support/files.js';
import { cut, opened } from './parts.js';

const numbers = (count) => Array.from({ length: count }, (_, row) => row);
const ids = numbers(1500);
const drifting = csvOf({
  id: ids,
  price: ids.map((row) => (row < 1000 ? row % 70 : `${row % 70}.25`)),
  code: ids.map((row) => (row === 1400 ? 'x' : row % 11)),
  day: ids.map((row) => `${row === 1300 ? 25 : 1 + (row % 9)}/${1 + (row % 7)}/2024`),
  late: ids.map((row) => (row < 1200 ? '' : row % 2 === 0)),
});
const words = (word, from = 0, count = 3000) =>
  csvOf({ id: numbers(count), word: numbers(count).map((row) => (row < from ? 'plain' : word)) });

const TEXTS = {
  'types that drift': [drifting],
  'a title, CR LF, and no last line end': [`Report\r\n\r\n${drifting.trim().replaceAll('\n', '\r\n')}`],
  'no header': [drifting.replace(/.*\n/, ''), { header: false }],
  'a long row late': [`${drifting}1,2,3,1/1/2024,true,more,cells\n`],
  'line ends in quotes': [words('"a\nb"')],
  'UTF-16': [Buffer.from(`\ufeff${words('größe', 0, 1500)}`, 'utf16le')],
  'Latin letters late': [
    iconv.encode(words('café', 120_000, 130_000), 'windows-1252'),
    { partSize: 400_000, encoding: 'windows-1252' },
  ],
  'sorted parts': [drifting, { key: ['price', 'code'], order: 'btree' }],
  'a declared date whose order shows late': [drifting, { types: { day: 'date' } }],
  'several segments in a part, on threads': [drifting, { segmentBytes: 3000, threads: 2 }],
};

test.each(Object.keys(TEXTS))('parts restore the input, and each has its types: %s', async (name) => {
  const [input, options = {}] = TEXTS[name];
  const { folder, result, table } = await cut(input, options);
  const whole = await tableOf(input, { ...options, partSize: undefined });
  expect((await extracted(table)).equals(Buffer.from(input))).toBe(true);
  const files = readdirSync(folder).map((file) => join(folder, file));
  expect(files.length).toBeGreaterThan(2);
  const sizes = {
    originalBytes: Buffer.from(input).length,
    bytes: files.reduce((sum, file) => sum + statSync(file).size, 0),
  };
  expect(result).toMatchObject({ ...sizes, parts: files.length, rows: whole.rowCount, pages: table.pageCount });
  expect(await table.info()).toMatchObject(sizes);
  expect((await table.verify()).problems).toEqual([]);
  for (const file of files) expect((await opened(file)).columns).toEqual(whole.columns);
  for (const selection of [{ format: 'jsonl' }, { rows: { start: 700, end: 1450 } }])
    expect(String(await extracted(table, selection))).toBe(String(await extracted(whole, selection)));
});

test.each(['', 'a,b', 'a,b\n1,2\n'])('a short input is one part: %j', async (input) => {
  const { result, table } = await cut(input);
  expect([result.parts, String(await extracted(table))]).toEqual([1, input]);
});

test.each([
  ['arrow-stream', {}],
  ['arrow-stream', { key: ['tag'] }],
  ['parquet', {}],
])('the values, types and dictionaries of %s are kept across parts, with %j', async (format, options) => {
  const type = new Dictionary(new Utf8(), new Int32(), 0);
  const batches = numbers(4).flatMap((batch) => {
    const tag = vectorFromArray(
      numbers(900).map((row) => (row % 9 ? `tag ${batch} ${row % 5}` : null)),
      type,
    );
    return new Table({
      id: vectorFromArray(
        numbers(900).map((row) => 900 * batch + row),
        new Int32(),
      ),
      tag,
    }).batches;
  });
  const source = new Table(batches);
  const input = await extracted(await tableOf(tableToIPC(source, 'stream')), { format });
  const { folder, result, table } = await cut(input, options);
  expect([result.parts > 4, table.originalFormat, table.originalBytes]).toEqual([true, format, input.length]);
  const rowsOf = (arrow) => arrow.toArray().map((row) => row.toJSON());
  const restored = tableFromIPC(await extracted(await tableOf(await extracted(table)), { format: 'arrow' }));
  expect([String(restored.schema), rowsOf(restored)]).toEqual([String(source.schema), rowsOf(source)]);
  const alone = await Promise.all(
    readdirSync(folder).map(async (file) => extracted(await opened(join(folder, file)), { format: 'arrow-stream' })),
  );
  expect(alone.flatMap((bytes) => rowsOf(tableFromIPC(bytes)))).toEqual(rowsOf(source));
});

test('the parts do not depend on the number of threads', async () => {
  const contents = async (threads) => {
    const { folder } = await cut(drifting, { segmentBytes: 3000, threads });
    return readdirSync(folder).map((file) => [file, readFileSync(join(folder, file), 'hex')]);
  };
  expect(await contents(2)).toEqual(await contents(1));
});

test('a failure leaves nothing, and the old dataset as it was', async () => {
  const { folder } = await cut(drifting);
  const failing = { partSize: 4096, threads: 1, overwrite: true, types: { code: 'integer' } };
  for (const output of [folder, `${folder}-new`])
    await expect(compress(Buffer.from(drifting), output, failing)).rejects.toThrow('cannot be read as integer');
  expect(readdirSync(join(folder, '..'))).toEqual(['t']);
  expect(String(await extracted(await opened(folder)))).toBe(drifting);
});

test('only a folder of parts is replaced, and only when asked', async () => {
  const { folder } = await cut(drifting);
  const again = (output, overwrite) => compress(Buffer.from('a\n1\n'), output, { partSize: 1024, overwrite });
  await expect(again(folder)).rejects.toThrow('already exists');
  await again(folder, true);
  expect([readdirSync(join(folder, '..')), readdirSync(folder)]).toEqual([['t'], ['part-00000-of-00001.frpage']]);
  writeFileSync(join(folder, 'mine.frpage'), '');
  await expect(again(folder, true)).rejects.toThrow('holds mine.frpage, which is not a part');
  const empty = scratchFolder()('empty');
  mkdirSync(empty);
  expect((await again(empty)).parts).toBe(1);
});

test("the parity mends the root of a part that was given the whole input's types", async () => {
  const { folder, table } = await cut(drifting);
  const bytes = readFileSync(join(folder, readdirSync(folder)[0]));
  bytes[readerOf(bytes).rootPlace.offset + 8] ^= 0xff;
  const mended = scratchFolder()('mended.frpage');
  await repair(bytes, mended);
  expect((await opened(mended)).columns).toEqual(table.columns);
});

test('a lost part is noticed', async () => {
  const { folder } = await cut(drifting);
  const last = readdirSync(folder).at(-1);
  rmSync(join(folder, last));
  await expect(open(folder)).rejects.toThrow(`the dataset lacks ${last}`);
  const [{ rowCount }] = await listOf((await opened(join(folder, '*'))).scan());
  expect(rowCount).toBeGreaterThan(0);
});
