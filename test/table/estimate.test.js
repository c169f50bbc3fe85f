import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { estimate } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { LEVELS, pack } from '../support/files.js';
import { LETTERS, seeded, times } from '../support/random.js';

/** A wide table, so that few bytes make several segments. */
function survey(rows, words) {
  const random = seeded(41);
  const answers = times(words, () => random.string(LETTERS, 20));
  const lines = times(rows, (row) => `${random.pick(answers)},${row}${','.repeat(98)}${random.below(5)}\n`);
  return `${times(100, (column) => `c${column}`)}\n${lines.join('')}`;
}

function estimateOf(text) {
  const path = scratchFolder()('t.csv');
  writeFileSync(path, text);
  return estimate(path);
}

test('a table of one segment is its own sample', async () => {
  const text = survey(300, 50);
  const { levels } = await estimateOf(text);
  for (const level of LEVELS) expect(levels[level] / (await pack(text, { level })).bytes).toBeCloseTo(1, 2);
});

test('strings that segments share are counted once', async () => {
  const text = survey(24_000, 3000);
  const { bytes, sampledBytes } = await estimateOf(text);
  expect(sampledBytes).toBeLessThan(text.length / 2);
  expect(Math.abs(bytes / (await pack(text)).bytes - 1)).toBeLessThan(0.1);
});
