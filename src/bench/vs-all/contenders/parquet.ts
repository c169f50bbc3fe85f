// Parquet with zstd: written by DuckDB, and read by DuckDB and by hyparquet.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type * as DuckDB from '@duckdb/node-api';
import { nodeCommand } from '../command.js';
import { batchByBatch, type Cells, type Finder, RESTORED, type Reader, rowByRow } from '../contender.js';

/** DuckDB's default, and the least that it writes. */
const GROUP_ROWS = { Parquet: 122_880, 'Parquet, small groups': 2048 };
const SCRIPT = 'dist/bench/vs-all/contenders/duckdb-process.js';

export const findParquet: Finder = async ({ input, threads }, missing) => {
  const duckdb = await import('@duckdb/node-api').catch(() => undefined);
  if (!duckdb) {
    missing('Parquet', 'not installed: run "npm install @duckdb/node-api" next to frpage');
    return [];
  }
  return Object.entries(GROUP_ROWS).map(([name, groupRows]) => {
    const file = `groups-of-${groupRows}.parquet`;
    return {
      name,
      version: `DuckDB ${duckdb.version().replace(/^v/, '')}`,
      file,
      compress: nodeCommand(SCRIPT, String(threads), input, file, String(groupRows)),
      restore: nodeCommand(SCRIPT, String(threads), file, RESTORED),
      readers: {
        [`${name}, by DuckDB`]: (path: string) => openInDuckDB(duckdb, path, threads),
        [`${name}, by hyparquet`]: openInHyparquet,
      },
    };
  });
};

async function openInDuckDB(
  { DuckDBInstance, JSDuckDBValueConverter }: typeof DuckDB,
  path: string,
  threads: number,
): Promise<Reader> {
  const instance = await DuckDBInstance.create(':memory:');
  const connection = await instance.connect();
  await connection.run('set parquet_metadata_cache = true');
  const select = await connection.prepare('from read_parquet($1) where file_row_number = $2');
  const useThreads = (count: number) => connection.run('set threads = $1', [count]);

  // The chunks stay in DuckDB's own vectors: no JavaScript value is made.
  const scan = batchByBatch(
    async function* () {
      yield* await connection.stream('from read_parquet($1)', [path]);
    },
    (chunk, slot) => chunk.convertRowValues(slot, JSDuckDBValueConverter),
  );
  const readRows = rowByRow(
    async (row) => {
      select.bind([path, BigInt(row)]);
      return (await select.runAndReadAll()).getRowsJS();
    },
    (rows) => rows[0] ?? [],
  );
  return {
    scan: (pick) => useThreads(1).then(() => scan(pick)),
    readRows: (rows) => useThreads(threads).then(() => readRows(rows)),
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}

async function openInHyparquet(path: string): Promise<Reader> {
  const { parquetMetadataAsync, parquetRead } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  const descriptor = openSync(path, 'r');
  const { size } = fstatSync(descriptor);
  // hyparquet's own reader opens the file again for each range.
  const file = {
    byteLength: size,
    slice(start: number, end = size): ArrayBuffer {
      const bytes = new Uint8Array(end - start);
      readSync(descriptor, bytes, 0, bytes.length, start);
      return bytes.buffer;
    },
  };
  const metadata = await parquetMetadataAsync(file);
  const read = async (row: number): Promise<Cells> => {
    let found: Cells = [];
    const onComplete = (rows: unknown[][]) => {
      found = rows[0];
    };
    await parquetRead({ file, metadata, compressors, rowStart: row, rowEnd: row + 1, onComplete });
    return found;
  };
  return { readRows: rowByRow(read, (cells) => cells.map((cell) => cell ?? null)), close: () => closeSync(descriptor) };
}
