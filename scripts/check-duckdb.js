// Runs the 22 TPC-H queries in DuckDB through read_frpage and on the CSV files: node scripts/check-duckdb.js FOLDER
// The folder holds the eight tables with headers, as NAME.csv or NAME.csv.xz.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { TPCH_QUERIES, TPCH_TABLES } from '../dist/bench/tpch-queries.js';
import { registerFrpage } from '../dist/duckdb.js';
import { compress } from '../dist/index.js';
import { withTemporaryFolder } from '../dist/store/temporary-folder.js';
import { quoted } from './sql/tpch.js';

const [folder = '../shared/data/large/tpch-sf0.1'] = process.argv.slice(2);
// DuckDB would read money as doubles, whose sums depend on their order.
const EXACT_TYPES = `['BIGINT', 'DECIMAL(18, 2)', 'DATE', 'VARCHAR']`;

const connect = async () => (await DuckDBInstance.create()).connect();

function plainCsv(table, scratch) {
  const [plain, unpacked] = [folder, scratch].map((parent) => join(parent, `${table}.csv`));
  if (existsSync(plain)) return plain;
  writeFileSync(unpacked, execFileSync('xz', ['-dc', `${plain}.xz`], { maxBuffer: Infinity }));
  return unpacked;
}

await withTemporaryFolder(async (scratch) => {
  const [fromCsv, fromFrpage] = await Promise.all([connect(), connect()]);
  registerFrpage(fromFrpage);
  for (const table of TPCH_TABLES) {
    const [csv, packed] = [plainCsv(table, scratch), join(scratch, `${table}.frpage`)];
    await compress(csv, packed);
    await fromCsv.run(`create table ${table} as from read_csv(${quoted(csv)}, auto_type_candidates = ${EXACT_TYPES})`);
    await fromFrpage.run(`create view ${table} as from read_frpage(${quoted(packed)})`);
  }
  for (const [number, sql] of Object.entries(TPCH_QUERIES)) {
    const expected = (await fromCsv.runAndReadAll(sql)).getRowObjectsJson();
    assert.deepEqual((await fromFrpage.runAndReadAll(sql)).getRowObjectsJson(), expected, `query ${number} differs`);
    console.log(`ok: query ${number}, ${expected.length} rows`);
  }
});
