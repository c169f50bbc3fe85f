import { describe, expect, test } from 'vitest';
import { append, deleteRows, update, vacuum } from '../../dist/index.js';
import { seeded, times } from '../support/random.js';
import { typedTable } from '../support/typed-tables.js';
import { bytesIn, expectRefusal, fileOf, textIn, withSound } from './files.js';

const tableWith = (cells, delimiter = ',') =>
  `id${delimiter}v\n${cells.map((cell, id) => `${id}${delimiter}${cell}\n`).join('')}`;

describe("a new value takes its column's spelling", () => {
  test.each([
    [['1.50', '2.25'], 7, '7.00'],
    [['1.25', '3.75'], '7', '7.00'],
    [['1.5', '2.25', '3'], '7.50', '7.5'],
    [['1.50', '2.25'], '0.125', '0.125'],
    [['$1.50', '"$1,200.25"', '-$3.00'], 98765.4, '"$98,765.40"'],
    [['$1.50', '"$1,200.25"', '-$3.00'], -2, '-$2.00'],
    [['$1.50', '$2.25'], '$3.5', '$3.50'],
    [['1.50', '(2.25)'], -4, '(4.00)'],
    [['5%', '12%'], 30, '30%'],
    [['"1"', '"2"'], 3n, '"3"'],
    [['1', '2'], 10n ** 30n, `1${'0'.repeat(30)}`],
    [['1', '2'], '1e3', '1000'],
    [['1', 'NA', '2'], null, 'NA'],
    [['1', '2'], null, ''],
    [['1.5e-07', '0.25'], 1e-9, '1e-09'],
    [['1.5e-07', '0.25'], -Infinity, '-inf'],
    [['TRUE', 'FALSE'], false, 'FALSE'],
    [['yes', 'no'], 'true', 'yes'],
    [['25/03/2024', '01/04/2024'], '2025-01-02', '02/01/2025'],
    [['25/03/2024', '01/04/2024'], '3/4/2025', '03/04/2025'],
    [['3/25/2024', '4/1/2024'], new Date('2025-01-02'), '1/2/2025'],
    [['25/03/24', '01/04/24'], '1901-01-02', '1901-01-02'],
    [['"Mar 5, 2024"', '"Apr 15, 2024"'], '2025-12-01', '"Dec 1, 2025"'],
    [['2024-03-25 10:00', '2024-03-26 11:30'], '2025-01-02T03:04:00', '2025-01-02 03:04'],
    [['2024-03-25 10:00', '2024-03-26 11:30'], '2025-01-02T03:04:05.5', '2025-01-02 03:04:05.5'],
    [
      ['2024-03-25T10:00:00+01:00', '2024-04-26T11:30:00+02:00'],
      '2025-07-01T12:00:00+02:00',
      '2025-07-01T12:00:00+02:00',
    ],
    [['2024-03-25T10:00:00Z', '2024-04-26T11:30:00Z'], '2025-07-01T12:00:00+02:00', '2025-07-01T10:00:00Z'],
    [['9:05 AM', '11:30 PM'], '13:07', '1:07 PM'],
    [['Oslo', 'Lima'], 'a,"b"\nc', '"a,""b""\nc"'],
    [['Oslo', 'Lima'], '', '""'],
    [['"Oslo"', '"Lima"'], 'Bern', '"Bern"'],
    [['"00501"', '"00544"'], 'K1A', '"K1A"'],
    [['00501', '00544'], 7, '7'],
    [['"a\\"b"', '"c\\"d"'], 'x"y', '"x\\"y"'],
  ])('among %j, %o is %s', async (cells, v, written) => {
    const path = await fileOf(tableWith(cells));
    await append(path, [{ id: cells.length, v }]);
    await update(path, { set: { v }, key: { id: 0 } });
    expect(await textIn(path)).toBe(tableWith([written, ...cells.slice(1), written]));
  });

  test('with decimal commas, spaces after the delimiter, and CR LF', async () => {
    const path = await fileOf('id; name; total\r\n1; Ann; 1.234,50\r\n2; Bo; 7,25\r\n');
    await append(path, [{ id: 3, name: 'Cy', total: 9876.5 }]);
    await append(path, Buffer.from('total,id,name\n0.5,4,Di\n'));
    expect(await textIn(path)).toMatch(/7,25\r\n3; Cy; 9\.876,50\r\n4; Di; 0,50\r\n$/);
    expect(await textIn(path, { format: 'csv' })).toMatch(/\n4,Di,"0,50"\n$/);
  });

  test('with trailing delimiters, and in a short row', async () => {
    const trailing = await fileOf('1|a|2|\n2|b|3|\n3|c|4|\n');
    await append(trailing, Buffer.from('4|d|5|\n'));
    await withSound(trailing, ({ columns }) => append(trailing, [{ [columns[0].name]: 5, [columns[2].name]: 6 }]));
    expect(await textIn(trailing)).toMatch(/4\|\n4\|d\|5\|\n5\|\|6\|\n$/);
    const ragged = await fileOf('a,b,c\n1,x,2\n2\n3,y,4\n');
    await update(ragged, { set: { c: 9 }, where: 'a = 2' });
    expect(await textIn(ragged)).toBe('a,b,c\n1,x,2\n2,,9\n3,y,4\n');
  });

  test('with backslash escapes and marked nulls', async () => {
    const text = '1\ta\\tb\t5\n2\t\\N\t6\n3\tc\\\\d\t7\n4\te\\nf\t8\n';
    const path = await fileOf(`id\tnote\tn\n${text}`);
    const rows = [
      { id: 5, note: 'x\ty\\z\n', n: null },
      { id: 6, note: null, n: 1 },
      { id: 7, note: '', n: 2 },
    ];
    await append(path, rows);
    expect(await textIn(path)).toBe(`id\tnote\tn\n${text}5\tx\\ty\\\\z\\n\t\\N\n6\t\\N\t1\n7\t\t2\n`);
    expect(await withSound(path, (table) => [4, 5, 6].map((row) => table.rowSync(row)))).toEqual(rows);
  });

  test("in the original's encoding", async () => {
    const wide = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
    const path = await fileOf(wide('id,name\n1,Åse\n'));
    await append(path, Buffer.from('id,name\n2,東京\n'));
    const expected = wide('id,name\n1,Åse\n2,東京\n');
    expect(await bytesIn(path)).toEqual(expected);
    expect(await withSound(path, (table) => table.originalBytes)).toBe(expected.length);
    await vacuum(path);
    expect(await bytesIn(path)).toEqual(expected);

    const narrow = await fileOf(Buffer.from('id,name\n1,Åse\n', 'latin1'), { encoding: 'windows-1252' });
    await append(narrow, Buffer.from('id,name\n2,Zoé\n', 'latin1'));
    await expectRefusal(
      narrow,
      () => append(narrow, [{ id: 3, name: '東京' }]),
      /new row 0, column "name".*windows-1252/,
    );
    expect((await bytesIn(narrow)).toString('latin1')).toBe('id,name\n1,Åse\n2,Zoé\n');
  });
});

describe('a value that the column cannot take is refused', () => {
  test.each([
    [['1', '2'], 'abc', 'is not an integer'],
    [['1', '2'], '1.5', 'is not an integer'],
    [['1', '2'], '12 kg', 'is not an integer'],
    [['1', '2'], '5%', 'is not an integer'],
    [['$1.50', '$2.00'], '€3.00', 'is not a decimal'],
    [['1.5e-07', '0.25'], 'many', 'is not a number'],
    [['true', 'false'], '2', 'is not true or false'],
    [['2024-03-25', '2024-04-01'], '2024-02-30', 'is not a date'],
    [['2024-03-25', '2024-04-01'], '03/04/2024', 'is not a date'],
    [['2024-03-25', '2024-04-01'], '2024-03-25 10:00', 'is not a date'],
    [['10:00:00', '11:00:00'], '2024-03-25', 'is not a time'],
  ])('among %j: %s', async (cells, v, cause) => {
    const path = await fileOf(tableWith(cells));
    const message = (row) => new RegExp(`${row}column "v": ".+" ${cause}`);
    await expectRefusal(path, () => update(path, { set: { v }, all: true }), message(''));
    await expectRefusal(path, () => append(path, [{ id: 2 }, { id: 3, v }]), message('new row 1, '));
    await expectRefusal(
      path,
      () => append(path, Buffer.from(tableWith([cells[0], v, v, v]))),
      message('row 1 of the input, '),
    );
  });

  test('as is a row that would not read back as one', async () => {
    const path = await fileOf('name,kind\nAnn,1\nBo,2\n', { quote: '', types: { kind: 'text' } });
    await expectRefusal(
      path,
      () => update(path, { set: { name: 'a,b' }, all: true }),
      /cannot be written in this file's dialect/,
    );
    const stray = await fileOf('id,a,b\n1,x,p\n2,"y,q\n3,z,r\n', { quote: '"' });
    await expectRefusal(stray, () => update(stray, { set: { b: 's,t' }, where: 'id = 2' }), /never closed/);
  });
});

describe('types widen no further than their family', () => {
  test('a decimal gains places and an integer digits', async () => {
    const path = await fileOf('n,d\n1,1.50\n2,2.25\n');
    await append(path, [{ n: 2n ** 62n + 1n, d: '0.125' }]);
    await withSound(path, (table) => {
      expect(table.columns.map(({ type, scale }) => [type, scale])).toEqual([
        ['bigint', 0],
        ['decimal', 3],
      ]);
      expect(table.rowSync(2)).toEqual({ n: 2n ** 62n + 1n, d: 0.125 });
    });
  });

  test('a table with no rows takes the types of its first', async () => {
    const path = await fileOf('id,day,name');
    await append(path, Buffer.from('id,day,name\n1,2024-03-25,Ann\n'));
    expect(await textIn(path)).toBe('id,day,name\n1,2024-03-25,Ann\n');
    expect(await withSound(path, ({ columns }) => columns.map(({ type }) => type))).toEqual([
      'integer',
      'date',
      'text',
    ]);
  });

  test('floats stay so, whichever of their spellings are left together', async () => {
    const cells = times(600, (id) => (id % 300 === 0 ? '.5' : id % 3 === 0 ? `${1 + (id % 9)}.5e-07` : `${id}.25`));
    const path = await fileOf(tableWith(cells));
    await deleteRows(path, { where: 'id % 3 = 1' });
    await vacuum(path);
    const values = await withSound(path, (table) => times(table.rowCount, (row) => table.fieldSync(row, 'v')));
    expect(values).toEqual(cells.filter((_, id) => id % 3 !== 1).map(Number));
  });

  test('integers stay so when only those that look like phone numbers are left', async () => {
    const path = await fileOf('id,n\n1,-5\n2,+4722944744\n3,+4722944745\n');
    await deleteRows(path, { key: { id: 1 } });
    await vacuum(path);
    expect(await withSound(path, (table) => table.fieldSync(0, 'n'))).toBe(4722944744);
  });

  test('a column keeps its type when the cells that proved it are gone', async () => {
    const path = await fileOf('day,code\n25/03/2024,x\n01/04/2024,10\n02/04/2024,9\n', { key: ['code'] });
    await deleteRows(path, { key: { code: 'x' } });
    const values = '{"day":"2024-04-01","code":"10"}\n{"day":"2024-04-02","code":"9"}\n';
    expect(await textIn(path, { format: 'jsonl' })).toBe(values);
    await vacuum(path);
    expect(await textIn(path, { format: 'jsonl' })).toBe(values);
    expect(await textIn(path, { format: 'jsonl', where: "code >= '2'" })).toBe(values.split(/^/m)[1]);
  });
});

describe('on irregular tables', () => {
  test.each(times(12 * Number(process.env.FRC_ROUNDS ?? 1), (seed) => seed))(
    'old and new cells keep their values, seed %i',
    async (seed) => {
      const random = seeded(seed);
      const path = await fileOf(typedTable(random, random.pick([30, 900])).text, { pageSize: 1024 });
      const lines = (await textIn(path, { format: 'jsonl' })).split(/^/m);
      const rowsIn = () => withSound(path, (table) => times(table.rowCount, (row) => table.rowSync(row)));
      const [rows, columns] = [await rowsIn(), await withSound(path, (table) => table.columns)];
      await deleteRows(path, { where: 'id % 7 <> 3 and id % 400 < 200' });
      const kept = (_, id) => id % 7 === 3 || id % 400 >= 200;
      expect(await textIn(path, { format: 'jsonl' })).toBe(lines.filter(kept).join(''));

      await append(path, rows);
      const valuesOf = (row) =>
        columns.map(({ name, type }) => {
          const value = row[name];
          if (typeof value !== 'string' || type === 'text') return type === 'decimal' && value === 0 ? 0 : value;
          if (type !== 'timestamp')
            return value
              .replace(/(\.\d*?)0+$/, '$1')
              .replace(/\.$/, '')
              .replace(/^-0$/, '0');
          const [, whole, fraction = '', zone = 'Z'] = /^(.{19})(?:\.(\d+))?(.+)?$/.exec(value);
          return [Date.parse(whole + zone), fraction.padEnd(9, '0')];
        });
      const expected = [...rows.filter(kept), ...rows].map(valuesOf);
      expect((await rowsIn()).map(valuesOf)).toEqual(expected);
      const bytes = await bytesIn(path);
      await vacuum(path);
      expect((await bytesIn(path)).equals(bytes)).toBe(true);
      expect((await rowsIn()).map(valuesOf)).toEqual(expected);
    },
  );
});
