import { describe, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { csvOf, extracted, listOf, pack } from '../support/files.js';
import { times } from '../support/random.js';

async function read(text, options) {
  const { file, notices } = await pack(text, options);
  const table = await open(file);
  expect((await extracted(table)).toString()).toBe(text);
  return { table, rows: times(table.rowCount, (row) => table.rowSync(row)), notices };
}

const column = (cells) => csvOf({ id: cells.map((_, row) => row), x: cells });
const notice = (pattern) => [expect.stringMatching(pattern)];

// biome-ignore format: a table
test.each([
  ['a delimiter that frc does not try', 'a:b\n1:2\n', { delimiter: ':' }, [{ a: 1, b: 2 }]],
  ['a tab by name', 'a,b\tc\n1,x\t2\n', { delimiter: 'tab' }, [{ 'a,b': '1,x', c: 2 }]],
  ['no delimiter', 'a,b\nx,1\n', { delimiter: 'none', header: true }, [{ 'a,b': 'x,1' }]],
  ['a header of numbers', '1,2\n3,4\n', { header: true }, [{ 1: 3, 2: 4 }]],
  ['no header', 'a,b\n1,2\n', { header: false }, [{ column0: 'a', column1: 'b' }, { column0: '1', column1: '2' }]],
  ['lines to skip', 'x,y\r\n"open\r\na,b\r\n1,2\r\n', { skip: 2 }, [{ a: 1, b: 2 }]],
  ['more lines to skip than are sampled', `${'some note\n'.repeat(150_000)}a,b\n1,2\n`, { skip: 150_000 }, [{ a: 1, b: 2 }]],
  ['no title', 'Title\n1,2\n', { skip: 0, header: false, delimiter: ',' }, [{ column0: 'Title', column1: null }, { column0: '1', column1: 2 }]],
])('the user can give %s', async (_, text, options, rows) => {
  expect(await read(text, options)).toMatchObject({ rows, notices: [] });
});

describe.each([undefined, 1])('with segments of %s bytes, a declared type', (segmentBytes) => {
  // biome-ignore format: a table
  test.each([
    ['text', ['1', '2.50'], ['1', '2.50']],
    ['integer', ['0042', '12.0', '5 kg', '(7)'], [42, 12, 5, -7]],
    ['bigint', ['1', 'NA'], [1n, null]],
    ['decimal', ['$5', '€6.50'], [5, 6.5]],
    ['decimal:comma', ['"1,234"', '1.000'], [1.234, 1000]],
    ['integer:point', ['"1,234"', '5'], [1234, 5]],
    ['float', ['9007199254740993', '1e+05'], [2 ** 53, 1e5]],
    ['boolean', ['1', '0', 'Y', 'f', 'NO'], [true, false, true, false, false]],
    ['date', ['20240131', '2024-02-01'], ['2024-01-31', '2024-02-01']],
    ['date:dmy', ['01/02/2020', '03-04-21'], ['2020-02-01', '2021-04-03']],
    ['date:mdy', ['01.02.2020', '3/4/21'], ['2020-01-02', '2021-03-04']],
    ['timestamp:dmy', ['01/02/2020 03:04', '01/02/2020'], ['2020-02-01T03:04:00', '2020-02-01T00:00:00']],
    ['time', ['', 'NA'], [null, null]],
  ])('of %s reads %j', async (type, cells, values) => {
    const { table, rows, notices } = await read(column(cells), { types: { x: type }, segmentBytes });
    expect([table.columns[1].type, rows.map(({ x }) => x), notices]).toEqual([type.split(':')[0], values, []]);
  });
});

test('declared types order a key and a filter', async () => {
  const options = { types: { x: 'date:dmy' }, key: ['x'], discardOrder: true };
  const table = await open((await pack(column(['01/03/2020', '02/01/2020', '03/02/2020']), options)).file);
  expect((await extracted(table, { where: "x < '2020-03-01'" })).toString()).toBe('id,x\n1,02/01/2020\n2,03/02/2020\n');
});

// biome-ignore format: a table
test.each([
  [{ types: { x: 'integer' } }, ['1', '2.5'], /"x" cannot be read as integer: it holds "2.5"/],
  [{ types: { x: 'decimal' } }, ['1', 'soon'], /it holds "soon"/],
  [{ types: { x: 'date:mdy' } }, ['01/02/2020', '13/02/2020'], /it holds "13\/02\/2020"/],
  [{ types: { x: 'date' } }, ['01/02/2020'], /--type x=date:dmy or --type x=date:mdy/],
  [{ types: { x: 'decimal:comma' } }, ['1.5'], /decimal mark/],
  [{ types: { y: 'text' } }, ['1'], /no column "y"/],
  [{ types: { x: 'text:dmy' } }, ['1'], /"text:dmy" is not a type/],
  [{ delimiter: '::' }, ['1'], /one ASCII character/],
  [{ encoding: 'ebcdic' }, ['1'], /"ebcdic" is not an encoding/],
  [{ skip: 5 }, ['1'], /fewer than the 5 lines/],
  [{ skip: -1 }, ['1'], /whole number/],
])('%j is refused for %j', async (options, cells, message) => {
  await expect(pack(column(cells), options)).rejects.toThrow(message);
});

// biome-ignore format: a table
test.each([
  ['the order of dates', 'id,due on\n1,01/02/2020\n', /"due on".*--type 'due on=date:dmy' or --type 'due on=date:mdy'/],
  ['a comma', column(['"1,234"', '7']), /"1,234" was read as having a thousands.*x=integer:point or --type x=decimal:comma/],
  ['a point among semicolons', 'id;x\n1;1.234\n', /"1.234" was read as having a decimal point.*x=integer:comma/],
  ['the header', 'Ann,Lee\nBob,Ray\n', /--header or --no-header/],
  ['the delimiter', 'a,b;c\nd,1;2\nf,3;4\n', /--delimiter/],
  ['two currencies', column(['$5', '€6']), /more than one currency/],
  ['a unit', column(['5 kg', '6.5 kg', '7 kg']), /"5 kg" have a unit; --type x=decimal/],
  ['a row of totals', column([...times(50, String), 'Total']), /only because of one cell, "Total"/],
  ['a float that would round', column(['9007199254740993', '1e+05']), /--type x=float/],
])('a notice tells of %s', async (_, text, pattern) => {
  expect((await read(text)).notices).toEqual(expect.arrayContaining(notice(pattern)));
});

test.each([
  ['a;b\n1.234;2,50\n', 1234],
  ['a;b\n1,234;2.50\n', 1234],
  ['a;b\n1.234;2.50\n', 1.234],
  ['a;b\n1.234;x\n0.125;y\n', 1.234],
])('other cells of %j settle its first as %d', async (text, value) => {
  const { rows, notices } = await read(text);
  expect([rows[0].a, notices]).toEqual([value, []]);
});

test('a header of over a mebibyte is a header', async () => {
  const name = 'n'.repeat(1_100_000);
  expect((await read(`${name},b\n1,2\n`, { level: 'fast' })).rows).toEqual([{ [name]: 1, b: 2 }]);
});

test('a sparse last column under a short header is not a trailing delimiter', async () => {
  const { rows } = await read(`a,b\n${times(200, (row) => `r${row},1,${row === 150 ? 'x' : ''}\n`).join('')}`);
  expect(rows[150]).toEqual({ column0: 'r150', a: 1, b: 'x' });
});

test.each([{}, { key: ['a'] }])('lines that are no rows come back from any segment, with %j', async (options) => {
  const text = `a,b,\n \n${times(30, (row) => `${30 - row},x,\n${['a,b,\n', '  \n', ''][row % 3]}`).join('')}  `;
  const { rows } = await read(text, { segmentBytes: 7, ...options });
  expect(rows).toEqual(times(30, (row) => ({ a: 30 - row, b: 'x' })));
});

test('where all fields have quotes, an empty one is null in every read', async () => {
  const { table, rows } = await read('n,s\n"1","x"\n"2",""\n');
  expect(rows[1]).toEqual({ n: 2, s: null });
  expect((await extracted(table, { where: 's is null', format: 'jsonl' })).toString()).toBe('{"n":2,"s":null}\n');
  expect((await read('n,s\n"1",\n"2",""\n')).rows.map(({ s }) => s)).toEqual([null, '']);
});

test.each([{}, { key: ['a'] }])(
  'a very wide line is kept apart from the short ones around it, with %j',
  async (options) => {
    const line = (row) => `${row},${row === 400 ? times(300, String).join() : 'x'}\n`;
    const text = `a,b\n${times(800, line).join('')}`;
    const table = await open((await pack(text, options)).file);
    expect((await listOf(table.pages())).map(({ rows }) => rows)).toEqual([400, 1, 399]);
    expect([table.fieldSync(400, 'column300'), (await extracted(table)).toString()]).toEqual([299, text]);
  },
);

test('infinities are floats in every read, and alone they are words', async () => {
  const { table, rows } = await read(column(['1.5', 'Inf', '-inf', '2']), { key: ['x'] });
  expect(rows.map(({ x }) => x)).toEqual([1.5, Infinity, -Infinity, 2]);
  expect((await extracted(table, { format: 'jsonl', where: 'x > 5' })).toString()).toBe('{"id":1,"x":1e999}\n');
  expect((await extracted(table, { pages: {}, columns: ['x'] })).toString()).toBe('x\n-inf\n1.5\n2\nInf\n');
  expect((await read(column(['INF', 'INF']))).rows[0].x).toBe('INF');
});
