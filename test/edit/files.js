import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { compress, open } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { extracted } from '../support/files.js';

/** Compresses text or bytes to a file that lasts for the test. */
export async function fileOf(input, options = {}) {
  const path = scratchFolder()('t.frpage');
  await compress(Buffer.from(input), path, { threads: 1, ...options });
  return path;
}

/** Hands the table to `use`, once it has passed `verify`. */
export async function withSound(path, use) {
  const table = await open(path);
  try {
    expect((await table.verify()).problems).toEqual([]);
    return await use(table);
  } finally {
    await table.close();
  }
}

export const bytesIn = (path, options) => withSound(path, (table) => extracted(table, options));
export const textIn = async (path, options) => (await bytesIn(path, options)).toString();

export async function expectRefusal(path, change, message) {
  const before = readFileSync(path);
  await expect(change()).rejects.toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
}
