import { writeFileSync } from 'node:fs';
import { tableFromIPC } from 'apache-arrow';
import { afterAll, expect, test } from 'vitest';
import { query } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { extracted, pack } from '../support/files.js';
import { assertSame, duckAnswer } from './oracle.js';
import { loadDuck, storeTables } from './tables.js';

const [duck, { tables, remove }] = [await loadDuck(), await storeTables({})];
afterAll(remove);

const written = async (sql, output, own = tables) => extracted(await query(sql, own), output);
const ODD = `select '' as empty, null as none, 'a,"b"' as "x,y", '=1' as formula, 'inf'::double as far, 'nan'::double as odd,
  99999999999999999999 as wide, 0.10 as price, time '24:00:00' as late, timestamp '0001-01-01 00:00:00.5' as early`;

test('text formats tell an empty string from a null, and spell what 64 bits cannot hold', async () => {
  expect(String(await written(ODD, { format: 'csv', escapeFormulas: true }))).toBe(
    'empty,none,"x,y",formula,far,odd,wide,price,late,early\n' +
      `"",,"a,""b""",'=1,Infinity,NaN,99999999999999999999,0.10,24:00:00,0001-01-01T00:00:00.5\n`,
  );
  expect(String(await written(ODD, { format: 'jsonl' }))).toBe(
    '{"empty":"","none":null,"x,y":"a,\\"b\\"","formula":"=1","far":1e999,"odd":"NaN","wide":99999999999999999999,' +
      '"price":0.10,"late":"24:00:00","early":"0001-01-01T00:00:00.5"}\n',
  );
  expect(String(await written('select 1 as a, 2 as b where false', { format: 'tsv' }))).toBe('a\tb\n');
  expect(String(await written('select 1, 2', { format: 'tsv', header: false }))).toBe('1\t2\n');
});

test.each(['csv', 'tsv', 'jsonl', 'parquet'])('DuckDB reads every type back from %s', async (format) => {
  const path = scratchFolder()(`out.${format}`);
  writeFileSync(path, await written('select * from sale', { format }));
  await duck.run('create or replace table copied as from sale limit 0');
  const options = {
    csv: 'header, allow_quoted_nulls false',
    tsv: "header, delimiter '\t', allow_quoted_nulls false",
    jsonl: 'format json',
    parquet: 'format parquet',
  };
  await duck.run(`copy copied from '${path}' (${options[format]})`);
  // Its JSON reader takes a long integer for a double.
  const columns = format === 'jsonl' ? '* exclude (big)' : '*';
  const [copied, original] = [
    await duckAnswer(duck, `select ${columns} from copied`),
    await duckAnswer(duck, `select ${columns} from sale`),
  ];
  assertSame(copied.rows, original, { ordered: true, label: format });
});

test.each(['arrow', 'arrow-stream'])('%s has the narrowest types that hold the result', async (format) => {
  const table = tableFromIPC(
    await written(`${ODD}, 7 as n, timestamp '2020-01-01 00:00:00.123456789' as fine`, { format }),
  );
  expect(table.schema.fields.map(({ type }) => String(type)).join(' ')).toBe(
    'Utf8 Utf8 Utf8 Utf8 Float64 Float64 Decimal[38e0] Decimal[38e+2] Time64<MICROSECOND> Timestamp<MICROSECOND> Int64 Timestamp<NANOSECOND>',
  );
  expect(table.get(0).toJSON()).toMatchObject({ empty: '', none: null, far: Infinity, odd: Number.NaN, n: 7n });
  expect(String(table.get(0).wide)).toBe('99999999999999999999');
});

test('timestamps with zones come out in UTC, and say so', async () => {
  const t = (await pack('at\n2020-01-01T10:00:00+02:00\n2020-01-01T09:00:00Z\n')).file;
  expect(String(await written('select min(at) as first from t', { format: 'csv' }, { t }))).toBe(
    'first\n2020-01-01T08:00:00Z\n',
  );
});
