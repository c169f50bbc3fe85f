import { chmodSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { csvOf } from '../support/files.js';
import { workspace } from './workspace.js';

const ids = Array.from({ length: 1000 }, (_, row) => row);
const TEXT = csvOf({ id: ids, square: ids.map((row) => row * row) });

test('--part-size writes a folder that the reading commands take as one table', () => {
  const space = workspace({ 't.csv': TEXT });
  chmodSync(space.path('t.csv'), 0o440);
  expect(JSON.parse(space.ok('compress t.csv --part-size 4K --rm --json'))).toMatchObject({ parts: 3, rows: 1000 });
  const parts = readdirSync(space.path('t.frpage')).map((name) => `t.frpage/${name}`);
  expect([space.list(), parts[2]]).toEqual([['t.frpage'], 't.frpage/part-00002-of-00003.frpage']);
  expect(space.ok('get t.frpage --row 999')).toBe('999,998001\n');
  expect(space.ok(['extract', ...parts, '--where', 'id in (1, 900)'])).toBe('id,square\n1,1\n900,810000\n');
  expect(space.ok('info t.frpage/*.frpage --pages')).toMatch(/1,000 rows, 2 columns, in 3 parts.*page +part +segment/s);
  expect(space.ok('verify t.frpage')).toContain('ok, 1,000 rows');
  space.ok('decompress t.frpage/');
  expect(space.read('t.csv')).toBe(TEXT);
  expect([parts[0], 't.csv'].map((name) => statSync(space.path(name)).mode & 0o777)).toEqual([0o440, 0o440]);
  expect(space.fails(2, 'decompress t.frpage/*')).toContain('name the output');
  expect(space.fails(1, 'index create t.frpage --key id')).toContain('a dataset cannot be changed as a whole');
});

test('no output replaces a part of its input', () => {
  const space = workspace({ 't.csv': TEXT });
  space.ok('compress t.csv --part-size 4K');
  for (const command of ['decompress t.frpage', 'extract t.frpage/*', 'query select/**/1 t.frpage'])
    expect(space.fails(2, `${command} -f -o t.frpage/part-00001-of-00003.frpage`)).toContain('both an input and');
});

test('a private folder stays private, and the current folder is not replaced', () => {
  const space = workspace({ 't.csv': TEXT });
  mkdirSync(space.path('own'), { mode: 0o700 });
  space.ok('compress t.csv --part-size 4K -o own/');
  expect(statSync(space.path('own')).mode & 0o777).toBe(0o700);
  expect(space.fails(1, 'compress t.csv --part-size 4K -f -o .')).toContain('is the current folder');
});

test('a part size needs a folder to write, and 1K or more', () => {
  const space = workspace({ 't.csv': TEXT });
  expect(space.fails(2, 'compress t.csv --part-size 1M -c')).toContain('writes a folder');
  expect(space.fails(2, 'compress t.csv --part-size 10')).toContain('1K or more');
  expect(space.fails(1, 'info .')).toContain('is a folder with no .frpage file');
});
