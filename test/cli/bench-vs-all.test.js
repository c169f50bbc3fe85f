import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { SMALL, workspace } from './workspace.js';

const ODD_NAME = `it's "$(odd)";*.csv`;
const hasGzip = spawnSync('gzip', ['--version']).status === 0;

test('every installed tool is measured, whatever the name of the file', () => {
  const { ok, list, path } = workspace({ [ODD_NAME]: SMALL });
  const report = JSON.parse(ok(['bench', '--vs-all', '--runs', '2', '--json', ODD_NAME])).vsAll;
  const tools = Object.fromEntries(report.tools.map((tool) => [tool.name, tool]));
  expect(list()).toEqual([ODD_NAME]);
  expect(report).toMatchObject({ rows: 3, originalBytes: SMALL.length, get: { frc: { runs: 6 }, node: { runs: 6 } } });
  expect(report.leftOut.filter(({ reason }) => !reason.startsWith('not installed'))).toEqual([]);

  ok(['compress', ODD_NAME, '-o', 't.frpage']);
  expect(tools.frc).toMatchObject({
    bytes: JSON.parse(ok(['info', path('t.frpage'), '--json'])).bytes,
    sameBytes: true,
  });
  // DuckDB writes 9.50 as 9.5.
  expect(tools.Parquet.sameBytes).toBe(false);
  expect(tools['Parquet, small groups'].readers.map(({ name }) => name.split(' ').at(-1))).toEqual([
    'DuckDB',
    'hyparquet',
  ]);
  if (hasGzip) expect(tools['gzip -6'].sameBytes).toBe(true);
  const { compress, restore, readers } = tools['frc --best'];
  for (const { min, median, max } of [compress, restore, readers[0].scan, readers[0].row, report.field.gzip]) {
    expect(0 < min && min <= median && median <= max).toBe(true);
  }
});

test.skipIf(process.platform === 'win32')('peers that are missing or wrong are named, and get no figures', () => {
  const { ok, path } = workspace({ 't.csv.gz': gzipSync(SMALL) });
  mkdirSync(path('bin'));
  const fakes = { gzip: 'echo 1.0', xz: '[ "$1" = --version ] || { printf "no \\033room\\n" >&2; exit 1; }' };
  for (const [name, script] of Object.entries(fakes)) {
    writeFileSync(path(`bin/${name}`), `#!/bin/sh\n${script}\n`);
    chmodSync(path(`bin/${name}`), 0o755);
  }
  const report = ok('bench --vs-all --runs 1 t.csv.gz', { env: { PATH: path('bin') } });
  expect(report).toMatch(/^Left out: zstd -3, not installed.*apt install zstd/m);
  expect(report).toMatch(/^Left out: gzip -6, .*restored other bytes/m);
  expect(report).toMatch(/^Left out: xz -6, .*no \\x1broom$/m);
  expect(report).toMatch(/^frc --best .* yes$/m);
  expect(report).not.toMatch(/^(gzip|zstd|xz) -|NaN|Infinity|undefined|MiB/m);
});

test('a table with no rows has no reads', () => {
  const report = workspace({ 't.csv': 'a,b\n' }).ok('bench --vs-all --runs 1 t.csv', { env: { PATH: '' } });
  expect(report).toContain('no rows');
  expect(report).not.toMatch(/NaN|Infinity/);
});

test('a wrong command line or input is refused', () => {
  const { fails } = workspace({ 't.csv': SMALL });
  expect(fails(2, 'bench --runs 3 t.csv')).toContain('--runs goes with --vs-all');
  expect(fails(2, 'bench --vs-all --runs 0 t.csv')).toContain('from 1');
  expect(fails(1, 'bench --vs-all --json none.csv')).toContain('none.csv: no such file');
});
