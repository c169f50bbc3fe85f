// Memory must not grow with the length of a table.
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Heap } from '../../dist/kernels/heap.js';
import { LEVELS, pack } from '../support/files.js';
import { LETTERS, seeded, times } from '../support/random.js';

const random = seeded(1);
const words = times(40, () => random.string(LETTERS, 6));
const [header, ...lines] = readFileSync(new URL('../../fixtures/sales.csv', import.meta.url), 'utf8').split('\n', 3001);
const extra = () => `${times(5, () => random.pick(words)).join(' ')},${random.bytes(16).toString('hex')}`;
const TEXT = `words,digest,${header}\n${lines.map((line) => `${extra()},${line}\n`).join('')}`;

test.each(LEVELS)('a segment leaves nothing behind in the heap, at the %s level', async (level) => {
  const [allocate, release] = ['allocate', 'release'].map((method) => vi.spyOn(Heap.prototype, method));
  onTestFinished(() => vi.restoreAllMocks());
  const held = [];
  const onProgress = () => held.push(allocate.mock.calls.length - release.mock.calls.length);
  await pack(TEXT, { level, segmentBytes: TEXT.length >> 2, onProgress });
  expect(held.length).toBeGreaterThan(3);
  expect(held).toEqual(held.map(() => held[0]));
});
