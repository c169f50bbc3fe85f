import { readFileSync, statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { append, createIndex, deleteRows, transaction, update, vacuum } from '../../dist/index.js';
import { listOf, pack, readerOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { bytesIn, expectRefusal, fileOf, textIn, withSound } from './files.js';
import { Model, textOf } from './model.js';

const SAMPLE = readFileSync(new URL('../../fixtures/sales.csv', import.meta.url), 'utf8');
const SMALL = 'id,name,price\n1,Ann,9.50\n2,Bob,3.25\n';
const MORE = 'id,name,price\n3,"Lee, Cy",12.00\n';
const BOTH = `${SMALL}3,"Lee, Cy",12.00\n`;

describe('new rows come from', () => {
  const typed = async (format) => bytesIn(await fileOf(MORE), { format });
  test.each([
    ['the same dialect', () => Buffer.from(MORE)],
    ['lines with no header', () => Buffer.from('3,"Lee, Cy",12\n')],
    ['CR LF and a byte-order mark', () => Buffer.from(`\ufeff${MORE.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', () => Buffer.from(`\ufeff${MORE}`, 'utf16le')],
    ['another dialect and order', () => Buffer.from('price;id;name\n12,0;3;Lee, Cy\n')],
    ['gzip', () => gzipSync(MORE)],
    ['a stream', () => Readable.from([...Buffer.from(MORE)].map((byte) => Buffer.of(byte)))],
    ['Arrow', () => typed('arrow')],
    ['Parquet', () => typed('parquet')],
    ['another .frpage', () => fileOf(MORE)],
    ['its bytes', async () => (await pack(MORE)).file],
    ['a stream of objects', () => Readable.from([{ price: 12, name: 'Lee, Cy', id: 3 }])],
  ])('%s', async (_, make) => {
    const path = await fileOf(SMALL);
    expect((await append(path, await make())).rows).toBe(1);
    expect(await textIn(path)).toBe(BOTH);
  });

  test('text whose backslashes are said to be escapes', async () => {
    const path = await fileOf(SMALL);
    await append(path, Buffer.from('id,name,price\n3,C\\ty,1.00\n'), { backslashes: 'escapes' });
    expect(await textIn(path)).toBe(`${SMALL}3,C\ty,1.00\n`);
  });

  test('the file itself', async () => {
    const path = await fileOf(SMALL);
    await append(path, path);
    expect(await textIn(path)).toBe(SMALL + SMALL.slice(14));
  });

  test.each([[''], ['id,name,price\n'], ['id,name,price']])(
    'an input with none, %j, which changes nothing',
    async (text) => {
      const path = await fileOf(SMALL);
      const before = readFileSync(path);
      expect((await append(path, Buffer.from(text))).rows).toBe(0);
      expect(readFileSync(path).equals(before)).toBe(true);
    },
  );
});

test.each([
  ['id,name\n3,Cy\n', /header of the input lacks the column "price"/],
  ['id,nome,price\n3,Cy,1.00\n', /has a column "nome" that the table lacks, and lacks the column "name"/],
  ['x,y,z\n3,Cy,1.00\n', /has a column "x"/],
  ['id,name,price\n3,Cy,1.00\n4,Di\n', /row 1 of the input has 2 fields, so none for column "price"/],
  ['id,name,price\n3,Cy,1.00\n4,Di,2.00\n5,Ed,3.00,x\n', /row 2 of the input has 4 fields/],
  ['id;name;price\n3;Cy;€1,00\n', /row 0 of the input, column "price"/],
  [[{ id: 3 }, { id: 4, nome: 'Di' }], /new row 1: there is no column "nome"; did you mean "name"/],
  [[{ id: {} }], /new row 0: column "id": a value must be/],
  [[[3, 'Cy', 1]], /a row is an object/],
  [{ id: 3 }, /must be a path, .* or a list of objects/],
])('rows with other columns change nothing: %j', async (rows, message) => {
  const path = await fileOf(SMALL);
  await expectRefusal(path, () => append(path, typeof rows === 'string' ? Buffer.from(rows) : rows), message);
});

describe.each([[{}], [{ key: ['name'] }]])('with the options %j', (options) => {
  test.each([
    ['id,name\n1,b\n2,a', '\n'],
    ['id,name\r\n1,b\r\n2,a', '\r\n'],
    ['id,name\n1,b\n2,a\n\n', ''],
  ])('a row follows the last line of %j', async (text, gap) => {
    const path = await fileOf(text, options);
    const newline = gap || '\n';
    await append(path, Buffer.from('3,0'));
    expect(await textIn(path)).toBe(`${text}${gap}3,0`);
    await append(path, [{ id: 4, name: 'c' }]);
    expect(await textIn(path)).toBe(`${text}${gap}3,0${newline}4,c${newline}`);
  });

  test('lines that are no rows stay where they are', async () => {
    const path = await fileOf('Sales of 2024\n\nid,name\n\n1,b\n\n2,a\n3,c\n', options);
    await update(path, { set: { name: 'z' }, where: 'id = 1' });
    expect(await textIn(path)).toBe('Sales of 2024\n\nid,name\n\n1,z\n\n2,a\n3,c\n');
    await deleteRows(path, { all: true });
    await append(path, [{ id: 4, name: 'd' }]);
    await vacuum(path);
    expect(await textIn(path)).toBe('Sales of 2024\n\nid,name\n\n4,d\n');
  });

  test('a table that was cut in pieces comes back whole', async () => {
    const [header, ...lines] = SAMPLE.split(/^/m).slice(0, 6000);
    const path = await fileOf(header + lines.slice(0, 3000).join(''), { ...options, key: options.key && ['city'] });
    for (const start of [3000, 4000, 5000])
      await append(path, Buffer.from(header + lines.slice(start, start + 1000).join('')));
    expect(await textIn(path)).toBe(header + lines.join(''));
  });
});

describe('a change costs its pages', () => {
  const pagesOf = (path) => withSound(path, (table) => listOf(table.pages()));

  test('one row rewrites one page, and one leaf of an index', async () => {
    const path = await fileOf(SAMPLE, { pageSize: 4096 });
    await createIndex(path, { key: ['total'], kind: 'btree' });
    const [before, { size }] = [await pagesOf(path), statSync(path)];
    await update(path, { set: { total: 1.23 }, where: 'order_id = 112000' });
    const offsets = new Set((await pagesOf(path)).map(({ offset }) => offset));
    expect(before.filter(({ offset }) => !offsets.has(offset))).toHaveLength(1);
    expect(statSync(path).size - size).toBeLessThan(size / 10);
  });

  test('new strings extend a dimension table, and old ones keep their codes', async () => {
    const path = await fileOf(
      `id,city\n${times(600, (id) => `${id},${['Oslo', 'Lima', 'Bern'][((id * id) % 7) % 3]}\n`).join('')}`,
    );
    for (const city of ['Quito', 'Oslo', 'Quito']) await append(path, [{ id: 1, city }]);
    expect(readerOf(readFileSync(path)).pieces.totals).toEqual([4]);
  });

  test('pages split evenly under inserts, and sparse ones join', async () => {
    const model = new Model(seeded(1), 3000);
    const path = await fileOf(textOf(model.rows), { key: ['price'], order: 'btree', pageSize: 1024 });
    for (let round = 0; round < 8; round++) await append(path, model.newRows(6, 1));
    const rows = (await pagesOf(path)).slice(0, -1).map((page) => page.rows);
    expect(Math.min(...rows)).toBeGreaterThan(Math.max(...rows) / 4);
    await deleteRows(path, { where: 'id % 10 <> 0' });
    expect((await pagesOf(path)).length).toBeLessThan(rows.length / 4);
  });

  test('tiles stay tight under inserts', async () => {
    const random = seeded(2);
    const points = (count) => times(count, () => ({ x: random.below(10_000), y: random.below(10_000) }));
    const path = await fileOf(
      `x,y\n${points(20_000)
        .map(({ x, y }) => `${x},${y}\n`)
        .join('')}`,
      { order: 'str', key: ['x', 'y'], pageSize: 1024 },
    );
    await append(path, points(5000));
    await withSound(path, async (table) => {
      await listOf(table.scan({ where: 'x between 4000 and 4400 and y between 6000 and 6400' }));
      expect(table.stats.pagesRead).toBeLessThan(table.pageCount / 12);
    });
  });

  test('appends in one transaction share their pages', async () => {
    const path = await fileOf(SMALL);
    await transaction(path, async (file) => {
      for (let id = 3; id < 200; id++) await file.append([{ id, name: 'x', price: 1 }]);
    });
    expect(statSync(path).size).toBeLessThan(2000);
  });

  test.each([[{}], [{ order: 'gbpack', key: ['qty', 'price'] }]])('vacuum gives the room back: %j', async (options) => {
    const model = new Model(seeded(3), 4000);
    const path = await fileOf(textOf(model.rows), options);
    for (let round = 0; round < 6; round++) await transaction(path, (file) => model.change(file));
    const fresh = (await pack(textOf(model.rows), options)).bytes;
    const { bytesBefore, bytes } = await vacuum(path);
    expect([bytesBefore > 1.2 * fresh, bytes]).toEqual([true, statSync(path).size]);
    expect(bytes).toBeLessThan(1.01 * fresh);
  });
});
