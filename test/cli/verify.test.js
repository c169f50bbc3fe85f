import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packedWorkspace, SAMPLE } from './workspace.js';

test('whole, damaged and cut files are told apart', () => {
  const { ok, frc, fails, path, list } = packedWorkspace(SAMPLE);
  const packed = readFileSync(path('t.frpage'));
  const { offset } = JSON.parse(ok('info t.frpage --pages --json')).pageList[5];
  writeFileSync(path('flipped.frpage'), packed.with(offset + 20, ~packed[offset + 20]));
  writeFileSync(path('cut.frpage'), packed.subarray(0, -1));

  expect(ok('verify t.frpage')).toMatch(/^t\.frpage: ok, 25,000 rows/);
  expect(ok('verify -q t.frpage')).toBe('');
  expect(fails(1, 'verify flipped.frpage')).toMatch(/flipped\.frpage: .*page 5/);
  const { status, out } = frc('verify --json flipped.frpage cut.frpage t.frpage');
  const verdicts = out
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).ok);
  expect({ status, verdicts }).toEqual({ status: 1, verdicts: [false, false, true] });

  fails(1, 'decompress flipped.frpage');
  expect(list()).toEqual(['cut.frpage', 'flipped.frpage', 't.csv', 't.frpage']);
});
