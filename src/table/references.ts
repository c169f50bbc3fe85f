// A join index names rows of another file, so it holds only while that file's rows stay as they are.
import { createHash } from 'node:crypto';
import { existsSync, realpathSync, statSync } from 'node:fs';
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

function openDimension<T>(path: string, use: (cursor: Cursor) => T): T {
  try {
    // Opening a pipe would wait for ever.
    if (!statSync(path).isFile()) throw new FrcError('io', `${printable(path)}: is not a regular file`);
  } catch (error) {
    throw ioError(error, path);
  }
  const source = fileSource(path);
  try {
    return use(new Cursor(new Heap(), source, BUDGET));
  } catch (error) {
    source.close();
    throw inFile(error, path);
  }
}

export function openReferenced(path: string, column: string): Referenced {
  return openDimension(path, (cursor) => {
    const names = cursor.columns.map(({ name }) => name);
    if (!names.includes(column)) throw unknownColumn(column, names);
    const table = indexedTable(cursor, [[names.indexOf(column)]]);
    return { table, fingerprint: fingerprintOf(cursor.file), close: () => cursor.close() };
  });
}

export function fingerprintAt(path: string): string {
  return openDimension(path, (cursor) => {
    const fingerprint = fingerprintOf(cursor.file);
    cursor.close();
    return fingerprint;
  });
}

/** Relative, so that the two files can be moved together. */
export function storedPath(factPath: string, dimensionPath: string): string {
  try {
    const folder = existsSync(factPath) ? dirname(realpathSync(factPath)) : realpathSync(dirname(factPath));
    return relative(folder, realpathSync(dimensionPath)).replaceAll(sep, '/');
  } catch (error) {
    throw ioError(error, dimensionPath);
  }
}

/** frc never stores a path from the root. On Windows one could name another machine. */
export function resolveStoredPath(factPath: string, stored: string): string {
  if (/^[/\\]|\0/.test(stored)) throw new FrcError('unsupported', `${printable(stored)} is not a relative path`);
  return resolve(dirname(realpathSync(factPath)), stored);
}
