import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { expect, test } from 'vitest';
import { packedWorkspace } from './workspace.js';

const SUM = 'select count(*) as n, sum(price) as total from t';

test('the result is CSV in a pipe, a table on a terminal, and else what the output is named', () => {
  const { ok, read } = packedWorkspace();
  expect(ok(['query', SUM, 't.frpage'])).toBe('n,total\n3,21.50\n');
  expect(ok(['query', SUM, 't.frpage'], { terminal: true })).toBe('n  total\n─  ─────\n3  21.50\n');
  ok(['query', SUM, 't.frpage', '-o', 'out.jsonl']);
  expect(read('out.jsonl')).toBe('{"n":3,"total":21.50}\n');
});

test('a table can be named, and can come through a pipe', () => {
  const { ok, path } = packedWorkspace();
  const sql = 'select u.name from t join u on t.id + 1 = u.id order by 1';
  expect(ok(['query', sql, 't.frpage', 'u=-', '--no-header'], { input: readFileSync(path('t.frpage')) })).toBe(
    'Bob\nCy\n',
  );
});

test('a query may start with a comment, and a pattern in this folder is named after the folder', () => {
  const { ok, frc, path } = packedWorkspace();
  expect(ok(['query', '--no-header', `-- the total\n${SUM}`, 't.frpage'])).toBe('3,21.50\n');
  expect(frc(['query', '--x\nselect y']).err).toContain('at character 12 (y)');
  expect(ok(['query', `select count(*) as n from "${basename(dirname(path('t.frpage')))}"`, '*.frpage'])).toBe(
    'n\n3\n',
  );
});

test('--explain draws the plan, and --stats adds what was measured', () => {
  const { ok, frc } = packedWorkspace();
  expect(ok(['query', SUM, 't.frpage', '--explain'])).toMatch(
    /^group: .*\n.*rows: about 1\n└─ scan t\n.*rows: about 3\n\noptimizer min-2/,
  );
  const { out, err } = frc([
    'query',
    SUM,
    't.frpage',
    '--explain',
    '--stats',
    '--optimizer',
    'eager',
    '--memory',
    '1M',
    '-T',
    '1',
  ]);
  expect(out).toMatch(/rows: about 3, actual 3, [\d.]+ ms\n\noptimizer eager/);
  expect(JSON.parse(err)).toMatchObject({ pagesRead: 1, pagesTotal: 1, rows: 1, bytesSpilled: 0 });
});

test('a failure is one line, and writes nothing', () => {
  const { fails, list } = packedWorkspace();
  expect(fails(2, ['query', 'select 1 / (id - 2) from t', 't.frpage', '-o', 'out.csv'])).toContain('division by zero');
  expect(fails(1, ['query', 'select nam from t', 't.frpage'])).toContain('did you mean "name"');
  expect(fails(1, ['query', SUM, 't.csv'])).toContain('t.csv');
  expect(fails(2, ['query', SUM, 't.frpage', '--optimizer', 'best'])).toContain('two-step');
  expect(fails(2, ['query', SUM, 't.frpage', 't.frpage'])).toContain('two tables');
  expect(fails(2, ['query', SUM, 't.frpage', '-f', '-o', 't.frpage', '--format', 'csv'])).toContain('t.frpage');
  expect(list()).toEqual(['t.csv', 't.frpage']);
});
