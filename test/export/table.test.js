import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { displayWidth } from '../../dist/export/display-width.js';
import { textTable } from '../../dist/export/table.js';
import { compress, open } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';

async function tableLines(csv, options) {
  const path = scratchFolder()('t.frpage');
  await compress(Buffer.from(csv), path);
  const table = await open(path);
  return (await text(textTable(table, options)).finally(() => table.close())).split('\n').slice(0, -1);
}

test('numbers align right with every digit, and text aligns left by its width on screen', async () => {
  expect(await tableLines('city,n\n東京,9007199254740993\n"a\nb",\n"x"",:}",7\n')).toEqual([
    'city                  n',
    '─────  ────────────────',
    '東京   9007199254740993',
    'a\\nb',
    'x",:}                 7',
  ]);
});

test.each([10, 40, 80])('no line is wider than a terminal of %i', async (width) => {
  const names = Array.from({ length: 12 }, (_, at) => `name${at}`);
  const lines = await tableLines(`${names}\n${names.map(() => '語'.repeat(30))}\n`, { width });
  expect(Math.max(...lines.map(displayWidth))).toBeLessThanOrEqual(width);
  expect(lines.at(-1)).toMatch(/^\(\d of 12/);
});

test('a late wide number widens its column instead of being cut', async () => {
  const lines = await tableLines(`n\n${'1\n'.repeat(1500)}123456\n`, { width: 80 });
  expect(lines.at(-1)).toBe('123456');
  expect(lines.filter((line) => line.endsWith('n'))).toEqual(['n', '     n']);
});

test('a table with no rows shows its names', async () => {
  expect(await tableLines('a,b\n')).toEqual(['a  b', '─  ─']);
});
