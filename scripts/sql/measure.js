// Measures queries on TPC-H beside DuckDB reading Parquet with zstd, with 2 threads each, and Figure 1 in tight memory.
// The folder holds the tables as NAME.csv, at scale 1 for the targets. The other files are made there if they are missing.
//
//   node scripts/sql/measure.js FOLDER [RUNS]
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { FIGURE_1, QUERY_SET } from '../../dist/bench/query-set.js';
import { createIndex, openTables, query } from '../../dist/index.js';
import { withTemporaryFolder } from '../../dist/store/temporary-folder.js';
import { prepareTables, quoted } from './tpch.js';

const THREADS = 2;
const SELECTIVE_RUNS = 101;
const selective = (run) => `select l_orderkey, l_quantity, l_shipdate from lineitem where l_partkey = ${1 + 173 * run}`;
const FRC = fileURLToPath(new URL('../../bin/frc.js', import.meta.url));
// On Linux, maxRSS starts from the parent's.
const REPORT_PEAK = `data:text/javascript,import fs from 'node:fs';
  const own = () => parseInt(fs.readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1]);
  process.on('exit', () => console.error((process.platform === 'linux' && own()) || process.resourceUsage().maxRSS));`;

const [folder, usualRuns = 5] = process.argv.slice(2);
const { tables, readers } = await prepareTables(folder, folder);
const duck = await (await DuckDBInstance.create(':memory:', { threads: String(THREADS) })).connect();
for (const [name, reader] of Object.entries(readers)) {
  const file = join(folder, `${name}.parquet`);
  if (!existsSync(file)) await duck.run(`copy (from ${reader}) to ${quoted(file)} (format parquet, compression zstd)`);
  await duck.run(`create view ${name} as from read_parquet(${quoted(file)})`);
}

/** The medians of the time that passes and of the processor's, in milliseconds, after one run to warm up. */
async function timed(action, runs) {
  const samples = [];
  for (let run = 0; run <= runs; run++) {
    const [started, used] = [performance.now(), process.cpuUsage()];
    await action(run);
    const { user, system } = process.cpuUsage(used);
    if (run > 0) samples.push([performance.now() - started, (user + system) / 1000]);
  }
  return [0, 1].map((at) => samples.map((sample) => sample[at]).sort((a, b) => a - b)[samples.length >> 1]);
}

function command(sql, flags) {
  const args = ['--import', REPORT_PEAK, FRC, 'query', sql, ...Object.values(tables), '-T', THREADS, ...flags];
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return { milliseconds: performance.now() - started, peakMiB: Number(stderr.trim().split('\n').at(-1)) / 1024 };
}

/** Both write the whole result as CSV, and drop it. */
async function compare(sqlOf, inputs, runs = usualRuns) {
  const opened = await openTables(inputs);
  const own = await timed(async (run) => {
    for await (const _ of (await opened.query(sqlOf(run), { threads: THREADS })).extract({ format: 'csv' }));
  }, runs);
  await opened.close();
  const other = await timed(
    (run) => duck.run(`copy (${sqlOf(run)}) to '/dev/null' (format csv, use_tmp_file false)`),
    runs,
  );
  return { 'frc ms': own[0], 'DuckDB ms': other[0], ratio: own[0] / other[0], 'CPU ratio': own[1] / other[1] };
}

async function costRatio(sql) {
  const costs = [];
  for (const optimizer of ['min-2', 'opt']) {
    const result = await query(sql, tables, { optimizer });
    costs.push(result.stats.estimatedCost);
    await result.close();
  }
  return costs[0] / costs[1];
}

const report = {};
for (const [name, sql] of Object.entries(QUERY_SET))
  report[name] = {
    ...(await compare(() => sql, tables)),
    'command ms': command(sql, []).milliseconds,
    'Min-2/OPT': await costRatio(sql),
  };
const rows = Object.values(report);
const mean = (key) => Math.exp(rows.reduce((sum, row) => sum + Math.log(row[key]), 0) / rows.length);
report['geometric mean'] = Object.fromEntries(Object.keys(rows[0]).map((key) => [key, mean(key)]));
await withTemporaryFolder(async (scratch) => {
  const lineitem = join(scratch, 'lineitem.frpage');
  copyFileSync(tables.lineitem, lineitem);
  await createIndex(lineitem, { key: ['l_partkey'], kind: 'btree' });
  report['selective, indexed'] = await compare(selective, { lineitem }, SELECTIVE_RUNS);
});
for (const row of Object.values(report)) for (const key of Object.keys(row)) row[key] = Number(row[key].toPrecision(4));
console.table(report);
const { milliseconds, peakMiB } = command(FIGURE_1, ['--memory', '128M']);
console.log(
  `Figure 1 with --memory 128M: ${(milliseconds / 1000).toFixed(1)} s, and a peak of ${Math.round(peakMiB)} MiB`,
);
