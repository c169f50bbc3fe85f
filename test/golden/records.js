// The files of format version 1 that every release must read. Beside each, a record says what it holds:
//
//   file      the SHA-256 of the file itself
//   original  that of the text that it restores; or `source`, the Arrow or Parquet file that it was made from
//   rows      some rows, by number
//   lookups   for each index, a `where` or `sql`, and the `ids` of the rows that it finds
//   fails     the kind of error, for a file that must not be read
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const inFolder = (name) => join(fileURLToPath(new URL('../../fixtures/golden/v1', import.meta.url)), name);
export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** The bytes of a file, or of each part of a dataset. */
export function partsOf(path) {
  if (!statSync(path).isDirectory()) return [readFileSync(path)];
  return readdirSync(path)
    .sort()
    .map((name) => readFileSync(join(path, name)));
}

export const digestOf = (path) => sha256(Buffer.concat(partsOf(path)));

export function readRecords() {
  const names = readdirSync(inFolder('')).filter((name) => name.endsWith('.frpage'));
  return names.map((name) => ({
    name,
    path: inFolder(name),
    ...JSON.parse(readFileSync(inFolder(name.replace(/frpage$/, 'json')), 'utf8')),
  }));
}
