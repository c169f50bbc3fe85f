import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from './scratch-folder.js';

test('the script reproduces the bundled sample, which is at most 4 MB', () => {
  const path = scratchFolder()('sales.csv');
  execFileSync(process.execPath, ['scripts/make-sample.js', path]);
  const bundled = readFileSync('fixtures/sales.csv');
  expect(readFileSync(path).equals(bundled)).toBe(true);
  expect(bundled.length).toBeLessThanOrEqual(4_000_000);
});
