// Finds the files that an input stands for.
import { readdirSync, type Stats, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { hasScheme, isAddress, shownName } from '../address.js';
import { FrcError } from '../errors.js';
import { ioError } from '../io-error.js';
import { printable } from '../printable.js';
import type { TableInput } from '../types.js';
import { findMissingPart, sortNaturally } from './part-names.js';
import { type ByteSource, fileSource, memorySource } from './source.js';

export interface Part {
  name: string;
  /** It may be called again after the source is closed. */
  open(): ByteSource;
}

export interface FoundParts {
  name: string;
  parts: Part[];
  /** The input is one file, and not a folder, glob or list that happens to hold one. */
  single: boolean;
}

const PART_FILE = /^[^._].*\.frpage$/is;
const WILDCARD = /[*?[{]/;

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** A file whose own name holds a wildcard is that file. */
export function isGlob(input: string): boolean {
  return WILDCARD.test(input) && !hasScheme(input) && statusOf(input) === undefined;
}

export function isDataset(input: string): boolean {
  return isGlob(input) || statusOf(input)?.isDirectory() === true;
}

function listFolder(folder: string): string[] {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => PART_FILE.test(name));
  } catch (error) {
    throw ioError(error, folder);
  }
  const shown = printable(folder);
  if (names.length === 0)
    throw new FrcError('io', `${shown}: is a folder with no .frpage file in it; a glob with ** searches subfolders`);
  const missing = findMissingPart(names);
  if (missing) throw new FrcError('truncated', `${shown}: the dataset lacks ${missing}; a glob reads the other parts`);
  return sortNaturally(names).flatMap((name) => partsIn(join(folder, name)));
}

/** `--part-size` writes a folder where there would have been a file, so a folder with such a name stands for its parts. */
function partsIn(path: string): string[] {
  return statusOf(path)?.isDirectory() ? listFolder(path) : [path];
}

/** Splits off the leading folders that need no search. One whose own name holds a wildcard is that folder. */
function splitGlob(pattern: string): [base: string, rest: string] {
  let start = pattern.lastIndexOf('/', pattern.search(WILDCARD)) + 1;
  for (let end = pattern.indexOf('/', start); end >= 0; end = pattern.indexOf('/', start)) {
    if (!statusOf(pattern.slice(0, end))?.isDirectory()) break;
    start = end + 1;
  }
  return [pattern.slice(0, start), pattern.slice(start)];
}

/** Wildcards pass over names that start with `.` or `_`, where writers keep their unfinished work. */
function expandGlob(pattern: string): string[] {
  const { globSync }: typeof import('tinyglobby') = createRequire(import.meta.url)('tinyglobby');
  const [base, rest] = splitGlob(pattern);
  const ignore = /(^|\/)_/.test(rest) ? [] : ['**/_*', '**/_*/**'];
  // The matcher would read a name such as `sales (1)` as a regular expression.
  const plain = rest.replace(/^!|(?<!\\)[()|]/g, '\\$&');
  const found = globSync(plain, { cwd: base || '.', expandDirectories: false, onlyFiles: false, ignore });
  const named = found.filter((path) => /\.frpage\/?$/i.test(path));
  const isEntered = (path: string) =>
    path.endsWith('/') && named.some((other) => other !== path && other.startsWith(path));
  const paths = named.filter((path) => !isEntered(path)).map((path) => path.replace(/\/$/, ''));
  if (paths.length === 0) throw new FrcError('io', `${printable(pattern)}: no .frpage file matches`);
  return sortNaturally(paths).flatMap((path) => partsIn(isAbsolute(path) ? path : join(base, path)));
}

function pathsAt(input: string): string[] {
  return !isDataset(input) ? [input] : isGlob(input) ? expandGlob(input) : listFolder(input);
}

function partAt(path: string, openAddress: (address: string) => ByteSource): Part {
  if (!isAddress(path)) return { name: shownName(path), open: () => fileSource(path) };
  let source: ByteSource | undefined;
  return { name: shownName(path), open: () => (source ??= openAddress(path)) };
}

export function listName(inputs: readonly string[]): string {
  return `${shownName(inputs[0])}${inputs.length > 1 ? ` and ${inputs.length - 1} more` : ''}`;
}

/** A caller that may meet addresses passes `openRemote`, which the others then need not load. */
export function findParts(input: TableInput, openAddress = fileSource): FoundParts {
  if (input instanceof Uint8Array)
    return { name: 'the input', parts: [{ name: 'the input', open: () => memorySource(input) }], single: true };
  const inputs = [input].flat();
  if (inputs.length === 0 || inputs.some((item) => typeof item !== 'string'))
    throw new FrcError('usage', 'a table is opened from a path or an address, a list of them, or a Uint8Array');
  const parts = inputs.flatMap(pathsAt).map((path) => partAt(path, openAddress));
  return { name: listName(inputs), parts, single: typeof input === 'string' && !isDataset(input) };
}

/** Those of its first file, if that is a local one. */
export function permissionsOf(input: TableInput): number | undefined {
  const status = input instanceof Uint8Array ? undefined : statusOf(pathsAt([input].flat()[0])[0]);
  return status?.isFile() ? status.mode & 0o777 : undefined;
}

/** For work on all of one file. A remote one is downloaded first. */
export async function openOneSource(input: string | Uint8Array): Promise<ByteSource> {
  if (input instanceof Uint8Array) return memorySource(input);
  return isAddress(input) ? (await import('./remote/download.js')).download(input) : fileSource(input);
}
