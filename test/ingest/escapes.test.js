// Generated rows, written as databases and Python write them with backslashes, must read as those rows.
import { describe, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { readFile } from '../format/reader/file.js';
import { cursorOf, matchingRows, segmentsOf } from '../query/filtering.js';
import { extracted, pack, tableOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';

const NAMES = ['id', 'the,\tname', 'note', 'size'];
const PIECES = [...'ab N0,\t"\\\né', '\r\n', 'word'];
const LETTERS = { '\n': 'n', '\r': 'r', '\t': 't' };

const ESCAPES_NOTICE = expect.stringContaining('add --backslashes plain');

const marked = (bytes) => (text) => [...text].map((byte) => (bytes.includes(byte) ? `\\${byte}` : byte)).join('');
const lettered = (others) => (text) => marked(others)(text).replace(/[\n\r\t]/g, (byte) => `\\${LETTERS[byte]}`);

const WRITERS = {
  'MySQL with tabs': { delimiter: '\t', write: marked('\\\t\n') },
  'MySQL with commas': { delimiter: ',', write: marked('\\,\n') },
  'MySQL with CRLF': {
    delimiter: ',',
    write: marked('\\,\r'),
    newline: '\r\n',
    pieces: PIECES.filter((piece) => piece !== '\n'),
  },
  'MySQL with quotes': { delimiter: ',', write: (text) => `"${marked('\\"\n')(text)}"` },
  'PostgreSQL with tabs': { delimiter: '\t', write: lettered('\\') },
  'PostgreSQL with commas': { delimiter: ',', write: lettered('\\,') },
  Python: { delimiter: ',', write: marked('\\,"\r\n'), newline: '\r\n', nullMark: '' },
};

function textOf(rows, { delimiter, write, newline = '\n', nullMark = '\\N' }) {
  const field = (value) => (value === null ? nullMark : typeof value === 'string' ? write(value) : value);
  return [NAMES, ...rows].map((row) => row.map(field).join(delimiter) + newline).join('');
}

const rowsOf = (table) => times(table.rowCount, (row) => Object.values(table.rowSync(row)));

describe.each(Object.entries(WRITERS))('text from %s', (name, writer) => {
  const random = seeded(name.length);
  const { pieces = PIECES, nullMark } = writer;
  const maybe = (value) => (random() < 0.1 || (value === '' && nullMark === '') ? null : value);
  const rows = times(150, (row) => [
    row,
    maybe(random.string(pieces, random.below(6))),
    maybe(random.pick(['x,\ty', 'plain', '\\N', '', 'end\\'])),
    maybe(random.below(900)),
  ]);
  const text = textOf(rows, writer);

  test.each([{}, { segmentBytes: 211 }, { level: 'best', segmentBytes: 3000, order: 'btree', key: ['note', 'size'] }])(
    'gives its values and its bytes with %j',
    async (options) => {
      const { file, notices } = await pack(text, options);
      const table = await open(file);
      expect(notices).toEqual([ESCAPES_NOTICE]);
      expect(table.columns.map((column) => column.name)).toEqual(NAMES);
      expect(rowsOf(table)).toEqual(rows);
      expect((await extracted(table)).toString()).toBe(text);
      expect(String(readFile(file).original)).toBe(text);
    },
  );

  test('gives them in every format', async () => {
    const table = await tableOf(text, { segmentBytes: 2000 });
    for (const options of [
      { format: 'csv' },
      { format: 'tsv' },
      { format: 'arrow' },
      { format: 'parquet' },
      { columns: NAMES },
    ]) {
      const again = await tableOf(await extracted(table, options));
      expect([again.rowSync(0), rowsOf(again)], options.format).toEqual([table.rowSync(0), rows]);
    }
    const lines = (await extracted(table, { format: 'jsonl' })).toString().trimEnd().split('\n');
    expect(lines.map((line) => Object.values(JSON.parse(line)))).toEqual(rows);
  });

  test('keeps its rows without their order', async () => {
    const table = await tableOf(text, { key: [NAMES[1]], discardOrder: true, segmentBytes: 2000 });
    expect(rowsOf(await tableOf(await extracted(table))).sort((a, b) => a[0] - b[0])).toEqual(rows);
  });

  test('is filtered by its values', async () => {
    const cursor = cursorOf((await pack(text, { key: ['note'], discardOrder: true, pageSize: 1024 })).file);
    for (const value of [null, '', '\\N', 'x,\ty']) {
      const found = await matchingRows(cursor, value === null ? 'note IS NULL' : `note = '${value}'`);
      expect(found.length, value).toBe(rows.filter((row) => row[2] === value).length);
    }
  });
});

test('pages of lines read their escapes too', async () => {
  const random = seeded(3);
  const noise = () => random.noise(/[\r\n\\\t]/g);
  const lines = times(36, (row) => [row, 'a\\\tb\\\nc', '\\N', ...times(row < 20 ? 1 : 60, noise)].join('\t'));
  const text = Buffer.from(`id\tname\tnote\tmore\n${'0\tx\\\ty\t\\N\tz\n'.repeat(500)}${lines.join('\n')}\n`, 'latin1');
  const { file } = await pack(text, { pageSize: 4096, segmentBytes: 6000 });
  const [table, cursor] = [await open(file), cursorOf(file)];
  expect(segmentsOf(cursor).map((segment) => cursor.file.contents(segment).head.storage)).toContain('lines');
  expect(
    rowsOf(table)
      .slice(500)
      .map((row) => row.slice(0, 3)),
  ).toEqual(times(36, (row) => [row, 'a\tb\nc', null]));
  expect(await extracted(table)).toEqual(text);
});

test('any bytes after the sample come back, wherever the chunks are cut', async () => {
  const random = seeded(8);
  const head = `a,b\n${`"${'x'.repeat(4000)}\\"",\\N\n`.repeat(270)}`;
  const text = `${head}${random.string([...',"\\\\\\\r\n\0\x1anN0 q'], 20_000)}\\`;
  const [whole, cut] = [await tableOf(text), await tableOf(text, { segmentBytes: 700, level: 'fast' })];
  for (const table of [whole, cut]) expect((await extracted(table)).toString() === text).toBe(true);
  expect(whole.rowSync(0).b).toBeNull();
}, 20_000);

const BODY = times(9, (row) => `${row},n${row},5\n`).join('');

test.each([
  ['1,Lee\\, Ann,2', 'Lee, Ann'],
  ['1,two\\\nlines,2', 'two\nlines'],
  ['1,\\N,2', null],
  ['1,C:\\,2', 'C:\\'],
  ['1,temp\\new\\,2', 'temp\\new\\'],
  ['1,\\\\nas\\files\\,2', '\\\\nas\\files\\'],
  ['1,a\\nb,2', 'a\\nb'],
  ['1,C:\\temp,\\N', 'C:\\temp'],
  ['1,"say ""x"", y",\\N', 'say "x", y'],
])('the one line %j has the name %j', async (line, name) => {
  const { file, notices } = await pack(`id,name,amt\n${line}\n${BODY}`);
  const table = await open(file);
  expect([table.rowCount, table.columns.length, table.rowSync(0).name]).toEqual([10, 3, name]);
  expect(notices).toEqual(/Lee|two/.test(line) ? [ESCAPES_NOTICE] : []);
});

test('a \\N inside quotes leaves empty fields null', async () => {
  expect(rowsOf(await tableOf('id,name\n1,"a,\\N,b"\n2,\n'))).toEqual([
    [1, 'a,\\N,b'],
    [2, null],
  ]);
});

test.each(['\\', '\\\n'])('%j at the end does not join the last row to the next, once sorted', async (end) => {
  const text = `id,name\n7,a\\,b\n8,c\\,d\n9,e\n1,f${end}`;
  expect(String(await extracted(await tableOf(text, { key: ['id'] })))).toBe(text);
  expect((await tableOf(text, { key: ['id'], discardOrder: true })).rowCount).toBe(4);
});

test.each([',', '\t'])('folders that end every field or line keep their backslashes, among %j', async (delimiter) => {
  const rows = times(9, (row) => [row, 'bin\\', 'temp\\new\\']);
  const table = await tableOf([['id', 'from', 'to'], ...rows].map((row) => `${row.join(delimiter)}\n`).join(''));
  expect(rowsOf(table)).toEqual(rows);
});

const inQuotes = (text) => `"${text.replaceAll('"', '""')}"`;
const JSON_TEXTS = [{ a: 'x"y\nz' }, { a: 'p\\q' }].map((value) => JSON.stringify(value));

test.each([
  [
    'patterns, one in quotes',
    ',',
    ['a\\t+', '\\bfoo\\b', 'a\\,b', '\\\\'],
    (text) => (text.includes(',') ? inQuotes(text) : text),
    '',
  ],
  ['JSON among tabs', '\t', JSON_TEXTS, String, '\\N'],
  ['JSON in quotes', ',', JSON_TEXTS, inQuotes, '\\N'],
  ['fields with doubled quotes', ',', ['say "hi" \\\\ there', 'a\\nb'], inQuotes, '\\N'],
])('%s keep their backslashes', async (_, delimiter, values, write, nullMark) => {
  const lines = [['id', 'text', 'size'], ...values.map((value, row) => [row, write(value), row || nullMark])];
  const { file, notices } = await pack(lines.map((line) => `${line.join(delimiter)}\n`).join(''));
  expect([rowsOf(await open(file)), notices]).toEqual([values.map((value, row) => [row, value, row || null]), []]);
});

test.each([
  ['id\tuser\tsize\n1\tcorp\\tom\t\\N\n', 'plain', [1, 'corp\\tom', null]],
  ['id,dir,size\n1,"a\\",2\n3,"b\\"",4\n', 'plain', [1, 'a\\', 2]],
  ['id,note,size\n1,a\\nb,2\n', 'escapes', [1, 'a\nb', 2]],
  ['id,note,size\n1,C:\\temp\\,x,2\n', 'escapes', [1, 'C:\temp,x', 2]],
  ['note\nab\\nc\nd\n', 'escapes', ['ab\nc']],
])('%j is read as it is told, with backslashes %s', async (text, backslashes, row) => {
  const { file, notices } = await pack(text, { backslashes, header: true });
  const table = await open(file);
  expect([rowsOf(table)[0], notices, String(await extracted(table))]).toEqual([row, [], text]);
});

test('another role for backslashes is refused', async () => {
  await expect(pack('a\n1\n', { backslashes: 'yes' })).rejects.toThrow(
    'backslashes must be escapes or plain, not "yes"',
  );
});
