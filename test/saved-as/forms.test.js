import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { extracted, pack } from '../support/files.js';
import { dateAs, numberAs, save, TABLES } from './tables.js';

async function read(bytes, original = bytes) {
  const { file, notices, originalBytes } = await pack(bytes, { level: 'fast' });
  const table = await open(file);
  expect((await extracted(table)).equals(original)).toBe(true);
  expect([originalBytes, table.originalBytes]).toEqual([original.length, original.length]);
  const lines = (await extracted(table, { format: 'jsonl' })).toString().trimEnd().split('\n');
  const [names, types] = ['name', 'type'].map((key) => table.columns.map((column) => column[key]));
  return { names, types, rows: lines.map((line) => Object.values(JSON.parse(line))), notices, bytes: file.length };
}

const encoded = (encoding, mark = '') => ({ encode: (text) => iconv.encode(mark + text, encoding) });
const above = (...extra) => ({ lines: (lines) => [...extra, ...lines] });
const among = (extra) => ({
  lines: (lines) => lines.flatMap((line, at) => (at % 50 === 1 ? [extra ?? lines[0], line] : line)),
});
const dates = (pattern, clock = ' {H}:{M}:{S}') => ({ date: dateAs(pattern), timestamp: dateAs(pattern + clock) });
const numbers = (point, group) => ({
  integer: numberAs(point, group),
  amount: numberAs(point, group),
  share: numberAs(point, group),
});
const backslashed = (specials) => ({ escaped: (text) => text.replace(specials, '\\$&') });
const money = (spell) => ({ amount: (value) => spell(Math.abs(value), value < 0) });
const dollars = (value) => `$${value.toLocaleString('en-US', { minimumFractionDigits: 2 })}`;
const words = (no, yes) => ({ boolean: (value) => (value ? yes : no) });

// What the form is, how it is written, and the notice that it gets, if any.
// biome-ignore format: a table
const FORMS = [
  ['UTF-8 with a byte-order mark', encoded('utf8', '\ufeff')],
  ['UTF-16, little-endian', encoded('utf-16le', '\ufeff')],
  ['UTF-16, big-endian', encoded('utf-16be', '\ufeff')],
  ['UTF-16 with no mark', encoded('utf-16be')],
  ["Excel's Unicode text", { ...encoded('utf-16le', '\ufeff'), delimiter: '\t', newline: '\r\n' }],
  ['UTF-32', encoded('utf-32le', '\ufeff')],
  ['Windows-1252', encoded('windows-1252'), /windows-1252.*--encoding/],
  ['Latin-1', { encode: (text) => Buffer.from(text, 'latin1') }, /--encoding/],
  ['semicolons', { delimiter: ';' }],
  ['tabs', { delimiter: '\t' }],
  ['pipes', { delimiter: '|' }],
  ['a comma and a space', { delimiter: ', ' }],
  ['spaces around values', { fields: (fields) => fields.map((field) => ` ${field} `) }],
  ['spaces after values', { fields: (fields) => fields.map((field) => `${field}  `) }],
  ['twenty spaces before text', { fields: (fields) => fields.map((field) => ' '.repeat(/^"?[A-Za-zÅ]{3}.*[^e]$/s.test(field) ? 20 : 1) + field) }],
  ["Excel's sep line", { ...above('sep=;'), delimiter: ';' }],
  ['trailing delimiters', { fields: (fields) => [...fields, ''] }],
  ['several trailing delimiters', { fields: (fields) => [...fields, '', '', ''] }],
  ['trailing delimiters on rows alone', { lines: ([header, ...rows]) => [header, ...rows.map((row) => `${row},`)] }],
  ['a trailing delimiter on the header alone', { lines: ([header, ...rows]) => [`${header},`, ...rows] }],
  ['quotes around everything', { quoteAll: true }],
  ['single quotes', { quote: "'", quoteAll: true }],
  ['CRLF', { newline: '\r\n' }],
  ['CR', { newline: '\r' }],
  ['a title', above('Export of 3 March, by region', ''), /2 lines above.*--skip/],
  ['a title over semicolons', { ...above('Report, final;;;', ';;;'), delimiter: ';' }, /--skip/],
  ['comments', above('# made by hand', '# units: mm, kg')],
  ['blank lines', among('')],
  ['lines of spaces', among('  \t ')],
  ['repeated headers', among()],
  ['decimal commas', { ...numbers(',', ''), delimiter: ';' }],
  ['decimal commas in quotes', numbers(',', '')],
  ['thousands commas', numbers('.', ',')],
  ['thousands points', { ...numbers(',', '.'), delimiter: ';' }],
  ['thousands spaces', { ...numbers(',', '\u202f'), delimiter: ';' }],
  ['thousands apostrophes', numbers('.', "'")],
  ['dollars', money((value, negative) => (negative ? '-' : '') + dollars(value))],
  ['dollars in accounts', money((value, negative) => (negative ? `(${dollars(value)})` : `${dollars(value)} `))],
  ['euros in Windows-1252', { ...numbers(',', ''), amount: (value) => `${numberAs(',', '.')(value)} €`, delimiter: ';', ...encoded('cp1252') }, /--encoding/],
  ['percentages', { share: (value) => `${value}%` }],
  ['day-first dates', dates('{d}/{m}/{Y}')],
  ['day-first dates with dots', dates('{d}.{m}.{Y}')],
  ['month-first dates', dates('{n}/{e}/{Y}', ' {l}:{M}:{S} {p}')],
  ['years of two digits', dates('{m}/{d}/{y}')],
  ['year-first dates with slashes', dates('{Y}/{m}/{d}')],
  ['short month names', dates('{d}-{b}-{Y}')],
  ['whole month names', dates('{B} {e}, {Y}')],
  ['weekdays', dates('{a}, {d} {b} {Y}')],
  ['TRUE and FALSE', words('FALSE', 'TRUE')],
  ['yes and no', words('no', 'yes')],
  ...['NA', 'N/A', 'NULL', 'null', 'None', 'NaN', '\\N', '-'].map((token) => [`${token} for null`, { null: token }]),
];

describe.each(Object.entries(TABLES))('%s, saved with', (_name, table) => {
  const cleanRead = read(save(table));

  test('nothing unusual, reads as it was made', async () => {
    const { names, rows, notices } = await cleanRead;
    const iso = (date, kind) => date.toISOString().slice(0, kind === 'date' ? 10 : 19);
    const made = table.rows.map((row) =>
      row.map((value, at) => (value instanceof Date ? iso(value, table.kinds[at]) : value)),
    );
    expect({ names, rows, notices }).toEqual({ names: table.names, rows: made, notices: [] });
  });

  test.each(FORMS)('%s, reads as the clean file', async (_, style, notice) => {
    const { bytes, ...clean } = await cleanRead;
    const saved = await read(save(table, style));
    expect(saved).toMatchObject({ ...clean, notices: notice ? [expect.stringMatching(notice)] : [] });
    expect(saved.bytes).toBeLessThan(1.1 * bytes + 150);
  });

  test('exponents, has the same values', async () => {
    const exponent = (value) =>
      value
        .toExponential()
        .toUpperCase()
        .replace(/([-+])(\d)$/, '$10$2');
    expect((await read(save(table, { amount: exponent, share: exponent }))).rows).toEqual((await cleanRead).rows);
  });

  test('no header, has the same rows', async () => {
    const { types, rows } = await cleanRead;
    const names = table.names.map((_, at) => `column${at}`);
    expect(await read(save(table, { lines: (lines) => lines.slice(1) }))).toMatchObject({ names, types, rows });
  });

  test('empty and repeated names, has the same rows', async () => {
    const header = ['', 'a', 'a', ...table.names.slice(3)];
    const { names, rows } = await read(save({ ...table, names: header }));
    expect({ names, rows }).toEqual({
      names: ['column0', 'a', 'a_1', ...header.slice(3)],
      rows: (await cleanRead).rows,
    });
  });

  test("R's row names, has them as a first column", async () => {
    const lines = ([header, ...rows]) => [header, ...rows.map((row, at) => `"${at + 1}",${row}`)];
    expect(await read(save(table, { lines }))).toMatchObject({
      names: ['column0', ...table.names],
      rows: (await cleanRead).rows.map((row, at) => [at + 1, ...row]),
      notices: [expect.stringContaining('row names')],
    });
  });

  test('gzip, reads as the clean file', async () => {
    expect(await read(gzipSync(save(table)), save(table))).toEqual(await cleanRead);
  });

  test.each([
    ['backslash escapes', backslashed(/["\\]/g)],
    ['backslashes before quotes alone', { ...backslashed(/"/g), quoteAll: true }],
    [
      'backslash escapes and no quotes',
      {
        lines: (lines) =>
          lines.map((line) =>
            line.replace('"say ""hi"""', 'say \\"hi\\"').replace(/"Zoë ""Zo"" Park"/, 'Zoë \\"Zo\\" Park'),
          ),
      },
    ],
  ])('%s, has the same rows', async (_, style) => {
    const text = table.kinds.lastIndexOf('text');
    const quoting = { ...table, rows: table.rows.with(5, table.rows[5].with(text, 'say "hi"')) };
    expect((await read(save(quoting, style))).rows).toEqual((await read(save(quoting))).rows);
  });

  test('Shift-JIS, has the same rows', async () => {
    const text = (value) =>
      value.replace(/[^\0-~]/g, (letter) => ['東京', 'ソ表', 'ポート', 'ｶﾅの'][letter.charCodeAt(0) % 4]);
    const saved = await read(save(table, { text, ...encoded('shift_jis') }));
    expect(saved.rows).toEqual((await read(save(table, { text }))).rows);
    expect(saved.notices).toEqual([expect.stringContaining('shift_jis')]);
  });
});

test.each([
  ['UTC', '{Y}-{m}-{d} {H}:{M}:{S} UTC', 'Z'],
  ['an offset', '{d} {b} {Y} {H}:{M}:{S} +0530', '+05:30'],
  ['fractions of a second', '{d}.{m}.{Y} {H}:{M}:{S}.250', '.250'],
])('timestamps with %s come out in ISO 8601', async (_, pattern, end) => {
  const { rows } = await read(save(TABLES.readings, { timestamp: dateAs(pattern) }));
  expect(rows.map((row) => row[1])).toEqual(TABLES.readings.rows.map((row) => row[1].toISOString().slice(0, 19) + end));
});

test('columns that spaces line up lose those spaces', async () => {
  const table = TABLES.readings;
  const fields = (cells) => cells.map((cell, at) => (at === 0 ? cell.padEnd(30) : cell.padStart(at === 1 ? 19 : 8)));
  expect((await read(save(table, { fields }))).rows).toEqual((await read(save(table))).rows);
});
