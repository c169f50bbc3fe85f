import { existsSync, mkdirSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import * as arrow from 'apache-arrow';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { registerFrpage } from '../../dist/duckdb.js';
import { open } from '../../dist/index.js';
import { fixture } from '../arrow/tables.js';
import { scratchFolder } from '../scratch-folder.js';
import { csvOf, listOf, pack } from '../support/files.js';
import { seeded, times } from '../support/random.js';

let connection;
let instance;
let pathOf;

beforeEach(async () => {
  pathOf = scratchFolder();
  instance = await DuckDBInstance.create(':memory:', { threads: '2' });
  connection = await instance.connect();
  registerFrpage(connection);
  onTestFinished(() => {
    connection.closeSync();
    instance.closeSync();
  });
});

const rowsOf = async (sql, values) => (await connection.runAndReadAll(sql, values)).getRowsJson();
const typesOf = async (source) => (await rowsOf(`describe from ${source}`)).map(([, type]) => type);

/** Gives the call that reads the file. */
async function save(name, input, options) {
  writeFileSync(pathOf(name), (await pack(input, options)).file);
  return `read_frpage('${pathOf(name)}')`;
}

function counting(rows) {
  const random = seeded(1);
  return csvOf({ n: times(rows, (row) => row), word: times(rows, () => `a longer word ${random.below(1e6)}`) });
}

describe('types', () => {
  test('text has the types and nulls of its values, however they are spelled', async () => {
    const cases = [
      ['BOOLEAN', 'yes', true],
      ['BIGINT', '-9007199254740993', '-9007199254740993'],
      ['UBIGINT', '18446744073709551615', '18446744073709551615'],
      ['DECIMAL(18,2)', '"$1,234.50"', '1234.50'],
      ['DECIMAL(38,1)', '12345678901234567890.5', '12345678901234567890.5'],
      ['VARCHAR', '9'.repeat(40), '9'.repeat(40)],
      ['DOUBLE', '1.5e300', 1.5e300],
      ['DATE', '31/12/2024', '2024-12-31'],
      ['TIME', '23:59:01.5', '23:59:01.5'],
      ['TIMESTAMP', '2024-12-31 23:59:01', '2024-12-31 23:59:01'],
      ['TIMESTAMP_NS', '2024-12-31 23:59:01.123456789', '2024-12-31 23:59:01.123456789'],
      ['VARCHAR', '00501', '00501'],
    ];
    const cells = cases.map(([, cell], place) => [`c${place}`, ['', cell]]);
    const source = await save('t.frpage', csvOf(Object.fromEntries(cells)));
    expect(await typesOf(source)).toEqual(cases.map(([type]) => type));
    expect(await rowsOf(`from ${source}`)).toEqual([cases.map(() => null), cases.map(([, , value]) => value)]);
  });

  test('a zone in any row makes instants, and a file that is replaced is looked at anew', async () => {
    const source = await save('t.frpage', 'at\n2024-01-01T01:00:00\n');
    expect(await typesOf(source)).toEqual(['TIMESTAMP']);
    await save('t.frpage', 'at\n1970-01-01T01:00:01+01:00\n');
    expect(await typesOf(source)).toEqual(['TIMESTAMP WITH TIME ZONE']);
    expect(await rowsOf(`select epoch_ms("at") from ${source}`)).toEqual([['1000']]);
  });

  test("Parquet's columns equal DuckDB's own reading of them, in type and value", async () => {
    const word = `repeat(['', 'é', 'x😀', '"\\'][1 + i % 4], i % 9)`;
    // biome-ignore format: a list
    const values = [
      'i % 3 = 0', '(i % 100)::tinyint', '(i * 7)::usmallint', '(-i)::integer', 'hash(i)', '(i / 7)::float',
      `[i / 3, 'nan'::double, '-inf'::double][1 + i % 3]`, '(i % 999 / 10)::decimal(4, 1)', '(i / 7)::decimal(9, 3)',
      '(-i / 7)::decimal(18, 9)', '(hash(i) / 7)::decimal(38, 9)', `date '1900-01-01' + (i * 31)::int`,
      `time '00:00' + to_microseconds(i * 1234567)`, 'make_timestamp(i * 987654321987)',
      'make_timestamp_ns(i * 987654321987)', 'make_timestamptz(i * 987654321987)', word, `unhex(md5(i::text)[:2 * (i % 16)])`,
      `[${word}, null, 'a string that is not short'][:i % 4]`, `{'n': if(i % 2 = 0, i, null), 'deep': [[i / 2], null]}`,
      `map([${word}], [{'d': (i / 4)::decimal(9, 2)}])`,
    ];
    const columns = values.map((value, place) => `if((i + ${place}) % 7 = 0, null, ${value}) as c${place}`);
    const parquet = `'${pathOf('t.parquet')}'`;
    await connection.run(`copy (select ${columns} from range(5000) rows(i)) to ${parquet}`);
    const source = await save('t.frpage', readFileSync(pathOf('t.parquet')));
    expect(await typesOf(source)).toEqual(await typesOf(parquet));
    expect(await rowsOf(`from ${source}`)).toEqual(await rowsOf(`from ${parquet}`));
    // Comparing uses the prefixes and padding of strings, which printing does not.
    expect(await rowsOf(`from ${source} except all from ${parquet}`)).toEqual([]);
  });

  test('types that DuckDB lacks keep their values', async () => {
    const raw = (type, data) => arrow.makeVector(arrow.makeData({ type, length: 2, data }));
    const table = new arrow.Table({
      half: raw(new arrow.Float16(), Uint16Array.of(0x3e00, 0x7e01)),
      day: raw(new arrow.DateMillisecond(), BigInt64Array.of(0n, 86_400_000n)),
      clock: raw(new arrow.TimeSecond(), Int32Array.of(1, 3600)),
      wait: raw(new arrow.DurationNanosecond(), BigInt64Array.of(1n, -2n)),
      label: arrow.vectorFromArray(['b', null], new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8())),
      nothing: arrow.vectorFromArray([null, null], new arrow.Null()),
    });
    const source = await save('t.frpage', arrow.tableToIPC(table));
    expect(await typesOf(source)).toEqual(['FLOAT', 'DATE', 'TIME', 'BIGINT', 'VARCHAR', 'VARCHAR']);
    expect(await rowsOf(`from ${source}`)).toEqual([
      [1.5, '1970-01-01', '00:00:01', '1', 'b', null],
      ['NaN', '1970-01-02', '01:00:00', '-2', null, null],
    ]);
  });

  test("Arrow's rarer types have their nulls in the rows that frc has", async () => {
    const source = await save('t.frpage', fixture('rare-types.arrows'));
    const table = await open(pathOf('t.frpage'));
    const nullsOf = (row) => Object.values(row).map((value) => value === null);
    const nulls = times(table.rowCount, (row) => table.rowSync(row)).map(({ far, ...rest }) => nullsOf(rest));
    await table.close();
    expect((await rowsOf(`select * exclude (far) from ${source}`)).map(nullsOf)).toEqual(nulls);
    await expect(rowsOf(`select far from ${source}`)).rejects.toThrow('timestamp type cannot hold +146138514283');
  });

  test('bytes that are not UTF-8, and names that differ only by case, are read', async () => {
    const input = Buffer.from('a,A,a_1\nmore than twelve bytes \xff,1,2\n', 'latin1');
    const source = await save('t.frpage', input, { encoding: 'utf-8' });
    expect(await rowsOf(`select a, A_2, a_1 from ${source}`)).toEqual([['more than twelve bytes �', '1', '2']]);
  });
});

describe('scans', () => {
  test('self-joins and queries that run at once each have a scan of their own', async () => {
    const source = await save('t.frpage', counting(20_000), { pageSize: 4096 });
    writeFileSync(pathOf('t.csv'), counting(20_000));
    const joined = (table, step) =>
      `select count(*), sum(hash(a.word, b.word)) from ${table} a join ${table} b on a.n = b.n * ${step}`;
    const others = await Promise.all(times(3, () => instance.connect()));
    const answers = await Promise.all(others.map((other, place) => other.runAndReadAll(joined(source, place + 1))));
    for (const [place, answer] of answers.entries())
      expect(answer.getRowsJson()).toEqual(await rowsOf(joined(`'${pathOf('t.csv')}'`, place + 1)));
    for (const other of others) other.closeSync();
  });

  test('only the columns in use are read, in any order', async () => {
    // No DATE holds the odd millisecond, so reading that column fails.
    const odd = arrow.makeData({ type: new arrow.DateMillisecond(), length: 1, data: BigInt64Array.of(1n) });
    const [a, b] = [1, 2].map((value) => arrow.makeVector(Int32Array.of(value)));
    const source = await save('t.frpage', arrow.tableToIPC(new arrow.Table({ a, odd: arrow.makeVector(odd), b })));
    expect(await rowsOf(`select b, a, b from ${source}`)).toEqual([[2, 1, 2]]);
    expect(await rowsOf(`select count(*) from ${source}`)).toEqual([['1']]);
    await expect(rowsOf(`from ${source}`)).rejects.toThrow(/t\.frpage: .*cannot hold.*odd/);
  });

  test('a folder or a glob is one table, in the widest types of its parts', async () => {
    mkdirSync(pathOf('set'));
    for (const [number, text] of ['n\n1\n', 'n\n', 'n\n2.5\n'].entries())
      await save(`set/${number}.frpage`, text, { header: true });
    for (const path of [pathOf('set'), pathOf('s*/*.frpage')])
      expect(await rowsOf('from read_frpage($1)', [path])).toEqual([['1.0'], ['2.5']]);
    expect(await rowsOf('from read_frpage($1)', [pathOf('set/1.frpage')])).toEqual([]);
  });

  test.skipIf(!existsSync('/proc/self/fd'))('scans that end early give their files back, and can go on', async () => {
    const rows = 200_000;
    const source = await save('t.frpage', counting(rows), { level: 'fast' });
    const isOurs = (name) =>
      existsSync(`/proc/self/fd/${name}`) && readlinkSync(`/proc/self/fd/${name}`) === pathOf('t.frpage');
    const held = () => readdirSync('/proc/self/fd').filter(isOurs).length;
    for (let query = 0; query < 40; query++) expect(await rowsOf(`select n from ${source} limit 1`)).toEqual([['0']]);
    expect(held()).toBeLessThanOrEqual(16);

    await connection.run(`set streaming_buffer_size = '10kb'`);
    const paused = await connection.stream(`select n from ${source}`);
    const numbers = (await paused.fetchChunk()).getColumnValues(0);
    await vi.waitFor(() => expect(held()).toBe(0), { timeout: 60_000 });
    for await (const chunk of paused) numbers.push(...chunk.getColumnValues(0));
    expect(numbers.length).toBe(rows);
    expect(numbers.findIndex((number, row) => number !== BigInt(row))).toBe(-1);
    expect(held()).toBe(0);
  });

  test("frc's errors fail the query, and leave the connection fit for use", async () => {
    await expect(rowsOf('from read_frpage($1)', [pathOf('absent.frpage')])).rejects.toThrow(/absent\.frpage: /);
    await expect(rowsOf('from read_frpage(null)')).rejects.toThrow('needs a path');
    await expect(rowsOf(`from ${await save('empty.frpage', '')}`)).rejects.toThrow('has no columns');

    const { file } = await pack(counting(20_000), { level: 'fast' });
    const pages = await listOf((await open(file)).pages());
    file[pages.at(-1).offset + 20] ^= 1;
    writeFileSync(pathOf('t.frpage'), file);
    const sum = rowsOf('select sum(n) from read_frpage($1)', [pathOf('t.frpage')]);
    await expect(sum).rejects.toThrow(/t\.frpage: the file is damaged: page/);
    expect(await rowsOf('select 1')).toEqual([[1]]);
  });
});
