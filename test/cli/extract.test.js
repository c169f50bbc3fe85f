import { expect, test } from 'vitest';
import { packedWorkspace, SMALL } from './workspace.js';

test('rows, pages and columns are selected', () => {
  const { ok } = packedWorkspace();
  expect(ok('extract t.frpage')).toBe(SMALL);
  expect(ok('extract t.frpage --rows 1: --columns price,id')).toBe('price,id\n,2\n12.00,3\n');
  expect(ok('extract t.frpage --pages 0:1 --columns id --no-header')).toBe('1\n2\n3\n');
});

test('a column whose name holds a comma is selectable', () => {
  const { ok } = packedWorkspace('"City, State",City,n\nx,y,1\n');
  expect(ok(['extract', 't.frpage', '--no-header', '--columns', 'n,City, State,City'])).toBe('1,x,y\n');
});

test("the format comes from the output's extension, unless that is the original's", () => {
  const { ok, read, fails } = packedWorkspace('a;b\n1;x\n');
  for (const name of ['o.jsonl', 'o.tsv', 'o.csv']) ok(`extract t.frpage -o ${name}`);
  expect(['o.jsonl', 'o.tsv', 'o.csv'].map(read)).toEqual(['{"a":1,"b":"x"}\n', 'a\tb\n1\tx\n', 'a;b\n1;x\n']);
  expect(ok('extract t.frpage --format csv')).toBe('a,b\n1,x\n');
  expect(fails(2, 'extract t.frpage -o o.xlsx')).toContain('the formats are');
});

test('--stats ends standard error with one line of JSON', () => {
  const { err } = packedWorkspace().frc('extract t.frpage --rows :1 --stats');
  expect(JSON.parse(err)).toEqual({ pagesRead: 1, pagesTotal: 1, bytesRead: expect.any(Number) });
});

test('a bad selection is explained', () => {
  const { fails } = packedWorkspace();
  expect(fails(1, 'extract t.frpage --columns prise')).toMatch(/^frc: t\.frpage: .*did you mean "price"/);
  expect(fails(1, 'extract t.frpage --columns prise --format table')).toContain('did you mean');
  expect(fails(2, 'extract t.frpage --rows 5')).toContain('such as 100:200');
  expect(fails(2, 'extract t.frpage --rows 2:1')).toContain('ends before it starts');
});
