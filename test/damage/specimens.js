// Small files of each kind, and what must hold however they are damaged.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FrcError, open, repair } from '../../dist/index.js';
import { scanBlocks } from '../../dist/store/scan.js';
import { memorySource } from '../../dist/store/source.js';
import { withTemporaryFolder } from '../../dist/store/temporary-folder.js';
import { csvOf, extracted, inMemory, listOf, pack } from '../support/files.js';
import { seeded, times } from '../support/random.js';

export function salesText(rows, cities = 4) {
  const random = seeded(1);
  return csvOf({
    id: times(rows, (row) => row),
    city: times(rows, () => `città ${'abcdefghijklmnopqrstuvwxyz'[random.below(cities)]}`),
    amount: times(rows, () => random.below(2 ** 30)),
  });
}

/** The file as it is compressed, and after each of the changes, which are given its path. */
export function built(input, options, ...changes) {
  return withTemporaryFolder((folder) => statesAt(join(folder, 't.frpage'), input, options, changes));
}

async function statesAt(path, input, options, changes) {
  writeFileSync(path, (await pack(input, options)).file);
  const states = [readFileSync(path)];
  for (const change of changes) {
    await change(path);
    states.push(readFileSync(path));
  }
  return states;
}

export function blocksOf(file, kind) {
  return [...scanBlocks(memorySource(file), 40, file.length)].filter(
    (block) => kind === undefined || block.kind === kind,
  );
}

/** A copy with each stretch overwritten. */
export function wiped(file, ...places) {
  const copy = Buffer.from(file);
  for (const { offset, length } of places) copy.fill(0x55, offset, Math.min(offset + length, copy.length));
  return copy;
}

export function flipped(file, at) {
  return Buffer.from(file).fill(file[at] ^ (1 << (at % 8)), at, at + 1);
}

export function repaired(file) {
  return inMemory((output) => repair(file, output));
}

/** The rows as lines of JSON, in the order of `extract`. */
export async function rowsOf(file, options) {
  const table = file instanceof Uint8Array ? await open(file) : file;
  return String(await extracted(table, { format: 'jsonl', ...options }))
    .split('\n')
    .slice(0, -1);
}

export async function pagesOf(file) {
  return listOf((await open(file)).pages());
}

/** Gives undefined for a clear error about the file, and throws any other. */
export async function unlessRefused(read) {
  try {
    return await read();
  } catch (error) {
    const kinds = ['corrupt', 'truncated', 'unsupported'];
    if (error instanceof FrcError && kinds.includes(error.kind) && /^the input: [^\n]+$/.test(error.message))
      return undefined;
    throw error;
  }
}

export function without(rows, ranges) {
  return rows.filter((_, row) => !ranges.some(({ start, end }) => row >= start && row < (end ?? Infinity)));
}
