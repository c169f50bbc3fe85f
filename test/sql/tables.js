// A generated star schema, with nulls, keys that match nothing, and text of every storage.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { append, compress, createIndex, deleteRows, update } from '../../dist/index.js';
import { seeded, times } from '../support/random.js';

export const WORDS = ['oak', 'Oak', 'oaks', 'ash', 'école', '50%', 'a_b', "it's", '😀', 'x,y', 'say "hi"', 'pine', ''];
const SQL_TYPES = {
  int: 'BIGINT',
  big: 'HUGEINT',
  decimal: 'DECIMAL(12,2)',
  double: 'DOUBLE',
  date: 'DATE',
  timestamp: 'TIMESTAMP',
  boolean: 'BOOLEAN',
  text: 'VARCHAR',
};
const SIZES = { sale: 1500, item: 300, shop: 40, kind: 9 };

const random = seeded(5);
const orNull = (make) => (row) => (random() < 0.1 ? null : make(row));
const day = (number) => new Date(Date.UTC(2019, 10, 1 + number)).toISOString().slice(0, 10);
const word = () => random.pick(WORDS);
const sentence = (row) => `${times(1 + random.below(4), () => word() || 'elm').join(' ')} ${row % 977}`;

/** For each column, its type and what makes a cell. */
export const SCHEMA = {
  sale: {
    id: ['int', (row) => row],
    shop: ['int', orNull(() => random.below(44))],
    item: ['int', orNull(() => 1000 * random.below(320))],
    kind: ['text', orNull(word)],
    qty: ['int', orNull(() => random.below(30) - 5)],
    price: ['decimal', orNull((row) => (random.below(4000) / 4 - 50).toFixed(row < 400 ? 0 : 2))],
    ratio: ['double', orNull(() => ((random.below(200) - 40) / 8).toExponential())],
    big: ['big', orNull((row) => (row % 50 ? random.bits(63) - 2n ** 61n : random.bits(64) * 1000n))],
    day: ['date', orNull((row) => day((row >> 2) + random.below(9)))],
    moment: [
      'timestamp',
      orNull(() => `${day(random.below(500))} ${random.pick(['00:00:00', '13:05:09', '23:59:59.25'])}`),
    ],
    paid: ['boolean', orNull(() => random() < 0.7)],
    mode: ['text', orNull((row) => (row < 1200 ? word() : sentence(row)))],
    note: ['text', orNull(sentence)],
  },
  item: {
    id: ['int', (row) => 1000 * ((row * 7) % 300)],
    shop: ['int', orNull(() => random.below(44))],
    brand: ['text', orNull(word)],
    price: ['decimal', orNull(() => (random.below(400) / 4).toFixed(2))],
    note: ['text', sentence],
  },
  shop: {
    id: ['int', (row) => row + 1],
    city: ['text', orNull(word)],
    qty: ['int', orNull(() => random.below(6))],
    day: ['date', orNull(() => day(random.below(400)))],
    ratio: ['double', orNull(() => (random.below(9) / 2).toExponential())],
  },
  kind: {
    id: ['text', (row) => WORDS[row + 4]],
    label: ['text', orNull(word)],
    qty: ['int', (row) => row % 4],
  },
};

const ROWS = Object.fromEntries(
  Object.entries(SCHEMA).map(([name, columns]) => [
    name,
    times(SIZES[name], (row) => Object.values(columns).map(([, make]) => make(row))),
  ]),
);

/** Rows that a changed file had at first. */
const STRAYS = ROWS.sale.slice(0, 50).map((row) => row.with(0, -1));

function csvOf(name, rows) {
  const field = (value) => (value === '' || /[",]/.test(value) ? `"${value.replaceAll('"', '""')}"` : (value ?? ''));
  return Buffer.from([Object.keys(SCHEMA[name]), ...rows].map((row) => `${row.map(field).join(',')}\n`).join(''));
}

export async function loadDuck() {
  const duck = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  for (const [name, columns] of Object.entries(SCHEMA)) {
    await duck.run(
      `create table ${name} (${Object.entries(columns).map(([column, [type]]) => `${column} ${SQL_TYPES[type]}`)})`,
    );
    const appender = await duck.createAppender(name);
    for (const row of ROWS[name]) {
      for (const value of row) value === null ? appender.appendNull() : appender.appendVarchar(String(value));
      appender.endRow();
    }
    appender.closeSync();
  }
  return duck;
}

async function addIndexes(tables) {
  const to = (name) => ({ file: tables[name], column: 'id' });
  const indexes = {
    item: [{ key: ['id'] }, { key: ['brand'], kind: 'bitmap' }, { key: ['shop', 'price'] }],
    shop: [{ key: ['id'] }],
    kind: [{ key: ['id'] }],
    sale: [
      ...['id', 'item', 'day', 'note', 'ratio', 'big'].map((column) => ({ key: [column] })),
      { key: ['kind'], kind: 'bitmap' },
      { key: ['shop'], kind: 'bitmap' },
      { key: ['qty'], kind: 'bitsliced' },
      { key: ['shop'], kind: 'join', references: to('shop') },
      { key: ['kind'], kind: 'join', references: to('kind') },
      { key: ['shop'], kind: 'bitmap-join', references: to('shop') },
      { key: ['item'], kind: 'bitmap-join', references: to('item') },
    ],
  };
  for (const [name, list] of Object.entries(indexes))
    for (const index of list) await createIndex(tables[name], { kind: 'btree', pageSize: 512, ...index });
}

/** Writes the tables in small pages and segments. `sale` may be a dataset of some `parts`, or be `changed` into what it is, and `item` may be `sorted`. */
export async function storeTables({ level = 'default', indexed, parts, sorted, changed }) {
  const folder = mkdtempSync(join(tmpdir(), 'frc-test-'));
  const options = { level, threads: 1, pageSize: 4096, segmentBytes: 40_000 };
  const tables = Object.fromEntries(Object.keys(SCHEMA).map((name) => [name, join(folder, `${name}.frpage`)]));
  for (const [name, rows] of Object.entries(ROWS)) {
    if (name === 'sale' && parts) {
      mkdirSync(tables.sale);
      const edge = (part) => Math.round((part * rows.length) / parts);
      for (let part = 0; part < parts; part++)
        await compress(
          csvOf(name, rows.slice(edge(part), edge(part + 1))),
          join(tables.sale, `${part}.frpage`),
          options,
        );
    } else if (name === 'sale' && changed)
      await compress(csvOf(name, [...rows.slice(0, 200), ...STRAYS, ...rows.slice(200, 1100)]), tables.sale, options);
    else
      await compress(csvOf(name, rows), tables[name], {
        ...options,
        ...(sorted && name === 'item' && { key: ['id'], order: 'btree' }),
      });
  }
  if (indexed) await addIndexes(tables);
  if (changed) {
    await deleteRows(tables.sale, { where: 'id < 0' });
    for (const from of [1100, 1300]) await append(tables.sale, csvOf('sale', ROWS.sale.slice(from, from + 200)));
    for (const id of [-600, 600]) await update(tables.sale, { set: { id }, where: `id = ${-id}` });
  }
  return { tables, remove: () => rmSync(folder, { recursive: true }) };
}
