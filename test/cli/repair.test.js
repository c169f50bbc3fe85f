import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packedWorkspace, SAMPLE } from './workspace.js';

test('a repair saves the intact pages, lists the others, and leaves its input alone', () => {
  const { ok, frc, fails, path, list } = packedWorkspace(SAMPLE);
  const packed = readFileSync(path('t.frpage'));
  const pages = JSON.parse(ok('info t.frpage --pages --json')).pageList;
  const [hit, cut] = [pages[2], pages[5]];
  const damaged = packed.with(hit.offset + 20, ~packed[hit.offset + 20]).subarray(0, cut.offset + 9);
  writeFileSync(path('t.frpage'), damaged);
  const lost = [
    `page 2 (rows ${hit.firstRow} to ${hit.firstRow + hit.rows - 1})`,
    `pages from 5 (rows from ${cut.firstRow})`,
  ];

  for (const words of lost) expect(fails(1, 'verify t.frpage')).toContain(words);
  const { status, out, err } = frc('repair t.frpage -o saved.frpage');
  expect({ status, out }).toEqual({ status: 0, out: '' });
  for (const words of lost) expect(err).toContain(`lost: ${words}`);
  const lines = String(SAMPLE)
    .split(/(?<=\n)/)
    .slice(0, 1 + cut.firstRow);
  expect(ok('extract saved.frpage')).toBe(lines.toSpliced(1 + hit.firstRow, hit.rows).join(''));

  expect(JSON.parse(ok('repair - -o saved.frpage -f --json', { input: damaged }))).toMatchObject({
    rows: cut.firstRow - hit.rows,
    complete: false,
    lost: {
      rows: [
        { start: hit.firstRow, end: hit.firstRow + hit.rows },
        { start: cut.firstRow, end: null },
      ],
    },
  });
  expect(fails(1, 'repair t.frpage -o saved.frpage')).toContain('saved.frpage');
  expect(fails(2, 'repair t.frpage -f -o t.frpage')).toContain('both an input and an output');
  expect(fails(1, 'repair t.csv -o other.frpage')).toContain('t.csv: it is not a .frpage file');
  expect([list(), readFileSync(path('t.frpage')).equals(damaged)]).toEqual([
    ['saved.frpage', 't.csv', 't.frpage'],
    true,
  ]);
});
