import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { onTestFinished } from 'vitest';
import { compress, open } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { pack } from '../support/files.js';

export async function opened(input) {
  const table = await open(input);
  onTestFinished(() => table.close());
  return table;
}

/** A folder with each input compressed on its own. A list's items are named 0.frpage, 1.frpage and so on. */
export async function folderOf(inputs) {
  const path = scratchFolder();
  for (const [name, input] of Object.entries(inputs)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(`${name}.frpage`), (await pack(input)).file);
  }
  return path;
}

/** Compresses into parts. */
export async function cut(input, options) {
  const folder = scratchFolder()('t');
  const result = await compress(Buffer.from(input), folder, { threads: 1, partSize: 8192, ...options });
  return { folder, result, table: await opened(folder) };
}
