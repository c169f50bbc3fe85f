import { writeFileSync } from 'node:fs';
import * as arrow from 'apache-arrow';
import { expect, test } from 'vitest';
import { IpcWriter } from '../../dist/export/arrow/ipc-writer.js';
import { textTable } from '../../dist/export/table.js';
import { estimate, open } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { extracted, LEVELS, listOf, pack, tableOf } from '../support/files.js';
import { times } from '../support/random.js';
import { arrowOf, contentsOf, fixture, generatedTable, ipcOf, jsonOf } from './tables.js';

test.each(LEVELS)('every value and type comes back at the %s level', async (level) => {
  for (const [seed, format] of ['file', 'stream'].entries()) {
    const original = generatedTable(seed + 2 * LEVELS.indexOf(level), 700);
    const table = await tableOf(ipcOf(original, format), { level, segmentBytes: 60_000 });
    const restored = await extracted(table);
    expect(restored.toString('latin1', 0, 6) === 'ARROW1').toBe(format === 'file');
    expect(contentsOf(arrow.tableFromIPC(restored))).toEqual(contentsOf(original));
    expect((await table.verify()).problems).toEqual([]);
  }
});

test.each(['btree', 'gbpack', 'str', 'gray'])('a table in %s order comes back in its own', async (order) => {
  const original = generatedTable(order.length, 500);
  const table = await tableOf(ipcOf(original), { order, key: ['price', 'word'], segmentBytes: 50_000 });
  expect(contentsOf(await arrowOf(table))).toEqual(contentsOf(original));
  expect((await table.verify()).problems).toEqual([]);
});

test('keys sort as their declared types, and filters find them', async () => {
  const bytes = ipcOf(
    new arrow.Table({
      x: arrow.vectorFromArray([Number.NaN, 2, null, Infinity, -Infinity, -0.5, 10], new arrow.Float64()),
      code: arrow.vectorFromArray(['10', '9', 'NA', null, '', '100', '8'], new arrow.Utf8()),
    }),
  );
  const sorted = (key) => tableOf(bytes, { order: 'btree', key: [key], discardOrder: true });
  const column = async (table, name, where) => (await jsonOf(table, { where })).map((line) => JSON.parse(line)[name]);
  expect(await column(await sorted('code'), 'code')).toEqual(['', '10', '100', '8', '9', 'NA', null]);
  const table = await sorted('x');
  expect(await column(table, 'x')).toEqual([-Infinity, -0.5, 2, 10, Infinity, 'NaN', null]);
  expect(await column(table, 'x', 'x > 5')).toEqual([10, Infinity, 'NaN']);
  expect(await column(table, 'x', 'x is null')).toEqual([null]);
});

test.each([{}, { order: 'btree', key: ['tiny'] }])(
  'a selection gives those rows and columns, with %j',
  async (options) => {
    const original = generatedTable(9, 600);
    const table = await tableOf(ipcOf(original), { ...options, segmentBytes: 40_000 });
    const columns = ['label', 'odd', 'id'];
    const part = await arrowOf(table, { columns, rows: { start: 100, end: 450 } });
    expect(contentsOf(part)).toEqual(contentsOf(original.select(columns).slice(100, 450)));
    const found = await arrowOf(table, { columns: ['id'], where: "word = 'NA' or flag and tiny < 0" });
    const wanted = [...original.select(['id', 'word', 'flag', 'tiny'])].filter(
      ({ word, flag, tiny }) => word === 'NA' || (flag && tiny < 0),
    );
    expect([...found.getChild('id')]).toEqual(wanted.map(({ id }) => id));
  },
);

test('threads do not change the file', async () => {
  const bytes = ipcOf(generatedTable(3, 400));
  const [alone, threaded] = await Promise.all([1, 2].map((threads) => pack(bytes, { threads, segmentBytes: 20_000 })));
  expect(threaded.file.equals(alone.file)).toBe(true);
  expect(alone.originalBytes).toBe(bytes.length);
});

test('names and metadata stay as they are', async () => {
  const fields = [' a', ' a', ''].map(
    (name) => new arrow.Field(name, new arrow.Int32(), false, new Map([['unit', name]])),
  );
  const schema = new arrow.Schema(fields, new Map([['made by', 'a test']]));
  const table = await tableOf(ipcOf(new arrow.Table(schema, [])));
  expect(table.columns).toEqual(['a', 'a_1', 'column2'].map((name) => ({ name, type: 'integer', scale: 0 })));
  const { schema: restored } = await arrowOf(table);
  expect([restored.fields, restored.metadata]).toEqual([fields, schema.metadata]);
});

test('nulls of a lone column are rows, sorted or not', async () => {
  const cells = [null, 'b,c', '', null, 'two\n\nlines', '"', '#', ' '];
  const bytes = ipcOf(new arrow.Table({ only: arrow.vectorFromArray(cells, new arrow.Utf8()) }));
  for (const options of [{}, { order: 'btree', key: ['only'] }])
    expect([...(await arrowOf(await tableOf(bytes, options))).getChild('only')]).toEqual(cells);
});

test('rows with no columns are counted', async () => {
  const writer = new IpcWriter({ fields: [], metadata: [] }, true);
  const table = await tableOf(Buffer.concat([writer.begin(), writer.batch(3, []), writer.end()]));
  expect(await jsonOf(await tableOf(await extracted(table)))).toEqual(['{}', '{}', '{}']);
});

const RARE_ROWS = [
  `{"runs":"on","view":"${'longer than twelve bytes '.repeat(20)}","ranges":[8,null],"either":{"type":0,"value":5},"gap":{"months":1,"days":2,"nanoseconds":3},"short":1.50,"far":"+146138514283-06-19T07:45:04Z","tags":[\t "a",\tnull]}`,
  '{"runs":"on","view":null,"ranges":[],"either":{"type":1,"value":"x"},"gap":null,"short":-0.01,"far":"1970-01-01T00:00:00Z","tags":[]}',
  '{"runs":null,"view":"","ranges":[7,8],"either":{"type":0,"value":null},"gap":{"months":-1,"days":0,"nanoseconds":4611686018427387904},"short":null,"far":"-032873-11-12T23:23:44Z","tags":["a"]}',
];

test.each(['rare-types.feather', 'rare-types.arrows'])(
  "pyarrow's compressed %s reads, and reads again",
  async (name) => {
    for (const options of [{}, { order: 'btree', key: ['far'] }]) {
      const table = await tableOf(fixture(name), options);
      expect(await jsonOf(table)).toEqual(RARE_ROWS);
      expect(await jsonOf(await tableOf(await extracted(table)))).toEqual(RARE_ROWS);
    }
  },
);

test('nested values fill one cell of an aligned table', async () => {
  const table = await tableOf(fixture('rare-types.arrows'));
  const text = Buffer.concat(await listOf(textTable(table, { columns: ['either', 'ranges', 'short'] }))).toString();
  expect(text).toMatch(/\{"type":0,"value":5\} .*\[8,null\] .*1\.50\n/);
});

test('rows have JavaScript values', async () => {
  const original = new arrow.Table({
    long: arrow.makeVector(BigInt64Array.of(2n ** 53n + 1n)),
    short: arrow.makeVector(BigInt64Array.of(5n)),
    nan: arrow.makeVector(Float32Array.of(Number.NaN)),
    code: arrow.vectorFromArray(['12'], new arrow.Utf8()),
    blob: arrow.vectorFromArray([Uint8Array.of(0, 255)], new arrow.Binary()),
    list: arrow.vectorFromArray([[1.5]]),
  });
  const table = await tableOf(ipcOf(original));
  expect(await table.row(0)).toEqual({
    long: 2n ** 53n + 1n,
    short: 5,
    nan: Number.NaN,
    code: '12',
    blob: '00ff',
    list: '[1.5]',
  });
});

test('Arrow takes about the room of the same CSV, as its estimate says', async () => {
  const price = times(20_000, (row) => ((row * 7919) % 10_007) / 100);
  const zip = price.map((_, row) => String(10_000 + 3 * row));
  const path = scratchFolder()('t.arrow');
  const bytes = ipcOf(
    new arrow.Table({ price: arrow.vectorFromArray(price), zip: arrow.vectorFromArray(zip, new arrow.Utf8()) }),
  );
  writeFileSync(path, bytes);
  const [fromArrow, fromCsv] = await Promise.all([
    pack(bytes),
    pack(`price,zip\n${price.map((cell, row) => `${cell},${zip[row]}\n`).join('')}`),
  ]);
  expect(fromArrow.bytes).toBeLessThan(1.05 * fromCsv.bytes + 200);
  const predicted = await estimate(path);
  expect(predicted.bytes / fromArrow.bytes).toBeCloseTo(1, 1);
  expect(predicted).toMatchObject({ originalBytes: bytes.length, columns: [{ type: 'float' }, { type: 'text' }] });
  expect((await open(fromArrow.file)).originalFormat).toBe('arrow');
});
