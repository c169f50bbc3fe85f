import { expect, test } from 'vitest';
import { csvOf, tableOf } from '../support/files.js';
import { times } from '../support/random.js';
import { arrowOf } from './tables.js';

/** The stored integer, which apache-arrow would round or leave unscaled. */
function storedValue(vector, row) {
  const [{ values, stride }] = vector.data;
  if (!vector.isValid(row) || !/^(Decimal|Time|Date)/.test(vector.type)) return vector.get(row);
  return stride === 4 ? BigInt(String(vector.get(row))) : BigInt(values[row]);
}

test.each([
  [['true', 'NA', 'false'], 'Bool', [true, null, false]],
  [['1', '', '"-2,000"', '"1,000,000"'], 'Int64', [1n, null, -2000n, 1_000_000n]],
  [['-9223372036854775808', '9223372036854775807'], 'Int64', [-(2n ** 63n), 2n ** 63n - 1n]],
  [['18446744073709551615', '0'], 'Uint64', [2n ** 64n - 1n, 0n]],
  [['18446744073709551615', '-1'], 'Decimal[38e0]', [2n ** 64n - 1n, -1n]],
  [['9'.repeat(39), '1'], 'Utf8', ['9'.repeat(39), '1']],
  [['1.5', '-0.25', '3', '-0.0'], 'Decimal[18e+2]', [150n, -25n, 300n, 0n]],
  [['123456789012345678901.5', '0.001'], 'Decimal[38e+3]', [123456789012345678901500n, 1n]],
  [['1e-7', '0.30000000000000004', '-0.0', '2'], 'Float64', [1e-7, 0.30000000000000004, -0, 2]],
  [['01/02/1970', '13/01/1970'], 'Date32<DAY>', [31n, 12n]],
  [['00:00:01.5', '01:00:00'], 'Time64<MICROSECOND>', [1_500_000n, 3_600_000_000n]],
  [['1970-01-02', '1969-12-31 23:59:59'], 'Timestamp<MICROSECOND>', [86_400_000_000n, -1_000_000n]],
  [['1970-01-01T01:00:00+01:00', '1970-01-01T00:00:01Z'], 'Timestamp<MICROSECOND, UTC>', [0n, 1_000_000n]],
  [['1970-01-01 00:00:00.000000001'], 'Timestamp<NANOSECOND>', [1n]],
  [['007', '""', '', 'NA', '"a""b"'], 'Utf8', ['007', '', null, 'NA', 'a"b']],
])('%j is %s', async (cells, type, values) => {
  const table = await tableOf(csvOf({ row: cells.map((_, row) => row), x: cells }));
  const column = (await arrowOf(table, { format: 'arrow' })).getChild('x');
  expect([String(column.type), cells.map((_, row) => storedValue(column, row))]).toEqual([type, values]);
});

test('a segment that guessed the order of its dates wrongly gives the right days', async () => {
  const table = await tableOf(
    csvOf({ n: times(301, String), day: [...times(300, () => '01/02/1970'), '13/01/1970'] }),
    { segmentBytes: 1000 },
  );
  const { data } = (await arrowOf(table, { format: 'arrow' })).getChild('day');
  expect([...new Set(data[0].values.subarray(0, 301))]).toEqual([31, 12]);
});

test('short rows have nulls, and a sorted file gives its original order', async () => {
  const table = await tableOf('a,b\n3,x\n1\n2,z\n', { order: 'btree', key: ['a'] });
  const rows = (await arrowOf(table, { format: 'arrow-stream' })).toArray().map(({ a, b }) => [a, b]);
  expect(rows).toEqual([
    [3n, 'x'],
    [1n, null],
    [2n, 'z'],
  ]);
});
