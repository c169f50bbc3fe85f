import { expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { extracted, pack } from '../support/files.js';
import { times } from '../support/random.js';

test('stray quotes that swallow rows get a notice, and the flag that it names gives the rows back', async () => {
  const titles = times(300, (row) => ({ 10: '"Heroes', 290: 'single 12"' })[row] ?? `song ${row}`);
  const text = `id\ttitle\tn\n${titles.map((title, row) => `${row}\t${title}\t5\n`).join('')}`;
  expect((await pack(text)).notices).toEqual([expect.stringContaining('--quote none')]);
  const { file, notices } = await pack(text, { quote: 'none' });
  const table = await open(file);
  expect(notices).toEqual([]);
  expect(times(table.rowCount, (row) => table.fieldSync(row, 'title'))).toEqual(titles);
  expect((await extracted(table)).toString()).toBe(text);
  expect((await extracted(table, { format: 'csv', rows: { start: 10, end: 11 } })).toString()).toBe(
    'id,title,n\n10,"""Heroes",5\n',
  );
});

test('a long quoted field of prose gets none', async () => {
  const text = `id,note,n\n${times(50, (row) => `${row},short,1\n`).join('')}50,"${'a line, of prose\nand another\n'.repeat(20)}",2\n`;
  expect((await pack(text)).notices).toEqual([]);
});

test.each([
  ['product,1,2,3\nApple,10.5,20.5,30.5\nPear,1.5,2.25,7\n', 'product', 0],
  [',0,1,2\n0,0.5,0.25,0.1\n1,0.7,0.2,0.3\n', 'column0', 0],
  ['0,1,2\n0.5,0.25,0.1\n0.7,0.2,0.3\n', '0', 0],
  ['store,1,2,3,4,5,6\nOslo,9,4,7,1,8,2\nRome,3,3,8,2,6,1\n', 'store', 0],
  ['1,2,3\n9,4,7\n', 'column0', 1],
  ['1,2,3\n4,5,6\n', 'column0', 0],
])('%j has two rows, and starts with the column %s', async (text, name, notes) => {
  const { file, notices } = await pack(text);
  const table = await open(file);
  expect([table.rowCount, table.columns[0].name, notices.length]).toEqual([2, name, notes]);
});
