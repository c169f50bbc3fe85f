// npm run bench -- [--runs N] [--saved] [TABLE...]
// Installs the peers, measures, and rewrites docs/benchmarks.md. --saved only rewrites, from the last results.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { DEFAULT_RUNS } from '../../dist/cli/suites/vs-all.js';
import { CACHE, NODE_MODULES, resultPath, tablePath } from './cache.js';
import { drawChart } from './chart.js';
import { installNodePackages, installPythonPackages } from './install.js';
import { CHART_FILE, rewritePage } from './page.js';
import { makeTable, TABLES } from './tables.js';

const DOCS = new URL('../../docs/', import.meta.url);
const NAMES = Object.keys(TABLES);

function stop(message) {
  console.error(message);
  process.exit(1);
}

async function measure(names, runs) {
  installNodePackages();
  installPythonPackages();
  for (const name of names) await makeTable(name).catch(({ message }) => console.error(`Skipping ${name}: ${message}`));
  for (const name of names.filter((name) => existsSync(tablePath(name)))) {
    console.error(`Measuring ${name}`);
    // A process for each table starts with no memory or compiled code from the last.
    const { status } = spawnSync(
      process.execPath,
      [fileURLToPath(new URL('measure.js', import.meta.url)), name, runs],
      {
        stdio: 'inherit',
        env: { ...process.env, NODE_PATH: NODE_MODULES },
      },
    );
    if (status !== 0) stop(`Measuring ${name} failed, so the docs stay as they are.`);
  }
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: String(DEFAULT_RUNS) }, saved: { type: 'boolean' } },
});
if (!/^[1-9]\d*$/.test(flags.runs)) stop('--runs takes a number from 1 up.');
if (positionals.some((name) => !NAMES.includes(name))) stop(`The tables are ${NAMES.join(', ')}.`);
if (!flags.saved) await measure(positionals.length > 0 ? positionals : NAMES, flags.runs);

const results = NAMES.map(resultPath)
  .filter((path) => existsSync(path))
  .map((path) => JSON.parse(readFileSync(path, 'utf8')));
if (results.length === 0) stop(`${CACHE} holds no results.`);
const page = new URL('benchmarks.md', DOCS);
writeFileSync(page, rewritePage(readFileSync(page, 'utf8'), results));
writeFileSync(new URL(CHART_FILE, DOCS), drawChart(results));
console.error(`Rewrote docs/benchmarks.md for ${results.map(({ name }) => name).join(', ')}.`);
