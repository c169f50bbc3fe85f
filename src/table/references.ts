// A join index names rows of another file, so it holds only while that file's rows stay as they are.
import { createHash } from 'node:crypto';
import { realpathSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { unknownColumn } from '../columns/column-lookup.js';
import { FrcError } from '../errors.js';
import { indexedTable } from '../indexes/indexed-table.js';
import type { IndexedTable } from '../indexes/kind.js';
import { ioError } from '../io-error.js';
import { Heap } from '../kernels/heap.js';
import { printable } from '../printable.js';
import { inFile } from '../store/failure.js';
import { BY, type FileReader } from '../store/file-reader.js';
import { fileSource, readRange } from '../store/source.js';
import { Cursor } from './cursor.js';

const BUDGET = { pages: 16 * 1024 * 1024, tables: 32 * 1024 * 1024 };

/** Tells a table's rows and their stored order from any other's. A copy has the same, and indexes do not count. */
export function fingerprintOf(file: FileReader): string {
  const hash = createHash('sha256').update(JSON.stringify([file.description.names, file.evidence]));
  for (let number = 0; number < file.directories.totals[BY.segment]; number++) {
    const { segment, origin, rows } = file.segment(BY.segment, number);
    file.blocks.checkPlace(segment);
    // The block's own checksum covers that of the segment's text.
    hash.update(readRange(file.blocks.source, segment.offset + segment.length - 4, 4));
    hash.update(`${origin.firstRow} ${rows}`);
    file.trim();
  }
  return hash.digest('hex').slice(0, 32);
}

export interface Referenced {
  table: IndexedTable;
  fingerprint: string;
  close(): void;
}

export function openReferenced(path: string, column: string): Referenced {
  try {
    // Opening a pipe would wait for ever.
    if (!statSync(path).isFile()) throw new FrcError('io', `${printable(path)}: is not a regular file`);
  } catch (error) {
    throw ioError(error, path);
  }
  const source = fileSource(path);
  try {
    const cursor = new Cursor(new Heap(), source, BUDGET);
    const names = cursor.columns.map(({ name }) => name);
    if (!names.includes(column)) throw unknownColumn(column, names);
    const table = indexedTable(cursor, [[names.indexOf(column)]]);
    return { table, fingerprint: fingerprintOf(cursor.file), close: () => source.close() };
  } catch (error) {
    source.close();
    throw inFile(error, path);
  }
}

/** Relative, so that the two files can be moved together. */
export function storedPath(factPath: string, dimensionPath: string): string {
  try {
    return relative(dirname(realpathSync(factPath)), realpathSync(dimensionPath)).replaceAll(sep, '/');
  } catch (error) {
    throw ioError(error, dimensionPath);
  }
}

export function resolveStoredPath(factPath: string, stored: string): string {
  return resolve(dirname(realpathSync(factPath)), stored);
}
