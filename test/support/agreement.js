// Reads a file in every way that the library offers, and holds each against the input and the others.
import assert from 'node:assert/strict';
import { parse } from 'csv-parse/sync';
import { open } from '../../dist/index.js';
import { extracted, listOf, pack, readerOf } from './files.js';
import { times } from './random.js';
import { fieldText, splitFields } from './split-model.js';

const decode = (text) => (text === null ? null : Buffer.from(text, 'latin1').toString());

/** Names the first item that differs, where a diff of the whole lists would bury it. */
export function assertSameItems(actual, expected, what) {
  const at = expected.findIndex((item, index) => !Object.is(item, actual[index]));
  if (at >= 0) assert.deepEqual({ what, at, item: actual[at] }, { what, at, item: expected[at] });
  assert.equal(actual.length, expected.length, `${what}: ${actual.length} items, not ${expected.length}`);
}

function ticksOf(text, { type, scale }) {
  const [, clock, fraction = '', zone] = /^(.*?\d\d:\d\d:\d\d)(?:\.(\d+))?(.*)$/.exec(text);
  const seconds = Date.parse(`${type === 'time' ? '1970-01-01T' : ''}${clock}${zone || 'Z'}`) / 1000;
  return BigInt(seconds) * 10n ** BigInt(scale) + BigInt(fraction.padEnd(scale, '0'));
}

function asScanned(value, column) {
  if (value === null || Array.isArray(column.values)) return value;
  if (column.type === 'boolean') return Number(value);
  if (column.type === 'date') return Date.parse(value) / 86_400_000;
  return column.values instanceof BigInt64Array ? ticksOf(value, column) : value;
}

async function checkScan(table, selection, { start, end, names }, values) {
  let row = start;
  // Batches must outlast the scan, unless they are reused.
  for await (const batch of selection.reuse ? table.scan(selection) : await listOf(table.scan(selection))) {
    assert.equal(batch.firstRow, row);
    assertSameItems(
      batch.columns.map(({ name }) => name),
      names,
      'scanned columns',
    );
    for (const column of batch.columns) {
      assertSameItems(
        Array.from(column.values, (value, at) => (column.nulls[at] ? null : (column.dictionary?.[value] ?? value))),
        values
          .get(column.name)
          .slice(row, row + batch.rowCount)
          .map((value) => asScanned(value, column)),
        `scan of ${column.name} from row ${row}`,
      );
    }
    row += batch.rowCount;
  }
  assert.equal(row, end);
}

async function checkJson(table, selection, { start, end, names }, values) {
  const lines = (await extracted(table, { ...selection, format: 'jsonl' })).toString().split('\n').slice(0, -1);
  const objects = lines.map((line) => JSON.parse(line));
  const types = new Map(table.columns.map(({ name, type }) => [name, type]));
  for (const name of names) {
    // JSON.parse rounds long numbers, so they are compared as doubles here.
    const numeric = ['bigint', 'decimal'].includes(types.get(name));
    const comparable = (value) => (numeric && value !== null ? Number(value) + 0 : value);
    assertSameItems(
      objects.map((object) => comparable(object[name])),
      values.get(name).slice(start, end).map(comparable),
      `JSON of ${name}`,
    );
  }
}

async function checkDelimited(table, selection, { start, end, names }, texts) {
  for (const [format, delimiter] of [
    ['csv', ','],
    ['tsv', '\t'],
  ]) {
    const output = await extracted(table, { ...selection, format, header: true });
    const options = { delimiter, encoding: 'latin1', record_delimiter: '\n' };
    const [header = [], ...records] = parse(output, options);
    assertSameItems(header.map(decode), names, `${format} header`);
    names.forEach((name, place) => {
      assertSameItems(
        records.map((record) => record[place]),
        texts
          .get(name)
          .slice(start, end)
          .map((text) => text ?? ''),
        `${format} of ${name}`,
      );
    });
  }
}

async function checkSourceDialect(table, selection, { start, end, names }, records, dialect) {
  const places = selection.columns && names.map((name) => table.columns.findIndex((column) => column.name === name));
  const lines = records
    .slice(start, end)
    .map((fields) => (places?.map((place) => fields[place] ?? '') ?? fields).join(dialect.delimiter) + dialect.newline);
  const output = await extracted(table, { ...selection, header: false });
  assertSameItems(output.toString('latin1').split('\n'), lines.join('').split('\n'), 'rows in their own dialect');
}

/** Selections of columns, rows and pages, each with the rows and names that it should give. */
function selectionsOf(table, pages) {
  const all = table.columns.map(({ name }) => name);
  const count = table.rowCount;
  const whole = [{}, { start: 0, end: count, names: all }];
  if (count === 0) return [whole];
  const names = all.filter((_, place) => place % 2 === 0).reverse();
  const [start, end] = [Math.floor(count / 3), Math.min(Math.ceil(count / 1.7), Math.floor(count / 3) + 300)];
  const { page, firstRow, rows } = pages[pages.length >> 1];
  return [
    whole,
    [
      { columns: names, rows: { start, end } },
      { start, end, names },
    ],
    [{ pages: { start: page, end: page + 1 } }, { start: firstRow, end: firstRow + rows, names: all }],
  ];
}

/** Compresses `input`, as UTF-8, and checks all reads. Returns the table, its file, and each column's values and texts by name. */
export async function checkAllReads(input, options) {
  const bytes = Buffer.from(input);
  const { file, notices } = await pack(bytes, { encoding: 'utf-8', ...options });
  const table = await open(file);
  assert.ok((await extracted(table)).equals(bytes), 'the original comes back');
  assert.deepEqual((await table.verify()).problems, []);

  const { dialect, preamble } = readerOf(file).description;
  const records = splitFields(bytes.toString('latin1', preamble.length), dialect);
  assert.equal(table.rowCount, records.length);
  const rows = times(table.rowCount, (row) => table.rowSync(row));
  const [values, texts] = [new Map(), new Map()];
  table.columns.forEach(({ name, type }, place) => {
    values.set(
      name,
      rows.map((row) => row[name]),
    );
    texts.set(
      name,
      records.map((fields) => fieldText(fields[place], dialect)),
    );
    const asValue = (text) => (text === '' && dialect.quotedNulls ? null : decode(text));
    if (type === 'text') assertSameItems(values.get(name), texts.get(name).map(asValue), `text of ${name}`);
  });
  // Backwards, so that no read finds its block decoded by the one before.
  for (let row = table.rowCount - 1; row >= 0; row--) {
    const { name } = table.columns[row % table.columns.length];
    assert.equal(table.fieldSync(row, name), rows[row][name], `field ${name} of row ${row}`);
  }
  const pages = await listOf(table.pages());
  for (const { page, firstRow, rows: count } of pages)
    for (const slot of [0, count - 1]) assert.deepEqual(table.getSync(page, slot), rows[firstRow + slot]);

  for (const [selection, wanted] of selectionsOf(table, pages)) {
    for (const quick of [{}, { reuse: true }, { codes: true }])
      await checkScan(table, { ...selection, ...quick }, wanted, values);
    await checkJson(table, selection, wanted, values);
    await checkDelimited(table, selection, wanted, texts);
    await checkSourceDialect(table, selection, wanted, records, dialect);
  }
  assert.equal((await table.info()).columns.length, table.columns.length);
  return { table, file, notices, values, texts, dialect };
}
