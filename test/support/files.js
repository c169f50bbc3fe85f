import { Writable } from 'node:stream';
import { compress, open } from '../../dist/index.js';
import { Heap } from '../../dist/kernels/heap.js';
import { FileReader } from '../../dist/store/file-reader.js';
import { memorySource } from '../../dist/store/source.js';

export const LEVELS = ['fast', 'default', 'best'];

/** Calls `write` with a stream. Its result comes back with the `file` that it wrote. */
export async function inMemory(write) {
  const chunks = [];
  const output = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  });
  return { ...(await write(output)), file: Buffer.concat(chunks) };
}

export function pack(input, options = {}) {
  return inMemory((output) => compress(Buffer.from(input), output, { threads: 1, ...options }));
}

export async function tableOf(input, options) {
  return open((await pack(input, options)).file);
}

export async function listOf(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export async function extracted(table, options) {
  return Buffer.concat(await listOf(table.extract(options)));
}

/** Comma-separated text from an object of columns, whose cells are written as they are. */
export function csvOf(columns) {
  const lists = Object.values(columns);
  const lines = lists[0].map((_, row) => lists.map((cells) => cells[row]).join(','));
  return `${[Object.keys(columns).join(','), ...lines].join('\n')}\n`;
}

/** The reader under a table, for tests of what a file holds. */
export function readerOf(file) {
  return new FileReader(new Heap(), memorySource(file), { pages: 2 ** 24, tables: 2 ** 26 });
}
