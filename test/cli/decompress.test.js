import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { packedWorkspace, SMALL, workspace } from './workspace.js';

test('each file comes back beside its .frpage, with its own extension', () => {
  const { ok, read } = workspace({ 'a.tsv': 'x\ty\r\n1\t2', 'b.csv.gz': gzipSync(SMALL), c: '' });
  ok('compress --rm -f a.tsv b.csv.gz c');
  ok('decompress a.frpage b.frpage c.frpage');
  expect(['a.tsv', 'b.csv', 'c'].map(read)).toEqual(['x\ty\r\n1\t2', SMALL, '']);
});

test('an extension is not doubled, and two files may not share an output', () => {
  const { ok, fails } = packedWorkspace();
  ok('compress t.csv -o t.csv.frpage');
  expect(fails(1, 'decompress t.csv.frpage')).toContain('t.csv: already exists');
  expect(fails(2, 'decompress -f t.csv.frpage t.frpage')).toContain('would both be written to t.csv');
});

test('-c joins the files, and --json reports the output', () => {
  const { ok } = packedWorkspace();
  expect(ok('decompress -c t.frpage t.frpage')).toBe(SMALL + SMALL);
  expect(JSON.parse(ok('decompress t.frpage -o u --json'))).toEqual({
    input: 't.frpage',
    output: 'u',
    bytes: SMALL.length,
  });
});

test('input that is no .frpage is named, and nothing is written', () => {
  const { fails, list } = workspace({ 't.csv': SMALL });
  expect(fails(1, 'decompress t.csv')).toMatch(/^frc: t\.csv: .*frpage/);
  expect(fails(1, 'decompress - -o u', { input: SMALL })).toMatch(/^frc: standard input: /);
  expect(list()).toEqual(['t.csv']);
});
