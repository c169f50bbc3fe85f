import { describe, expect, test } from 'vitest';
import { checkAllReads } from '../support/agreement.js';
import { csvOf, extracted, LEVELS, pack, tableOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';

const withIds = (cells) => csvOf({ id: cells.map((_, row) => row), x: cells });

async function readColumn(cells, options) {
  const { table, values, notices } = await checkAllReads(withIds(cells), options);
  return { type: table.columns[1].type, values: values.get('x'), notices };
}

// What the cells are, the cells, their type, and their values where those are not the cells themselves.
// biome-ignore format: a table
const CASES = [
  ['integers', ['0', '-5', '+7', '"12"', ' 3 '], 'integer', [0, -5, 7, 12, 3]],
  ['the largest safe integers', ['9007199254740991', '-9007199254740991'], 'integer', [2 ** 53 - 1, 1 - 2 ** 53]],
  ['integers past 2^53, with a gap', ['9007199254740993', '', '1'], 'bigint', [2n ** 53n + 1n, null, 1n]],
  ['integers past 64 bits', ['-9223372036854775808', '18446744073709551616', `1${'0'.repeat(99)}`, 'NA'], 'bigint',
    [-(2n ** 63n), 2n ** 64n, 10n ** 99n, null]],
  ['codes with leading zeros', ['0042', '0007', '1200'], 'text'],
  ['signed zeros', ['0.0', '-0.0', '-0', '0', '-1.5'], 'decimal', [0, -0, -0, 0, -1.5]],
  ['decimals of mixed places', ['1.5', '2', '.125', '-.25', '1.50'], 'decimal', [1.5, 2, 0.125, -0.25, 1.5]],
  ['decimals too long for a double', ['12345678901234567.89', '0.10', '1234567890123456789012.5'], 'decimal'],
  ['an integer that a double would round, and a decimal', ['9007199254740993', '0.5'], 'decimal'],
  ['decimal commas', ['"1,5"', '"1.234,25"', '7'], 'decimal', [1.5, 1234.25, 7]],
  ['grouped thousands', ['"1,234,567"', '12', '"-1,000"'], 'integer', [1234567, 12, -1000]],
  ['both decimal points and decimal commas', ['1.5', '"2,5"'], 'text', ['1.5', '2,5']],
  ['floats', ['1e-07', '0.30000000000000004', '-2.5E+300', '5e-324', '3'], 'float',
    [1e-7, 0.1 + 0.2, -2.5e300, 5e-324, 3]],
  ['the largest double', ['1.7976931348623157e+308', '1.5'], 'float', [Number.MAX_VALUE, 1.5]],
  ['floats with 19 digits', ['1.000000000000000056e-01', '2.500000000000000000e+00'], 'float', [0.1, 2.5]],
  ['numbers past the largest double', ['1.5', '1e+999'], 'text'],
  ['digits that carry a number past the largest double', ['1.5', '99999.5e+307'], 'text'],
  ['codes that look like exponents', ['12E34', '56E78'], 'text'],
  ['an integer that a double would round, and a float', ['9007199254740993', '1e+05'], 'text'],
  ['exponents with decimal commas', ['"1,4399E+02"', '"-2,5E-03"'], 'float', [143.99, -0.0025]],
  ['thousands parted by spaces', ['"1 234,5"', '1\u00a0000', '-2\u202f000\u202f000'], 'decimal', [1234.5, 1000, -2e6]],
  ['thousands parted by apostrophes', ["1'234.5", '1’000', '12'], 'decimal', [1234.5, 1000, 12]],
  ['dollars', ['$5', '"$1,006.50"', '-$2', '$-3', '($4.25)', '$ 7', '0'], 'decimal', [5, 1006.5, -2, -3, -4.25, 7, 0]],
  ['euros', ['"1.234,50 €"', '"-0,25\u00a0€"', '€3'], 'decimal', [1234.5, -0.25, 3]],
  ['two currencies', ['$5', '€6'], 'text'],
  ['percentages', ['12.5%', '-3 %', 'NA'], 'decimal', [12.5, -3, null]],
  ['whole percentages', ['12%', '100%'], 'integer', [12, 100]],
  ['percentages beside plain numbers', ['5%', '0.05'], 'text'],
  ['typeset and bracketed negatives', ['−5', '(1.50)', '2.25-', '4'], 'decimal', [-5, -1.5, -2.25, 4]],
  ['footnotes', ['(1)', '(2)', '3'], 'text'],
  ['open spans of years', ['2010-', '2012'], 'text'],
  ['numbers with units', ['5kg', '6.50kg', '7'], 'text'],
  ['yes and no', ['yes', 'No', 'YES', 'NO', 'n/a'], 'boolean', [true, false, true, false, null]],
  ['Norway alone', ['NO', 'NO'], 'text'],
  ['yes, no and maybe', ['yes', 'no', 'maybe'], 'text'],
  ['rarer null tokens', ['1', '<NA>', 'n.a.', 'none', 'NIL', '--', '(null)'], 'integer', [1, ...Array(6).fill(null)]],
  ['whole month names', ['"September 5, 2021"', '1 May 2020', '03 February 1999', '2024-Jun-09', 'Oct-07-2001'], 'date',
    ['2021-09-05', '2020-05-01', '1999-02-03', '2024-06-09', '2001-10-07']],
  ['weekdays', ['"Tue, 05 Mar 2024 10:00:00 GMT"', '"Wednesday, December 31, 1969 1:05 pm"'], 'timestamp',
    ['2024-03-05T10:00:00Z', '1969-12-31T13:05:00']],
  ['a wrong weekday', ['Mon 05 Mar 2024', 'Tue 05 Mar 2024'], 'text'],
  ['dates that may start with a short year', ['20-01-22', '20-01-23'], 'text'],
  ['versions and addresses', ['1.2.10', '1.2.13', '10.0.0.1'], 'text'],
  ['booleans', ['true', 'FALSE', 'True', ''], 'boolean', [true, false, true, null]],
  ['booleans among numbers', ['true', '1'], 'text'],
  ['null tokens among numbers', ['1', 'NA', '\\N', '', '""', 'NaN'], 'integer', [1, null, null, null, null, null]],
  ['NA among text', ['DE', 'NA', '', 'FR'], 'text', ['DE', 'NA', null, 'FR']],
  ['four kinds of empty', ['', '""', 'NULL', ' ', 'x'], 'text', [null, '', 'NULL', ' ', 'x']],
  ['dates', ['2024-02-29', '0001-01-01', '9999-12-31'], 'date'],
  ['a day that does not exist', ['2023-02-28', '2023-02-29'], 'text'],
  ['dates that start with the day', ['01/02/2020', '13/02/2020'], 'date', ['2020-02-01', '2020-02-13']],
  ['dates that start with the month', ['01.02.2020', '02.13.2020'], 'date', ['2020-01-02', '2020-02-13']],
  ['dates in both orders', ['13/01/2020', '01/13/2020'], 'text'],
  ['dates that could be in either order', ['01/02/2020', '03/04/2020'], 'text'],
  ['named months', ['5-Mar-2021', '"Dec 25, 1999"', '01JAN2000'], 'date', ['2021-03-05', '1999-12-25', '2000-01-01']],
  ['times', ['00:00', '9:05:07', '12:00 AM', '12:30 PM', '23:59:59.250'], 'time',
    ['00:00:00', '09:05:07', '00:00:00', '12:30:00', '23:59:59.250']],
  ['times past the end of a day', ['23:59:59', '24:00:00', '23:59:60'], 'text'],
  ['timestamps with zones', ['2020-01-01T00:30:00+0530', '2020-01-01 00:30:00-08', '1969-12-31 23:59:59.5 UTC'],
    'timestamp', ['2020-01-01T00:30:00+05:30', '2020-01-01T00:30:00-08:00', '1969-12-31T23:59:59.5Z']],
  ['zones that no clock has', ['2020-01-01T00:00:00+24:00', '2020-01-01T00:00:00+01:75'], 'text'],
  ['nanoseconds beside far years', ['2020-01-01T00:00:00.123456789', '9999-12-31T23:59:59'], 'timestamp'],
  ['dates among timestamps', ['2020-01-01', '2020-01-02 03:04'], 'timestamp',
    ['2020-01-01T00:00:00', '2020-01-02T03:04:00']],
  ['local timestamps', ['01/02/2020 1:00 PM', '13/02/2020 11:00 AM'], 'timestamp',
    ['2020-02-01T13:00:00', '2020-02-13T11:00:00']],
];

describe.each([
  ['in one segment', undefined],
  ['with a segment for each row', 1],
])('%s', (_, segmentBytes) => {
  test.each(CASES.map(([what, cells, type, values = cells]) => [what, type, cells, values]))(
    '%s read as %s',
    async (_what, type, cells, values) => {
      expect(await readColumn(cells, { segmentBytes })).toMatchObject({ type, values });
    },
  );
});

test('JSON keeps every digit of long numbers', async () => {
  const table = await tableOf('a,b\n18446744073709551617,12345678901234567.89\n,0.10\n');
  expect((await extracted(table, { format: 'jsonl' })).toString()).toBe(
    '{"a":18446744073709551617,"b":12345678901234567.89}\n{"a":null,"b":0.10}\n',
  );
});

test('dates of unknown order get a notice, unless a later segment settles it', async () => {
  const ambiguous = times(200, (row) => `0${1 + (row % 9)}/11/2020`);
  expect((await readColumn(ambiguous)).notices).toEqual([expect.stringContaining('day or with the month')]);
  const { values, notices } = await readColumn([...ambiguous, '25/11/2020'], { segmentBytes: 500 });
  expect([values[1], values[200], notices]).toEqual(['2020-11-02', '2020-11-25', []]);
});

test('repeated names each select their own column', async () => {
  const table = await tableOf('a,a,,a_1\n1,2,3,4\n');
  expect(table.columns.map(({ name }) => table.fieldSync(0, name))).toEqual([1, 2, 3, 4]);
});

test('names keep their letters, in UTF-8 or Latin-1, and lose a byte-order mark and their quotes', async () => {
  const header = '\xef\xbb\xbfkey,"a ""b""",caf\xe9,na\xc3\xafve,\xc3\x83\xc2\xa9';
  const table = await tableOf(Buffer.from(`${header}\n1,2,3,4,5\n`, 'latin1'));
  expect(table.columns.map(({ name }) => name)).toEqual(['key', 'a "b"', 'café', 'naïve', 'Ã©']);
});

test('a short row has nulls, and a long one adds a column', async () => {
  const table = await tableOf('a,b,c\n1,2,3\n4\n5,6,7,8\n9,10,11\n');
  expect([1, 2].map((row) => Object.values(table.rowSync(row)))).toEqual([
    [4, null, null, null],
    [5, 6, 7, 8],
  ]);
});

test('quoted line ends stay in their cells across segments', async () => {
  const { values } = await readColumn(
    times(300, (row) => `"${row},a\n${row},b"`),
    { segmentBytes: 333 },
  );
  expect(values).toEqual(times(300, (row) => `${row},a\n${row},b`));
});

describe.each(LEVELS)('at the %s level', (level) => {
  const random = seeded(1);
  const numbers = times(8000, () => 1000 + random.below(1024));
  const sizeOf = async (cells, options) => (await pack(withIds(cells), { level, ...options })).bytes;

  test.each(['103-x', '2020-01-01', 'true', 'n.a.', '', '1e+300', '1234.56789', '+1500', '"1500"', '9'.repeat(30)])(
    'one %j among numbers costs about its own bytes',
    async (exception) => {
      expect(await sizeOf(numbers.with(5000, exception))).toBeLessThan((await sizeOf(numbers)) + 200);
    },
  );

  test('codes with leading zeros pack as numbers', async () => {
    expect(await sizeOf(numbers.map((number) => `00${number}`))).toBeLessThan((await sizeOf(numbers)) + 100);
  });

  test('numbers still pack as numbers when their column turns to text', async () => {
    const words = times(8000, (row) => ['red', 'green'][row % 2]);
    const options = { segmentBytes: 50_000 };
    const apart = (await sizeOf(numbers, options)) + (await sizeOf(words, options));
    expect(await sizeOf([...numbers, ...words], options)).toBeLessThan(1.2 * apart);
    const table = await tableOf(withIds([...numbers, ...words]), { level, ...options });
    expect([table.fieldSync(0, 'x'), table.fieldSync(15_999, 'x')]).toEqual([String(numbers[0]), 'green']);
  });
});
