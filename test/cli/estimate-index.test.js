import { expect, test } from 'vitest';
import { packedWorkspace, SMALL, workspace } from './workspace.js';

test('typed bare, it lists every column of the sample, and says so', () => {
  const { status, out, err } = workspace().frc('estimate --index');
  expect({ status, err }).toEqual({ status: 0, err: expect.stringContaining('bundled sample') });
  expect(out).toMatch(/25,000 rows.*cluster ratio.*\norder_id +25,000 .* 100% .*\nnote /s);
});

test('text, Arrow, Parquet and .frpage files give the same sizes, and nothing is left behind', () => {
  const { ok, list } = packedWorkspace();
  for (const name of ['t.arrow', 't.parquet']) ok(`extract t.frpage -o ${name}`);
  const files = list();
  const [first, ...others] = files.map((name) => JSON.parse(ok(`estimate --index ${name} --key name,id --json`)));
  expect(first.indexes).toMatchObject([{ key: ['name', 'id'], rows: 3, distinct: 3 }]);
  expect(others).toEqual([first, first, first]);
  expect(list()).toEqual(files);
});

test('figures take the place of a file', () => {
  const { frc } = workspace();
  const { out, err } = frc('estimate --rows 1000000 --distinct 500 --key-bytes 8 --cluster-ratio 38% --json');
  expect(err).toBe('');
  expect(JSON.parse(out).indexes).toMatchObject([{ rows: 1e6, distinct: 500, keyBytes: 8, clusterRatio: 0.38 }]);
});

test.each([
  [2, '--index --distinct 5', 'give --rows too'],
  [2, '--index t.csv --rows 5', 'take the place of a file'],
  [2, '--index --rows 5 --cluster-ratio 38', 'from 0 to 1'],
  [1, '--index t.csv --key nme', 'did you mean "name"'],
  [1, '--index missing.csv', 'missing.csv'],
])('exits with %i for %s', (code, words, message) => {
  expect(workspace({ 't.csv': SMALL }).fails(code, `estimate ${words}`)).toContain(message);
});
