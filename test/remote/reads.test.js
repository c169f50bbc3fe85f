import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { createIndex, decompress, estimateIndex, open, query, repair } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { extracted, listOf } from '../support/files.js';
import { SECRET, serve } from './server.js';
import { hashedTable } from './table.js';

const { text, file, hash } = await hashedTable(150_000, { segmentBytes: 1024 * 1024 });
const small = await hashedTable(8000);

async function opened(input) {
  const table = await open(input);
  onTestFinished(() => table.close());
  return table;
}

test('a remote table answers as the local one does, from a server on the same thread', async () => {
  const server = await serve({ 't.frpage': small.file });
  const [remote, local] = [await opened(server.link()), await opened(small.file)];
  const selection = { where: "id > 5000 and city = 'Lima'", columns: ['hash', 'id'] };
  const answers = async (table) => [
    [table.rowCount, table.pageCount, table.columns, table.originalBytes, table.originalFormat, table.notices],
    await Promise.all([table.row(4321), table.field(17, 'hash'), table.get(9, 3), table.rowAt(9, 3)]),
    [table.rowSync(4321), table.fieldSync(17, 'hash'), table.getSync(9, 3)],
    [await table.find({ id: 6000 }), table.findSync({ id: 6000 })],
    await listOf(table.scan(selection)),
    (await extracted(table, { ...selection, format: 'parquet' })).toString('latin1'),
    [await table.info(), await listOf(table.pages()), await table.verify(), { ...table.stats, versions: 0 }],
  ];
  expect(await answers(remote)).toEqual(await answers(local));
  expect(new Set(server.requests.map(({ method, url }) => `${method} ${url}`))).toEqual(
    new Set([`GET /t.frpage?signature=${SECRET}`]),
  );
  const message = `${server.origin}/t.frpage: there is no row 8000; the table has rows 0 to 7999`;
  await expect(remote.row(8000)).rejects.toMatchObject({ name: 'FrcError', kind: 'not-found', message });
  expect(() => remote.rowSync(8000)).toThrow(message);
  await remote.close();
  await expect(remote.row(0)).rejects.toThrow('the table has been closed');
});

test('one row takes a few small requests, and a filter fetches little more than its pages', async () => {
  const server = await serve({ 't.frpage': file });
  const table = await opened(server.link());
  expect((await table.row(77_777)).hash).toBe(hash[77_777]);
  expect(server.requests.length).toBeLessThanOrEqual(6);
  expect(server.bytes).toBeLessThan(400_000);
  const lines = await extracted(table, { where: 'id between 20000 and 29999', columns: ['hash'], header: false });
  expect(String(lines)).toBe(`${hash.slice(20_000, 30_000).join('\n')}\n`);
  expect(server.bytes).toBeLessThan(file.length / 6);
});

test.each([1, 2])('%i threads restore the file with merged requests, a bounded number at once', async (threads) => {
  const server = await serve({ 't.frpage': file }, { fault: () => sleep(20) });
  const path = scratchFolder();
  await decompress(server.link(), path('t.csv'), { threads });
  expect(readFileSync(path('t.csv'), 'utf8') === text).toBe(true);
  expect(server.requests.length).toBeLessThan(file.length / 200_000);
  expect(server.bytes).toBeLessThan(1.05 * file.length);
  expect(server.mostAtOnce).toBeGreaterThan(1);
  expect(server.mostAtOnce).toBeLessThanOrEqual(8);
});

test('verify reads ahead too, and reports its progress', async () => {
  const server = await serve({ 't.frpage': file });
  let progress = 0;
  const result = await (await opened(server.link())).verify({ onProgress: (bytes) => (progress = bytes) });
  expect([result.problems, progress]).toEqual([[], text.length]);
  expect(server.requests.length).toBeLessThan(result.pages / 8);
});

test('an index finds a key without fetching the table', async () => {
  const path = scratchFolder();
  writeFileSync(path('t.frpage'), small.file);
  await createIndex(path('t.frpage'), { key: ['hash'], kind: 'btree' });
  const server = await serve({ 't.frpage': readFileSync(path('t.frpage')) });
  const table = await opened(server.link());
  expect(String(await extracted(table, { key: { hash: small.hash[4000] }, columns: ['id'] }))).toBe('id\n4000\n');
  expect(table.stats.index).toBe('hash_btree');
  expect(server.bytes).toBeLessThan(small.file.length);
});

test('a query joins a remote table to a local one, and can be stopped', async () => {
  const server = await serve({ 't.frpage': small.file });
  const sql = 'select a.id, b.city from a join b on a.hash = b.hash where a.id >= $1 order by a.id';
  const run = (a, signal) => query(sql, { a, b: small.file }, { parameters: [5000], signal });
  const [remote, local] = [await run(server.link()), await run(small.file)];
  expect([remote.columns, await remote.rows()]).toEqual([local.columns, await local.rows()]);
  expect([remote.stats.rows, remote.stats.pagesRead]).toEqual([3000, local.stats.pagesRead]);
  expect(remote.explain()).toContain('join');
  await expect(remote.rows()).rejects.toThrow('can be read once');
  const controller = new AbortController();
  server.fault = () => controller.abort(new Error('enough')) ?? null;
  await expect(run(server.link(), controller.signal)).rejects.toThrow('enough');
});

test('an index is estimated, and a file repaired, from an address', async () => {
  const [path, cut] = [scratchFolder(), small.file.subarray(0, -50_000)];
  const server = await serve({ whole: small.file, cut });
  writeFileSync(path('t.frpage'), small.file);
  const estimated = (input) => estimateIndex(input, { key: ['city'] });
  expect(await estimated(server.link('whole'))).toEqual(await estimated(path('t.frpage')));
  expect(await repair(server.link('cut'), path('a.frpage'))).toEqual(await repair(cut, path('b.frpage')));
  expect(readFileSync(path('a.frpage')).equals(readFileSync(path('b.frpage')))).toBe(true);
});

test('a list of addresses and files is one table', async () => {
  const server = await serve({ 'a.frpage': small.file });
  const path = scratchFolder();
  writeFileSync(path('b.frpage'), small.file);
  const table = await opened([server.link(), path('b.frpage')]);
  expect(await table.field(8001, 'hash')).toBe(small.hash[1]);
  expect(String(await extracted(table)) === small.text + small.text.replace(/.*\n/, '')).toBe(true);
  expect((await table.info()).parts.map((part) => part.file)).toEqual([`${server.origin}/a.frpage`, path('b.frpage')]);
});

test('the stats tell one version of a remote file from another', async () => {
  const server = await serve({ a: small.file, b: small.file });
  const versions = async (input) => (await opened(input)).stats.versions;
  const [a, b] = await versions([server.link('a'), server.link('b')]);
  server.files.b = Buffer.from(small.file);
  expect([await versions(server.link('a')), await versions(small.file)]).toEqual([[a], undefined]);
  expect(await versions(server.link('b'))).toEqual([expect.not.stringContaining(b)]);
});

test('a signal ends a wait on the network', async () => {
  const controller = new AbortController();
  const stall = (_, { number }) => (number < 2 ? {} : (controller.abort(new Error('enough')) ?? null));
  const server = await serve({ 't.frpage': small.file }, { fault: stall });
  const restored = decompress(server.link(), scratchFolder()('t.csv'), { signal: controller.signal });
  await expect(restored).rejects.toThrow('enough');
});
