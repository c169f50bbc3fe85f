import { describe, expect, test } from 'vitest';
import { compileFilter } from '../../dist/query/filter.js';
import { csvOf } from '../support/files.js';
import { times } from '../support/random.js';
import { cursorOver, matchingRows } from './filtering.js';

const cursor = await cursorOver(
  csvOf({
    n: [1, 2, '', -7],
    Name: ['oak', '50%', '""', ''],
    price: ['0.10', '0.20', '0.30', 'NA'],
    big: ['9007199254740993', '9007199254740992', '9223372036854775807', '-123456789012345678901234567890'],
    ratio: ['1e-3', '-0.0', '2.5e10', ''],
    ok: ['true', 'false', '', 'true'],
    day: ['2020-02-28', '2020-02-29', '2020-03-01', '1969-12-31'],
    at: ['2020-01-01T10:00:00+02:00', '2020-01-01T08:00:00.000000001Z', '2020-01-01T08:00:00Z', ''],
    größe: [1, 2, 3, 4],
    'a*b': [1, 2, 3, 4],
    order: [4, 3, 2, 1],
    user: ['ann', 'bob', 'ann', 'cy'],
    precision: [5, 6, 7, 8],
    twin: [1, 1, 1, 1],
    TWIN: [2, 2, 2, 2],
  }),
);

test.each([
  ['n-1=0', [0]],
  ['n == 2 -- a comment', [1]],
  ['n /* a comment */ <> -7', [0, 1]],
  ['größe > 3 OR "a*b" = 1 OR "order" = 3', [0, 1, 3]],
  ["user = 'ann' AND NAME = 'oak'", [0]],
  ['precision > 7', [3]],
  ['twin = 1 AND TWIN = 2', [0, 1, 2, 3]],
  ['price + 0.2 = 0.3', [0]],
  ['price > 0.1999999999999999999999', [1, 2]],
  ['big = 9_007_199_254_740_993', [0]],
  ['big + 1 > 9223372036854775807', [2]],
  ['big * big * big < -1000000000000000000000000000000000000000000000000000000000000', [3]],
  ['ratio = 0', [1]],
  ['1 / ratio < 0', [1]],
  ["ratio / 0 = 'nan' AND ratio / 0 > 'inf'", [1]],
  ['n / 2 = 0.5', [0]],
  ['n % 2 = -1', [3]],
  ['n % 0 IS NULL', [0, 1, 2, 3]],
  ['n NOT IN (1, NULL)', []],
  ['n IN (-7, größe)', [0, 1, 3]],
  ["n IN (-7, '2', 1.5)", [1, 3]],
  ["name = ''", [2]],
  ['name IS NULL', [3]],
  ["name LIKE '%!%' ESCAPE '!'", [1]],
  ["name LIKE '50\\%'", []],
  ['NOT ok', [1]],
  ['ok IS NOT TRUE', [1, 2]],
  ["day + 1 = '2020/3/1'", [1]],
  ["day - DATE '2020-02-28' = 2", [2]],
  ["day < CAST('1970-01-01' AS DATE)", [3]],
  ["at = '2020-01-01 09:00:00+01'", [0, 2]],
  ["at > TIMESTAMPTZ '2020-01-01 03:00:00-05:00'", [1]],
  ['NULL', []],
  ['1 < 2', [0, 1, 2, 3]],
])('%s', async (where, rows) => {
  expect(await matchingRows(cursor, where)).toEqual(rows);
});

test('a list may be long, and so may a row of ORs', async () => {
  expect(await matchingRows(cursor, `n IN (${times(50_000, (item) => 2 * item - 1001)})`)).toEqual([0, 3]);
  expect(await matchingRows(cursor, times(600, (item) => `n = ${item + 2}`).join(' OR '))).toEqual([1]);
});

test.each([
  ['', 'usage', 'the condition is empty'],
  ['n = ', 'usage', 'at its end: something is missing'],
  ['n = = 1', 'usage', 'at character 5 (= 1): this is not expected here'],
  ['größe > 1 AND unit price > 5', 'usage', 'at character 20 (price > 5)'],
  ['order = 1', 'usage', 'goes in double quotes'],
  ["name = 'oak", 'usage', "at character 8 ('oak): the quote is not closed"],
  ['ok AND (n = 1', 'usage', 'at character 8 ((n = 1): this parenthesis is not closed'],
  ['n = 1; DROP TABLE t', 'usage', 'at character 6'],
  ['n = \x1b[2J', 'usage', '(\\x1b[2J)'],
  ['ok AND (name) > (5)', 'usage', 'at character 8 ((name) > (5)): cannot compare text with a number'],
  ['day > 2020-01-01', 'usage', 'cannot compare a date with a number; a date goes in single quotes'],
  ["day > '2021-02-29'", 'usage', "'2021-02-29' is not a date"],
  ["n = '1.5'", 'usage', "'1.5' is not a whole number"],
  ["at = TIMESTAMP '2020-01-01 10:00:00+02:00'", 'usage', 'needs TIMESTAMPTZ'],
  ["n LIKE '1%'", 'usage', 'LIKE needs text'],
  ['name + 1 = 2', 'usage', 'cannot apply + to text and a number'],
  ['ok AND n', 'usage', 'at character 8 (n): expected a condition'],
  ['1 < n < 3', 'usage', 'needs parentheses'],
  ['ok = ok IS NULL', 'usage', 'needs parentheses'],
  ['n IN größe', 'usage', 'IN takes a list'],
  ['Twin = 1', 'usage', 'could be "twin" or "TWIN"'],
  ['n > 0 AND prise > 1', 'not-found', 'at character 11 (prise): there is no column "prise"; did you mean "price"?'],
  ['name = "oak"', 'not-found', 'Text goes in single quotes'],
  ["md5(name) = 'X'", 'usage', 'the function md5 is not supported'],
  ['n IN (SELECT 1)', 'usage', 'a subquery is not supported'],
  ['price::uuid = 1', 'usage', 'CAST to UUID is not supported'],
  ["name ~ 'x'", 'usage', 'the operator ~ is not supported'],
  ['INTERVAL 1 DAY > day', 'usage', 'an INTERVAL that is not added to a date or a timestamp is not supported'],
  ['n IS DISTINCT FROM 1', 'usage', 'IS DISTINCT FROM is not supported'],
  ['at - at > 1', 'usage', 'date_diff'],
  ['(n = 1) IN (true, ok)', 'usage', 'is not supported'],
  [`${'('.repeat(101)}ok${')'.repeat(101)}`, 'limit', 'parentheses nest more than 100 deep'],
  [`${'NOT '.repeat(300)}ok`, 'limit', 'operators nest more than 250 deep'],
  [`ok${' OR ok'.repeat(2500)}`, 'limit', 'more than 5000'],
])('condition %# is refused, with its cause', async (where, kind, message) => {
  await expect(compileFilter(cursor, { where })).rejects.toMatchObject({
    kind,
    message: expect.stringContaining(message),
  });
});

describe('a key', () => {
  test.each([
    [{ n: 2 }, [1]],
    [{ n: '2', user: 'bob' }, [1]],
    [{ n: 2, user: 'ann' }, []],
    [{ n: '1.5' }, []],
    [{ n: Number.NaN }, []],
    [{ n: null }, [2]],
    [{ name: '' }, [2]],
    [{ name: "' OR '' = '" }, []],
    [{ name: '%' }, []],
    [{ price: 0.3 }, [2]],
    [{ price: '.1' }, [0]],
    [{ big: 9007199254740993n }, [0]],
    [{ big: '-123456789012345678901234567890' }, [3]],
    [{ ratio: 0.001 }, [0]],
    [{ ratio: '25e9' }, [2]],
    [{ ok: false }, [1]],
    [{ ok: 'TRUE' }, [0, 3]],
    [{ day: '2020-02-29' }, [1]],
    [{ at: '2020-01-01T10:00:00+02:00' }, [0, 2]],
    [{}, [0, 1, 2, 3]],
  ])('%o finds its rows', async (key, rows) => {
    expect(await matchingRows(cursor, { key })).toEqual(rows);
  });

  test('holds together with a condition', async () => {
    expect(await matchingRows(cursor, { key: { user: 'ann' }, where: 'n = 2 OR price > 0.2' })).toEqual([2]);
  });

  test.each([
    [{ n: 'one' }, `in the key "n": 'one' is not a whole number`],
    [{ user: 5 }, 'cannot compare text with a number'],
    [{ n: undefined }, 'the value must be'],
    [{ usr: 'ann' }, 'did you mean "user"?'],
    ['n=1', 'a key is an object'],
  ])('%o is refused', async (key, message) => {
    await expect(compileFilter(cursor, { key })).rejects.toThrow(message);
  });
});

test('a table with no rows takes a comparison of any type, and still checks names', async () => {
  const empty = await cursorOver('a,b\n');
  expect(await matchingRows(empty, { where: "a > 5 AND b LIKE 'x%'", key: { a: 1 } })).toEqual([]);
  expect((await compileFilter(empty, { key: { a: '1' } })).narrow([0])).toEqual({ start: 0, end: 0 });
  await expect(compileFilter(empty, { where: 'c > 5' })).rejects.toThrow('there is no column "c"');
});
