// Measures how frc scales: node scripts/check-scale.js FOLDER [--scale 10] [--only tpch|distinct] [--samples 21] [--reads]
// It pipes generated rows through frc at a tenth of the scale and at all of it, and leaves the files in FOLDER.
// --samples counts the rows that it gets over HTTP. `--scale 0.01 --samples 2` is enough to try the script.
// With --reads it only reads the files of an earlier run. TPC-H needs tpchgen-cli, from PyPI, on the PATH.
import { spawn } from 'node:child_process';
import { createCipheriv, createHash } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, mkdirSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { open } from '../dist/index.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: 'string', default: '10' },
    samples: { type: 'string', default: '21' },
    only: { type: 'string' },
    reads: { type: 'boolean' },
  },
});
const [folder] = positionals;
if (folder === undefined) throw new Error('name a folder for the files, with 5 GB free');
if (!(flags.scale > 0 && flags.samples >= 2)) throw new Error('--scale must be positive, and --samples at least 2');
if (![undefined, 'tpch', 'distinct'].includes(flags.only)) throw new Error('--only is tpch or distinct');

const FRC = fileURLToPath(new URL('../bin/frc.js', import.meta.url));
const REPORT_USAGE = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;
const DISTINCT_ROWS_PER_SCALE = 6_750_000;
const SAMPLED_ROWS = Math.floor(flags.samples);

async function* tpchRows(scale) {
  const generator = spawn('tpchgen-cli', ['csv', '-s', scale, '-T', 'lineitem', '-n', 1, '--stdout'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  await once(generator, 'spawn');
  const closed = once(generator, 'close');
  yield* generator.stdout;
  // Otherwise a part of the table would be measured as the whole.
  if ((await closed)[0] !== 0) throw new Error('tpchgen-cli failed');
}

/** A block cipher is a permutation, so no two rows are equal. */
function* distinctRows(scale) {
  const cipher = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
  yield Buffer.from('digest\n');
  for (let left = Math.round(scale * DISTINCT_ROWS_PER_SCALE); left > 0; left -= 16_384) {
    const digits = cipher.update(Buffer.alloc(32 * Math.min(left, 16_384))).toString('hex');
    yield Buffer.from(digits.replace(/.{64}/g, '$&\n'), 'latin1');
  }
}

/** Runs frc, while `talk` uses its standard streams. */
async function frc(args, talk) {
  const started = performance.now();
  const stdio = ['pipe', 'pipe', 'inherit', 'pipe'];
  const child = spawn(process.execPath, ['--import', REPORT_USAGE, FRC, ...args], { stdio });
  const [output, usage, [status]] = await Promise.all([talk(child), text(child.stdio[3]), once(child, 'close')]);
  if (status !== 0) throw new Error(`frc ${args.join(' ')} failed`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(usage);
  const seconds = (performance.now() - started) / 1000;
  return { output, seconds, cpu: (userCPUTime + systemCPUTime) / 1e6, mib: maxRSS / 1024 };
}

async function digestOf(chunks, sink) {
  const hash = createHash('sha256');
  let bytes = 0;
  async function* hashed() {
    for await (const chunk of chunks) {
      hash.update(chunk);
      bytes += chunk.length;
      if (sink) yield chunk;
    }
  }
  await (sink ? pipeline(hashed, sink) : hashed().next());
  return { bytes, hash: hash.digest('hex') };
}

async function roundTrip(rows, path) {
  const packing = await frc(['compress', '-', '-qfo', path], ({ stdin }) => digestOf(rows, stdin));
  const restoring = await frc(['decompress', '-c', path], ({ stdout }) => digestOf(stdout));
  if (packing.output.hash !== restoring.output.hash) throw new Error(`${path} does not restore what was piped in`);
  return {
    'input, MB': packing.output.bytes / 1e6,
    'compress, s': packing.seconds,
    'compress, CPU s': packing.cpu,
    'compress, peak MiB': packing.mib,
    'restore, s': restoring.seconds,
    'restore, peak MiB': restoring.mib,
  };
}

async function readRow(path, share) {
  const table = await open(path);
  const row = Math.floor(share * (table.rowCount - 1));
  await table.row(row);
  await table.close();
  return row;
}

/** Each file's median, with a new handle each time. The files take turns, after a pass that warms the compiler up. */
async function timeRows(paths) {
  const times = paths.map(() => []);
  for (let sample = -500; sample <= 500; sample++) {
    for (const [place, path] of paths.entries()) {
      const started = performance.now();
      await readRow(path, Math.abs(sample) / 500);
      if (sample >= 0) times[place].push(performance.now() - started);
    }
  }
  return times.map((all) => all.sort((a, b) => a - b)[250]);
}

/** The worst of rows from all over the file, as the server counts. */
async function countRequests(path) {
  const { size } = statSync(path);
  let served = [];
  const server = createServer(({ headers }, response) => {
    const [start, last] = headers.range.match(/\d+/g).map(Number);
    const end = Math.min(last, size - 1);
    served.push(end + 1 - start);
    response.writeHead(206, { etag: '"1"', 'content-range': `bytes ${start}-${end}/${size}` });
    createReadStream(path, { start, end }).pipe(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  let [requests, bytes] = [0, 0];
  for (let sample = 0; sample < SAMPLED_ROWS; sample++) {
    const row = await readRow(path, sample / (SAMPLED_ROWS - 1));
    const get = async (input) => (await frc(['get', input, '--row', row], ({ stdout }) => text(stdout))).output;
    served = [];
    const remote = await get(`http://127.0.0.1:${server.address().port}/table.frpage`);
    if (remote !== (await get(path))) throw new Error(`row ${row} differs over HTTP`);
    requests = Math.max(requests, served.length);
    bytes = Math.max(
      bytes,
      served.reduce((sum, length) => sum + length),
    );
  }
  server.close();
  return { 'get over HTTP, requests': requests, 'get over HTTP, kB': bytes / 1000 };
}

/** For the larger size, and for its ratio to the smaller. */
const LIMITS = {
  'compress, s': { ratio: 11 },
  'compress, peak MiB': { most: 512, ratio: 1.3 },
  'restore, s': { ratio: 11 },
  'restore, peak MiB': { most: 512, ratio: 1.3 },
  'open and read a row, ms': { ratio: 1.5 },
  'get over HTTP, requests': { most: 8 },
  'get over HTTP, kB': { most: 1000 },
};

mkdirSync(folder, { recursive: true });
for (const [name, rows] of Object.entries({ tpch: tpchRows, distinct: distinctRows })) {
  if ((flags.only ?? name) !== name) continue;
  const runs = [flags.scale / 10, Number(flags.scale)].map((scale) => ({
    scale,
    path: join(folder, `${name}-${scale}.frpage`),
  }));
  for (const run of runs) run.figures = flags.reads ? {} : await roundTrip(rows(run.scale), run.path);
  for (const [place, time] of (await timeRows(runs.map(({ path }) => path))).entries())
    runs[place].figures['open and read a row, ms'] = time;
  for (const { path, figures } of runs)
    Object.assign(figures, { 'file, MB': statSync(path).size / 1e6 }, await countRequests(path));

  console.log(`\n| ${name} | 1× | 10× | Ratio |\n| --- | --- | --- | --- |`);
  for (const [figure, small] of Object.entries(runs[0].figures)) {
    const large = runs[1].figures[figure];
    const { most = Infinity, ratio = Infinity } = LIMITS[figure] ?? {};
    const fails = large > most || large / small > ratio;
    const cells = [small, large, large / small].map((value) => Number(value.toPrecision(4)));
    console.log(`| ${figure} | ${cells.join(' | ')} |${fails ? ' over the limit' : ''}`);
    if (fails) process.exitCode = 1;
  }
}
