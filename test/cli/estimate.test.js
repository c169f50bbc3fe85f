import { expect, test } from 'vitest';
import { SAMPLE, SMALL, workspace } from './workspace.js';

test('with no file, the sample is estimated and named', () => {
  const { status, out, err } = workspace().frc('estimate --json');
  expect({ status, err }).toEqual({ status: 0, err: expect.stringContaining('bundled sample') });
  const { bytes, levels, originalBytes, columns } = JSON.parse(out);
  expect([bytes, originalBytes, columns[0].name]).toEqual([levels.default, SAMPLE.length, 'order_id']);
});

test('each column is shown at each level, and nothing is written', () => {
  const { ok, list } = workspace({ 't.csv': SMALL });
  expect(ok('estimate t.csv')).toMatch(/fast +default +best.*\nprice +decimal.*\nwhole file/s);
  expect(list()).toEqual(['t.csv']);
});
