import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import * as arrow from 'apache-arrow';
import { expect, test } from 'vitest';
import { contentsOf, ipcOf } from '../arrow/tables.js';
import { packedWorkspace, workspace } from './workspace.js';

const TABLE = new arrow.Table({
  id: arrow.makeVector(Int16Array.of(1, 2)),
  name: arrow.vectorFromArray(['Lee, Ann', null], new arrow.Utf8()),
});

test('Arrow from a pipe restores as Arrow, and reads as text', () => {
  const { ok, path, fails } = workspace();
  ok('compress - -o t.frpage', { input: gzipSync(ipcOf(TABLE)) });
  ok('decompress t.frpage');
  expect(contentsOf(arrow.tableFromIPC(readFileSync(path('t.arrow'))))).toEqual(contentsOf(TABLE));
  expect(ok('get t.frpage --row 0')).toBe('1,"Lee, Ann"\n');
  expect(ok('extract t.frpage --format csv')).toBe('id,name\n1,"Lee, Ann"\n2,\n');
  expect(fails(2, 'extract t.frpage', { terminal: true, env: { NO_COLOR: '1' } })).toMatch(
    /arrow is not written to a terminal/,
  );
});

test("the output's extension picks Arrow or Parquet", () => {
  const { ok, read } = packedWorkspace();
  for (const [name, start] of [
    ['t.feather', 'ARROW1'],
    ['t.arrows', '\ufffd'],
    ['t.parquet', 'PAR1'],
  ]) {
    ok(`extract t.frpage -o ${name}`);
    expect(read(name).startsWith(start)).toBe(true);
  }
  ok('compress t.parquet -f');
  expect(ok('extract t.frpage --format csv')).toBe(read('t.csv'));
});

test('a cut file leaves no output', () => {
  const { fails, list } = workspace({ 't.arrows': ipcOf(TABLE, 'stream').subarray(0, -12) });
  expect(fails(1, 'compress t.arrows')).toMatch(/^frc: t.arrows: the Arrow stream is cut short/);
  expect(list()).toEqual(['t.arrows']);
});

test('--rm needs -f, since the bytes do not come back', () => {
  const { ok, fails, list } = workspace({ 't.arrow': ipcOf(TABLE) });
  expect(fails(1, 'compress t.arrow --rm')).toMatch(/not these bytes; add -f/);
  ok('compress t.arrow --rm -f');
  expect(list()).toEqual(['t.frpage']);
});
