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

const BODY = times(20, (row) => `${row + 7},n${row},${row}.5\n`).join('');

test.each(['Report for Oslo, Norway\n\n', 'Account,12345\nPeriod,Jan\n\n', 'Sales report,,\nRegion:,North,\n,,\n'])(
  '%j is a title',
  async (title) => {
    const table = await open((await pack(`${title}id,name,amt\n${BODY}`)).file);
    expect([table.rowCount, table.rowSync(0)]).toEqual([20, { id: 7, name: 'n0', amt: 0.5 }]);
  },
);

test('wavelengths over readings are names', async () => {
  const table = await open(
    (await pack(`sample,400,410,420\n${times(9, (row) => `s${row},0.${row}1,0.15,0.7\n`).join('')}`)).file,
  );
  expect(table.columns.map(({ name }) => name)).toEqual(['sample', '400', '410', '420']);
});

test.each([
  [',0', (row) => `${row},${row * 3}`],
  ['country,2019,2020', (row) => `c${row},${2000 + row},${2003 - row}`],
  ['name,25%,50%', (row) => `n${row},0.${row}1,1.5`],
])('%j is a row, with a notice that names --header', async (first, line) => {
  const { notices } = await pack(`${first}\n${times(9, line).join('\n')}\n`);
  expect(notices).toContainEqual(expect.stringContaining('--header or --no-header'));
});

test.each(['/', '.', '-'])(
  'dates such as 24%s01 get a notice, and can be declared to start with the year',
  async (mark) => {
    const text = 'd,n\n24/01/15,1\n24/02/16,2\n99/12/31,3\n'.replaceAll('/', mark);
    expect((await pack(text.replace(/99.*\n/, ''))).notices).toEqual([expect.stringContaining(':ymd')]);
    const { file, notices } = await pack(text, {
      types: { d: 'date:ymd' },
      key: ['d'],
      order: 'btree',
      discardOrder: true,
    });
    const table = await open(file);
    expect([notices, times(3, (row) => table.fieldSync(row, 'd'))]).toEqual([
      [],
      ['1999-12-31', '2024-01-15', '2024-02-16'],
    ]);
  },
);

test('a delimiter after a backslash gets a notice where it makes a row too long, and other backslashes escape nothing', async () => {
  const noticesOf = async (line) => (await pack(`id,name,amt\n${line}\n${BODY}`)).notices;
  expect(await noticesOf('1,Lee\\, Ann\\Jo,2.5')).toContainEqual(expect.stringContaining('backslash'));
  expect(await noticesOf('1,C:\\,2.5')).toEqual([]);
});
