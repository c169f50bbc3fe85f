import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { SAMPLE, SMALL, workspace } from './workspace.js';

test('with no file, the sample is measured and named, and nothing is left behind', () => {
  const { frc, list } = workspace();
  const { status, out, err } = frc('bench --json');
  expect({ status, err }).toEqual({ status: 0, err: expect.stringContaining('bundled sample') });
  const { sizes, reads } = JSON.parse(out).vsGzip;
  expect(sizes.gzip / gzipSync(SAMPLE).length).toBeCloseTo(1, 2);
  expect(sizes.frc).toBeLessThan(sizes.gzip);
  expect(sizes.gzip).toBeLessThan(sizes.gzipBlocks);
  expect(Object.keys(reads)).toEqual(['page', 'column', 'row', 'field']);
  expect(list()).toEqual([]);
});

test('tiny and empty tables are measured too', () => {
  const report = workspace({ 't.csv': SMALL, 'empty.csv': '' }).ok('bench --vs-gzip t.csv empty.csv');
  expect(report).toMatch(/t\.csv.*64 KB blocks.*one field.*empty\.csv.*no rows/s);
  expect(report).not.toMatch(/NaN|Infinity/);
});
