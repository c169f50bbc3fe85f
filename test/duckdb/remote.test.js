import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, onTestFinished, test } from 'vitest';
import { registerFrpage } from '../../dist/duckdb.js';
import { SECRET } from '../remote/server.js';
import { hashedTable } from '../remote/table.js';

const ROWS = 8000;
const { file, hash } = await hashedTable(ROWS);

/** DuckDB's reads block this thread, so the server has its own. `/changing` has a new tag for its middle. */
const SERVER = `
const { parentPort, workerData: file } = require('node:worker_threads');
const server = require('node:http').createServer(({ url, headers }, response) => {
  const [first, last] = headers.range.match(/\\d+/g).map(Number);
  const part = file.subarray(first, last + 1);
  const etag = url.startsWith('/changing') && first > 0 && last < file.length - 1 ? '"2"' : '"1"';
  const range = 'bytes ' + first + '-' + (first + part.length - 1) + '/' + file.length;
  response.writeHead(url.startsWith('/absent') ? 404 : 206, { etag, 'content-range': range }).end(part);
});
server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));`;

test('read_frpage reads a link, and its errors hold no secret', async () => {
  const server = new Worker(SERVER, { eval: true, workerData: new Uint8Array(file), execArgv: [] });
  const [port] = await once(server, 'message');
  const instance = await DuckDBInstance.create(':memory:', { threads: '2' });
  const connection = await instance.connect();
  onTestFinished(async () => {
    connection.closeSync();
    instance.closeSync();
    await server.terminate();
  });
  registerFrpage(connection);
  const read = (name) =>
    connection.runAndReadAll('select hash from read_frpage($1)', [`http://127.0.0.1:${port}/${name}?key=${SECRET}`]);

  expect((await read('t')).getColumns()).toEqual([hash]);
  for (const [name, words] of [
    ['absent', 'the server answered 404'],
    ['changing', 'the file changed on the server'],
  ]) {
    const { message } = await read(name).catch((error) => error);
    expect(message).toContain(`/${name}: ${words}`);
    expect(message).not.toContain(SECRET);
  }
});
