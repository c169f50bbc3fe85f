import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compress } from '../compress.js';
import { FrcError } from '../errors.js';
import { withTemporaryFolder } from '../store/temporary-folder.js';
import { open } from '../table/open.js';
import type { Table } from '../types.js';
import { BLOCK_BYTES, gzipBaseline, sampleBlocks, secondsPerBlock } from './gzip-baseline.js';
import { scattered, secondsPerCall } from './timer.js';

/** Seconds for one read by frc, and for gunzip of the blocks that hold the same rows. */
export interface ReadTimes {
  frc: number;
  gzip: number;
}

export interface GzipComparison {
  rows: number;
  pages: number;
  originalBytes: number;
  sizes: { frc: number; gzip: number; gzipBlocks: number };
  /** Null for a table with no rows. */
  reads: Record<'page' | 'column' | 'row' | 'field', ReadTimes> | null;
}

const CHECKED_ROWS = 16;

/** Repeats the comparison of Goldstein, Ramakrishnan and Shaft (1998) on the table at `path`. */
export async function compareWithGzip(path: string): Promise<GzipComparison> {
  if (existsSync(path) && statSync(path).isFIFO()) {
    throw new FrcError('unsupported', `${path}: a pipe can be read only once; save it as a file first`);
  }
  return withTemporaryFolder(async (folder) => {
    const packed = join(folder, 'table.frpage');
    const { rows, pages, bytes, originalBytes } = await compress(path, packed);
    const gzip = await gzipBaseline(path);
    const table = await open(packed);
    try {
      if ((await restoredDigest(table)) !== gzip.digest || !(await readsAgree(table))) {
        throw new FrcError('corrupt', `${path}: what was read back differs from the input; did it change meanwhile?`);
      }
      const sizes = { frc: bytes, gzip: gzip.wholeBytes, gzipBlocks: gzip.blockBytes };
      return {
        rows,
        pages,
        originalBytes,
        sizes,
        reads: rows > 0 ? await timeReads(table, await sampleBlocks(path)) : null,
      };
    } finally {
      await table.close();
    }
  });
}

async function timeReads(table: Table, blocks: readonly Uint8Array[]): Promise<GzipComparison['reads']> {
  const row = (call: number) => scattered(call, table.rowCount);
  const column = (call: number) => table.columns[call % table.columns.length].name;
  const scanPage = async (call: number, columns?: string[]) => {
    const start = scattered(call, table.pageCount);
    for await (const _batch of table.scan({ pages: { start, end: start + 1 }, columns }));
  };

  const block = await secondsPerBlock(blocks);
  const blocksOfPage = block * Math.max(1, table.originalBytes / table.pageCount / BLOCK_BYTES);
  return {
    page: { frc: await secondsPerCall((call) => scanPage(call)), gzip: blocksOfPage },
    column: { frc: await secondsPerCall((call) => scanPage(call, [column(call)])), gzip: blocksOfPage },
    row: { frc: await secondsPerCall((call) => table.rowSync(row(call))), gzip: block },
    field: { frc: await secondsPerField(table, table.rowCount), gzip: block },
  };
}

/** The fields are scattered over the first `rows` rows, and take each column in turn. */
export function secondsPerField(table: Table, rows: number): Promise<number> {
  const names = table.columns.map(({ name }) => name);
  return secondsPerCall((call) => table.fieldSync(scattered(call, rows), names[call % names.length]));
}

async function restoredDigest(table: Table): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of table.extract()) hash.update(chunk);
  return hash.digest('hex');
}

/** Whether scans, row reads and field reads, which take different paths, give the same values. */
async function readsAgree(table: Table): Promise<boolean> {
  for (let call = 0; call < Math.min(CHECKED_ROWS, table.rowCount); call++) {
    const start = scattered(call, table.rowCount);
    const row = table.rowSync(start);
    for await (const batch of table.scan({ rows: { start, end: start + 1 } })) {
      for (const { name, values, nulls } of batch.columns) {
        // Batches hold dates, times and booleans as numbers, which rows do not.
        const comparable = values instanceof Float64Array || Array.isArray(values);
        const scanned = nulls[0] ? null : comparable ? values[0] : row[name];
        if (!Object.is(scanned, row[name]) || !Object.is(table.fieldSync(start, name), row[name])) return false;
      }
    }
  }
  return true;
}
