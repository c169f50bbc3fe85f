import { expect, test } from 'vitest';
import { SMALL, workspace } from './workspace.js';

const CITIES = ['Lisbon', 'Oslo', 'Nairobi', 'Quito', 'Osaka'];
const scatter = (row) => Math.imul(row + 1, 0x9e3779b1) >>> 8;
const table = (header, rows, line) => `${header}\n${Array.from({ length: rows }, (_, row) => line(row)).join('\n')}\n`;
const ORDERS = table(
  'invoice,city,amount,year',
  2000,
  (row) => `INV-${String(row).padStart(6, '0')},${CITIES[scatter(row) % 5]},${scatter(row) % 977},2024`,
);

test('--codecs runs every codec on numbers and dictionary codes, and skips constants', () => {
  const report = JSON.parse(workspace({ 't.csv': ORDERS }).ok('bench --codecs --json t.csv')).codecs;
  expect(report).toMatchObject({ rows: 2000, whole: true, vectors: 3, values: 6000 });
  expect(report.codecs.map(({ name }) => name)).toEqual(expect.arrayContaining(['huffman', 'lz77', 'lzw']));
  expect(report.codecs.filter(({ stored }) => stored).map(({ name }) => name)).toEqual(['mixing', 'arithmetic']);
  expect(report.codecs.reduce((sum, { wins }) => sum + wins, 0)).toBe(3);
});

test('--codecs reads only the start of a large table, and cuts it into pages', () => {
  const large = table('n,filler', 30_000, (row) => `${scatter(row) % 7},${'x'.repeat(100)}`);
  const report = JSON.parse(workspace({ 't.csv': large }).ok('bench --codecs --json t.csv')).codecs;
  expect(report).toMatchObject({ whole: false, vectors: 2, values: report.rows });
  expect(report.sampledBytes).toBeLessThanOrEqual(2 * 1024 * 1024);
});

test('--text measures each strategy on each text column, and its picks are those of compress', () => {
  const { ok } = workspace({ 't.csv': ORDERS });
  const { columns } = JSON.parse(ok('bench --text --json t.csv')).text;
  expect(columns).toMatchObject([
    { name: 'invoice', picked: 'template' },
    { name: 'city', picked: 'whole' },
  ]);
  expect(columns[0].bytes.raw).toBeGreaterThanOrEqual(2000 * 'INV-000000'.length);
  for (const { bytes, picked, pickedBytes } of columns) {
    expect(Object.keys(bytes)).toEqual(['raw', 'whole', 'word', 'affix', 'pair', 'symbol', 'template']);
    expect(pickedBytes).toBeGreaterThanOrEqual(bytes[picked]);
    expect(pickedBytes).toBeLessThan(bytes.raw / 5);
  }
  ok('compress t.csv');
  const [invoice, city] = JSON.parse(ok('info --json t.frpage')).columns;
  expect([invoice.encoding, city.encoding]).toEqual([
    expect.stringContaining('template'),
    expect.stringContaining('dimension table'),
  ]);
});

test('both suites report on tiny, ragged and empty tables', () => {
  const { ok } = workspace({ 't.csv': `${SMALL}4\n5,Di,1,extra\n`, 'empty.csv': '' });
  const report = ok('bench --codecs --text t.csv empty.csv');
  expect(report).toMatch(/t\.csv.*huffman.*template.*name.*total.*empty\.csv.*nothing to code.*no text columns/s);
  expect(report).not.toMatch(/NaN|Infinity/);
});

test.each(['--codecs', '--text'])('%s names a missing file', (flag) => {
  expect(workspace().fails(1, `bench ${flag} --json gone.csv`)).toContain('gone.csv');
});
