import { expect, test } from 'vitest';
import { packedWorkspace, SMALL } from './workspace.js';

test('each column is shown with its type, cost and encoding, as in the JSON', () => {
  const { ok } = packedWorkspace();
  const info = JSON.parse(ok('info t.frpage --json'));
  expect(info).toMatchObject({ rows: 3, pages: 1, originalBytes: SMALL.length, order: 'input', indexes: [] });
  const report = ok('info t.frpage --pages');
  for (const { name, type, bytes, encoding } of info.columns) {
    expect(report.match(new RegExp(`^${name} +${type} +${bytes} +[\\d.]+% .*`, 'm'))[0]).toContain(encoding);
  }
  expect(report).toMatch(/first row.*\n +0 +0 +0 +3 /);
});

test('an empty file has a report too', () => {
  expect(packedWorkspace('').ok('info t.frpage')).toContain('0 rows');
});
