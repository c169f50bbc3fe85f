// The tables of the benchmark, made from packages.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { withTemporaryFolder } from '../../dist/store/temporary-folder.js';
import { NODE_MODULES, tablePath, VENV } from './cache.js';

const fromVega = (file) => join(NODE_MODULES, 'vega-datasets', 'data', file);

async function writeCsv(query, from, to) {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create(':memory:')).connect();
  await connection.run(`copy (${query}) to $2 (format csv)`, [from, to]);
  connection.closeSync();
}

/** `sort` gives neighbouring columns, by name and as `sort -k` counts them. */
export const TABLES = {
  'flights-3m': {
    large: true,
    sort: { key: 'origin,destination', fields: '4,5' },
    make: (to) => writeCsv('from read_parquet($1)', fromVega('flights-3m.parquet'), to),
  },
  lineitem: {
    large: true,
    make: (to) =>
      withTemporaryFolder(async (folder) => {
        execFileSync(join(VENV, 'bin', 'tpchgen-cli'), ['csv', '-q', '-s', '0.1', '-T', 'lineitem', '-o', folder]);
        // tpchgen-cli quotes every comment. This quotes only those that need it.
        await writeCsv('from read_csv($1, all_varchar = true)', join(folder, 'lineitem.csv'), to);
      }),
  },
  zipcodes: { large: false, make: (to) => copyFileSync(fromVega('zipcodes.csv'), to) },
};

export async function makeTable(name) {
  const path = tablePath(name);
  if (existsSync(path)) return;
  mkdirSync(dirname(path), { recursive: true });
  await TABLES[name].make(`${path}.part`);
  renameSync(`${path}.part`, path);
}
