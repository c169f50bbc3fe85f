import * as arrow from 'apache-arrow';
import { expect, test } from 'vitest';
import { append, deleteRows, update, vacuum } from '../../dist/index.js';
import { arrowOf, contentsOf, generatedTable, ipcOf } from '../arrow/tables.js';
import { bytesIn, expectRefusal, fileOf, textIn, withSound } from './files.js';

const contentsIn = (path) => withSound(path, async (table) => contentsOf(await arrowOf(table)));
const jsonIn = async (path, options) => (await textIn(path, { ...options, format: 'jsonl' })).split(/^/m);

test.each([[{}], [{ key: ['day', 'word'], order: 'btree' }]])(
  'Arrow rows of every type are appended and deleted: %j',
  async (options) => {
    const [first, more] = [generatedTable(1, 300), generatedTable(2, 200)];
    const [path, other] = [await fileOf(ipcOf(first), { ...options, pageSize: 4096 }), await fileOf(ipcOf(more))];
    const lines = [...(await jsonIn(path)), ...(await jsonIn(other))];
    await append(path, ipcOf(more));
    const joined = ([{ field, cells }, { cells: added }]) => ({
      field,
      cells: Array.isArray(cells) ? [...cells, ...added] : `${cells.slice(0, -1)},${added.slice(1)}`,
    });
    const expected = contentsOf(first).map((column, place) => joined([column, contentsOf(more)[place]]));
    expect(await contentsIn(path)).toEqual(expected);
    await vacuum(path);
    expect(await contentsIn(path)).toEqual(expected);

    await deleteRows(path, { where: 'id % 3 = 0' });
    const idAndText = (line) =>
      (({ id, word, label, lists, point }) => ({ id, word, label, lists, point }))(JSON.parse(line));
    expect((await jsonIn(path)).map(idAndText)).toEqual(lines.map(idAndText).filter(({ id }) => id % 3 !== 0));
  },
);

test('values are held to the declared types', async () => {
  const path = await fileOf(ipcOf(generatedTable(3, 20)));
  const set = {
    tiny: -128,
    single: 0.5,
    money: '12.3',
    label: 'new',
    lists: '[ "\\u00e9", null ]',
    key: 'C0FFEE',
    word: '',
  };
  await update(path, { set, where: 'id = 0' });
  const { tiny, single, label, lists, key, word } = await withSound(path, async (table) =>
    (await arrowOf(table)).get(0),
  );
  expect([tiny, single, label, [...lists], [...key], word]).toEqual([
    -128,
    0.5,
    'new',
    ['é', null],
    [0xc0, 0xff, 0xee],
    '',
  ]);
  expect(await withSound(path, (table) => Number(table.fieldSync(0, 'money')))).toBe(12.3);

  const misfits = {
    tiny: 128,
    huge: -1,
    half: 0.1,
    single: 1e300,
    money: '0.001',
    flag: 'maybe',
    clock: '10:00:00.0000001',
    day: '2024-02-30',
    key: 'c0ff',
    lists: '[1]',
    point: '{"x":1}',
    nothing: 1,
  };
  for (const [name, value] of Object.entries(misfits))
    await expectRefusal(path, () => update(path, { set: { [name]: value }, all: true }), `column "${name}"`);
  const labels = Array.from({ length: 130 }, (_, id) => ({ id, label: `label ${id}` }));
  await expectRefusal(path, () => append(path, labels), /column "label": .* too many for 8-bit indexes/);
});

test('dates outside the years 0 to 9999 are found and changed', async () => {
  const days = Int32Array.of(-800_000, 0, 3_000_000, 2 ** 31 - 1);
  const day = arrow.makeVector(arrow.makeData({ type: new arrow.DateDay(), data: days }));
  const path = await fileOf(ipcOf(new arrow.Table({ day })));
  expect(await deleteRows(path, { where: "day > '9999-12-31'" })).toEqual({ rows: 2 });
  await update(path, { set: { day: '+010183-09-21' }, where: "day < '0001-01-01'" });
  const { data } = await withSound(path, async (table) => (await arrowOf(table)).getChild('day'));
  expect([...data[0].values.subarray(0, 2)]).toEqual([Date.parse('+010183-09-21') / 86_400_000, 0]);
});

test('a column that allows no nulls takes none', async () => {
  const vector = arrow.makeVector(Int32Array.of(1, 2));
  const schema = new arrow.Schema([new arrow.Field('n', vector.type, false)]);
  const data = arrow.makeData({ type: new arrow.Struct(schema.fields), children: vector.data });
  const path = await fileOf(ipcOf(new arrow.Table(new arrow.RecordBatch(schema, data))));
  await expectRefusal(path, () => append(path, [{}]), /column "n": a null is not allowed/);
});

test('a table from Parquet takes CSV, and comes back as Parquet', async () => {
  const path = await fileOf(await bytesIn(await fileOf('id,day,name\n1,2024-03-25,Ann\n'), { format: 'parquet' }));
  await append(path, Buffer.from('id;day;name\n2;26.03.2024;007\n'));
  expect(await textIn(await fileOf(await bytesIn(path)), { format: 'csv' })).toBe(
    'id,day,name\n1,2024-03-25,Ann\n2,2024-03-26,007\n',
  );
});
