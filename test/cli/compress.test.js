import { spawnSync } from 'node:child_process';
import { chmodSync, linkSync, statSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { removeInput } from '../../dist/cli/remove-input.js';
import { FRC, packedWorkspace, SAMPLE, SMALL, workspace } from './workspace.js';

test('each input gets its own output, with its permissions, and is kept', () => {
  const { ok, list, path } = workspace({ 'a.csv': SMALL, 'b.tsv.gz': gzipSync(SMALL), c: SMALL });
  chmodSync(path('a.csv'), 0o640);
  expect(ok('compress a.csv b.tsv.gz c')).toBe('');
  expect(list()).toEqual(['a.csv', 'a.frpage', 'b.frpage', 'b.tsv.gz', 'c', 'c.frpage']);
  expect(statSync(path('a.frpage')).mode & 0o777).toBe(0o640);
});

test('the level and page size reach the file, and --json reports it', () => {
  const { ok } = workspace({ 't.csv': SMALL });
  const report = JSON.parse(ok('compress t.csv --fast --page-size 2K -T 1 --json'));
  expect(report).toMatchObject({ input: 't.csv', output: 't.frpage', rows: 3, originalBytes: SMALL.length });
  expect(JSON.parse(ok('info t.frpage --json'))).toMatchObject({ level: 'fast', pageSize: 2048, bytes: report.bytes });
});

test('a table goes through pipes and back, leaving nothing behind', () => {
  const { frc, ok, list } = workspace();
  const { bytes } = frc('compress -', { input: gzipSync(SMALL) });
  expect(ok('decompress -', { input: bytes })).toBe(SMALL);
  expect(ok('decompress /dev/stdin', { input: bytes })).toBe(SMALL);
  expect(list()).toEqual([]);
});

test('an existing output needs -f', () => {
  const { ok, fails } = packedWorkspace();
  expect(fails(1, 'compress t.csv')).toMatch(/t\.frpage: already exists; use -f/);
  ok('compress -f t.csv');
});

test('one bad input does not stop the others', () => {
  const { fails, list } = workspace({ 'book.xlsx': 'PK\x03\x04\x14\0xl/workbook.xml', 't.csv': SMALL });
  expect(fails(1, 'compress -q none.csv t.csv')).toContain('none.csv: no such file');
  expect(fails(1, 'compress book.xlsx')).toContain('save the sheet as CSV');
  expect(fails(1, 'compress t.frpage')).toContain('a .frpage file already');
  expect(list()).toEqual(['book.xlsx', 't.csv', 't.frpage']);
});

test('outputs that would collide, or cover an input, are refused before any work', () => {
  const { fails, list, path } = workspace({ 't.csv': SMALL, 't.tsv': SMALL });
  linkSync(path('t.csv'), path('twin'));
  expect(fails(2, 'compress -f t.csv ./t.tsv')).toContain('would both be written');
  expect(fails(2, 'compress -f t.csv t.tsv -o x')).toContain('would both be written');
  expect(fails(2, 'compress -f t.csv -o twin')).toContain('both an input and an output');
  expect(fails(2, 'compress -c t.csv t.tsv')).toContain('only one');
  expect(fails(2, 'compress -c t.csv', { terminal: true, env: { NO_COLOR: '1' } })).toContain('terminal');
  expect(list()).toEqual(['t.csv', 't.tsv', 'twin']);
});

test.each(['t.csv', '-c t.csv >&3'])('a write that fails is reported: compress %s', (words) => {
  const { path, list } = workspace({ 't.csv': SAMPLE });
  const script = `ulimit -f 16; "$0" "$1" compress 3>redirected ${words}`;
  const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, FRC], { cwd: path(), encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^frc: .*larger than.*\n$/) });
  expect(list()).toEqual(['redirected', 't.csv']);
});

describe('--rm', () => {
  test('removes an input that the output restores', () => {
    const { ok, list } = workspace({ 't.csv': SMALL });
    ok('compress --rm t.csv');
    expect(list()).toEqual(['t.frpage']);
  });

  test('needs -f for a gzip file or a link, which would not come back as they are', () => {
    const { ok, fails, list, path } = workspace({ 'a.csv.gz': gzipSync(SMALL), 't.csv': SMALL });
    symlinkSync('t.csv', path('b.csv'));
    for (const name of ['a.csv.gz', 'b.csv']) expect(fails(1, `compress --rm ${name}`)).toContain('add -f');
    expect(list()).toEqual(['a.csv.gz', 'b.csv', 't.csv']);
    ok('compress --rm -f a.csv.gz b.csv');
    expect(list()).toEqual(['a.frpage', 'b.frpage', 't.csv']);
  });

  test('is refused when the output cannot be read back', () => {
    const { fails, list } = workspace({ 't.csv': SMALL });
    fails(2, 'compress --rm -c t.csv');
    fails(1, 'compress --rm t.csv -o /dev/null');
    expect(list()).toEqual(['t.csv']);
  });

  test.each([`${SMALL}4,Di,1\n`, SMALL.slice(0, -1), SMALL.replace('Bob', 'Rob')])(
    'keeps an input that has changed to %j',
    async (changed) => {
      const { ok, path, read } = workspace({ 't.csv': SMALL, 'changed.csv': changed });
      ok('compress t.csv');
      await expect(removeInput({ input: path('changed.csv'), output: path('t.frpage') })).rejects.toThrow(/kept/);
      expect(read('changed.csv')).toBe(changed);
    },
  );
});
