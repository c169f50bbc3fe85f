import { expect, test } from 'vitest';
import { packedWorkspace, SAMPLE, workspace } from './workspace.js';

test('page 12, slot 3 of the sample is the line that the page list says', () => {
  const { ok } = packedWorkspace(SAMPLE);
  const { pageList } = JSON.parse(ok('info t.frpage --pages --json'));
  const line = SAMPLE.toString().split('\n')[1 + pageList[12].firstRow + 3];
  expect(ok('get t.frpage --page 12 --slot 3')).toBe(`${line}\n`);
});

test('a row is printed as written or as JSON, whole or one field', () => {
  const { ok } = packedWorkspace();
  expect(ok('get t.frpage --row 0')).toBe('1,"Lee, Ann",9.50\n');
  expect(ok('get t.frpage --row 2 --column price')).toBe('12.00\n');
  expect(JSON.parse(ok('get t.frpage --row 1 --json'))).toEqual({ id: 2, name: 'Bob', price: null });
});

test('a place that does not exist gives the valid range', () => {
  const { fails } = packedWorkspace();
  expect(fails(1, 'get t.frpage --row 3')).toMatch(/row 3.*0.*2/);
  expect(fails(1, 'get t.frpage --page 0 --slot 3')).toMatch(/slot 3.*0.*2/);
  expect(fails(1, 'get t.frpage --page 1 --slot 0')).toMatch(/page 1.*0/);
});

test.each(['', ' --page 0', ' --row 1 --slot 0', ' --row -1', ' --row 1.5'])('get t.frpage%s is wrong', (flags) => {
  expect(workspace().fails(2, `get t.frpage${flags}`)).toContain('--row');
});
