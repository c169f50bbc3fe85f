// Installs frpage outside the checkout in each way that users do, and uses the command, the library and its types.
// The git installs take the last commit, not the working tree.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { withTemporaryFolder } from '../dist/store/temporary-folder.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const INSTALL = ['install', '--no-audit', '--no-fund', '--prefer-offline'];
const CONSUMER = `
import { compress, FrcError, open, type Row } from 'frpage';

const { rows } = await compress('sales.csv', 'library.frpage', { level: 'fast' });
const table = await open('library.frpage');
const row: Row = await table.row(0);
// @ts-expect-error: were the types missing, this would pass as any.
const wrong: string = table.rowCount;
await table.close();
console.log(rows === Number(wrong), row.order_id, FrcError.name);
`;

const DUCKDB_CONSUMER = `
import { DuckDBInstance } from '@duckdb/node-api';
import { registerFrpage } from 'frpage/duckdb';

const connection = await (await DuckDBInstance.create()).connect();
registerFrpage(connection);
const result = await connection.runAndReadAll("select min(order_id) from read_frpage('sales.frpage')");
console.log(String(result.value(0, 0)));
`;

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function checkCommand(folder, frc) {
  copyFileSync(join(ROOT, 'fixtures/sales.csv'), join(folder, 'sales.csv'));
  run(folder, frc, 'compress', 'sales.csv');
  assert.match(run(folder, frc, 'get', 'sales.frpage', '--page', '12', '--slot', '3'), /^\d{6},20\d\d-/);
  assert.match(run(folder, frc, 'bench', '--vs-gzip'), /one field/);
}

function runProgram(folder, program) {
  writeFileSync(join(folder, 'consumer.ts'), program);
  const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--lib', 'es2022'];
  run(folder, join(ROOT, 'node_modules/.bin/tsc'), ...flags, 'consumer.ts');
  return run(folder, process.execPath, 'consumer.js');
}

function checkLocal(folder, source) {
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run(folder, 'npm', ...INSTALL, source);
  checkCommand(folder, join(folder, 'node_modules/.bin/frc'));

  assert.equal(runProgram(folder, CONSUMER), 'true 100001 FrcError\n');

  assert.ok(!existsSync(join(folder, 'node_modules/@duckdb/node-api')), 'the optional peer came unasked');
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  run(folder, 'npm', ...INSTALL, `@duckdb/node-api@${packages['node_modules/@duckdb/node-api'].version}`);
  assert.equal(runProgram(folder, DUCKDB_CONSUMER), '100001\n');
}

function checkGlobal(folder, source) {
  run(folder, 'npm', ...INSTALL, '--global', '--prefix', join(folder, 'prefix'), source);
  checkCommand(folder, join(folder, 'prefix/bin/frc'));
}

await withTemporaryFolder(async (scratch) => {
  const tarball = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1);
  const commit = run(ROOT, 'git', 'rev-parse', 'HEAD').trim();
  const sources = { tarball: join(scratch, tarball), git: `git+${pathToFileURL(ROOT)}#${commit}` };
  for (const [origin, source] of Object.entries(sources)) {
    for (const [scope, check] of Object.entries({ local: checkLocal, global: checkGlobal })) {
      const folder = join(scratch, `${origin}-${scope}`);
      mkdirSync(folder);
      check(folder, source);
      console.log(`ok: ${scope} install from ${origin}`);
    }
  }
});
