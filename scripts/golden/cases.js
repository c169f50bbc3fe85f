// Each case writes one golden file, and returns what it holds. That is worked out from the input, never read back.
import { readFileSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { append, compress, createIndex, deleteRows, update } from '../../dist/index.js';
import { generatedTable, ipcOf } from '../../test/arrow/tables.js';
import * as formatTables from '../../test/format/tables.js';
import { inFolder, sha256 } from '../../test/golden/records.js';
import { times } from '../../test/support/random.js';
import { CITIES, indexesOf, orderRows, textOf } from './orders-table.js';
import { clusters, DIALECTS, dice, rarities, towns } from './text-tables.js';

const INDEXES = indexesOf(inFolder('cities.frpage'));
const ORDERS = orderRows(2000);

const fromText = (text, options) => async (path) => {
  await compress(Buffer.from(text), path, options);
  return { original: sha256(text) };
};

/** `change` may change the file once it has its indexes, and gives the rows that `extract` then has. */
const fromOrders =
  (options, indexNames = [], change = () => ORDERS) =>
  async (path) => {
    await compress(Buffer.from(textOf(ORDERS)), path, { pageSize: 1024, ...options });
    for (const name of indexNames) await createIndex(path, { ...INDEXES[name].options, name });
    const rows = await change(path);
    const lookups = indexNames.map((index) => {
      const { where, sql, matches } = INDEXES[index];
      return { index, where, sql, ids: rows.filter(matches).map(({ id }) => id) };
    });
    return { original: sha256(textOf(rows)), rows: { 0: rows[0], 1234: rows[1234] }, lookups };
  };

async function changeRows(path) {
  const more = orderRows(300, 5000);
  await append(path, more);
  await update(path, { set: { quantity: 7, buyer: 'a new buyer', x: 120.25 }, where: 'id % 100 = 8' });
  await deleteRows(path, { where: 'id between 300 and 520 or id % 97 = 0' });
  return [...ORDERS, ...more]
    .map((row) => (row.id % 100 === 8 ? { ...row, quantity: 7, buyer: 'a new buyer', x: 120.25 } : row))
    .filter(({ id }) => (id < 300 || id > 520) && id % 97 !== 0);
}

/** These come back with equal values and not equal bytes, so the input is kept. */
const fromTyped = (source, write) => async (path) => {
  await write(inFolder(source));
  await compress(inFolder(source), path);
  return { source };
};

const writeArrow = (format) => (path) => writeFileSync(path, ipcOf(generatedTable(1, 120), format), { flag: 'wx' });

async function writeParquet(path) {
  const select = `select n::int as id, n % 3 = 0 as flag, (n * 37 % 1000 / 100)::decimal(9, 2) as price, sqrt(n) as root,
    date '2024-01-01' + n::int as day, timestamp '2024-01-01' + to_seconds(n * n) as moment,
    case when n % 5 > 0 then 'name ' || n % 11 end as name, [n, n + 1] as pair, { 'x': n } as point from range(300) t(n)`;
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(`copy (${select}) to $1 (format parquet)`, [path]);
}

const spoilt = (source, fails, spoil) => async (path) => {
  writeFileSync(path, spoil(readFileSync(inFolder(`${source}.frpage`))), { flag: 'wx' });
  return { fails };
};

function asVersion2(file) {
  file.writeUInt32LE(2, 8);
  file.writeUInt32LE(crc32(file.subarray(0, 12)), 12);
  return file;
}

const flipped = (place) => (file) => file.with(place(file), file.at(place(file)) ^ 4);
/** A changed file goes on from the tail of its first state. */
const atFirstCommit = (file) => file.subarray(0, file.indexOf('FRPG', 8) + 4);
const byCity = () => ORDERS.toSorted((left, right) => Buffer.compare(Buffer.from(left.city), Buffer.from(right.city)));
const WAREHOUSE = ['unpaid', 'slices', 'dayCopy', 'buyerCopy', 'statusCopy', 'cityJoin', 'depotJoin'];
const LEVEL_ROWS = { fast: 100, default: 2000, best: 100 };
/** These need few rows to show their encodings. */
const MOST_ROWS = { noise: 200, spellings: 400, texts: 1000 };

/** By name, in an order that has each file before those that are made from it. */
export const CASES = {
  ...Object.fromEntries(
    Object.entries(LEVEL_ROWS).flatMap(([level, rows]) =>
      Object.entries(formatTables).map(([name, make]) => [
        `${level}-${name}`,
        fromText(make(Math.min(rows, MOST_ROWS[name] ?? rows)), { level }),
      ]),
    ),
  ),
  ...Object.fromEntries(Object.entries(DIALECTS).map(([name, input]) => [`dialect-${name}`, fromText(...input)])),
  'default-rarities': fromText(rarities(500)),
  'best-dice': fromText(dice(8000), { level: 'best' }),
  'many-segments': fromText(towns(3000), { segmentBytes: 120 }),
  'no-rows': fromText('id,name\n'),
  cities: fromText(textOf(CITIES)),
  dataset: fromOrders({ partSize: 50_000 }),

  'origin-arrow': fromTyped('origin-arrow.arrow', writeArrow('file')),
  'origin-arrow-stream': fromTyped('origin-arrow-stream.arrows', writeArrow('stream')),
  'origin-parquet': fromTyped('origin-parquet.parquet', writeParquet),

  'order-btree': fromOrders({ order: 'btree', key: ['city/day', 'id'] }, ['byCity']),
  'order-gray': fromOrders({ order: 'gray', key: ['status', 'city'], level: 'fast' }),
  'order-gbpack': fromOrders({ order: 'gbpack', key: ['x', 'y'] }, ['windowByGbpack']),
  'order-quality': fromOrders({ order: 'gbpack', quality: true, key: ['x', 'y'] }),
  'order-str': fromOrders({ order: 'str', key: ['x', 'y'] }, ['windowByStr']),
  'order-discarded': fromOrders({ order: 'btree', key: ['city'], discardOrder: true }, ['cityGroups'], byCity),

  'index-trees': fromOrders({}, ['byId', 'byShelf', 'byBuyer', 'byDay', 'byQuantity', 'window']),
  'index-warehouse': fromOrders({}, WAREHOUSE),
  'index-clusters': async (path) => {
    const record = await fromText(clusters(20_000))(path);
    await createIndex(path, { kind: 'btree', key: ['k'], name: 'byK' });
    const ids = [0, 19_960].flatMap((first) => times(40, (step) => first + step));
    return { ...record, lookups: [{ index: 'byK', where: 'k = 0', ids }] };
  },

  changed: fromOrders({}, ['byId', 'window', 'unpaid', 'slices', 'buyerCopy', 'cityJoin', 'depotJoin'], changeRows),
  'changed-sorted': fromOrders({ order: 'btree', key: ['city', 'x'] }, ['byCity'], changeRows),

  'bad-cut': spoilt('cities', 'truncated', (file) => file.subarray(0, -20)),
  'bad-cut-at-a-commit': spoilt('index-clusters', 'truncated', atFirstCommit),
  'bad-flipped-page': spoilt(
    'fast-related',
    'corrupt',
    flipped((file) => file.length >> 1),
  ),
  'bad-flipped-root': spoilt(
    'cities',
    'corrupt',
    flipped(() => -20),
  ),
  'bad-later-version': spoilt('cities', 'unsupported', asVersion2),
};
