import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compress, decompress, open } from '../../dist/index.js';
import { BY } from '../../dist/store/file-reader.js';
import { scratchFolder } from '../scratch-folder.js';
import { assertSameItems, checkAllReads } from '../support/agreement.js';
import { csvOf, extracted, LEVELS, pack, readerOf, tableOf } from '../support/files.js';
import { LETTERS, seeded, times } from '../support/random.js';
import { typedTable } from '../support/typed-tables.js';

/** Set FUZZ_SEEDS to try more inputs than the suite has time for. */
const SEEDS = times(Number(process.env.FUZZ_SEEDS ?? 12), (seed) => seed);

// biome-ignore format: a list of fragments
const FRAGMENTS = [
  ',', ',', ',', '\n', '\n', '\r\n', '\r', '"', '""', "'", '\\', ';', '\t', ' ', '\0', '\xff', '\xc3\xa9', '#', '-', '+',
  '.', ':', '0', '1', '12', '007', '1.50', '1,234', '1e+05', '-0', 'NA', 'true', 'abc', '2024-02-29', '13/01/2020',
  '23:59:59', '9223372036854775808', '0.30000000000000004', '$', '            ',
];

function randomOptions(random, level, size) {
  const segmentBytes = random.pick([undefined, 40 + Math.ceil(size / 3), 40 + Math.ceil(size / 12)]);
  return { level, segmentBytes, pageSize: random.pick([undefined, 1024, 1024]) };
}

/** A table in some dialect, with fragments for cells. */
function messyTable(random) {
  const [delimiter, quote] = [random.pick([',', ', ', ';', '\t', '|', ' ']), random.pick(['"', '"', "'", ''])];
  const escaped = random.pick([quote + quote, `\\${quote}`]);
  const pools = times(2 + random.below(3), () => times(1 + random.below(4), () => random.pick(FRAGMENTS.slice(7))));
  const cell = (pool) => {
    const text = random.string(random() < 0.02 ? FRAGMENTS : pool, random.pick([0, 1, 1, 1, 2, 3]));
    return quote && random() < 0.5 ? quote + text.replaceAll(quote, escaped) + quote : text;
  };
  const lines = times(1 + random.below(150), () => pools.map(cell).join(delimiter));
  return `${pools.map((_, place) => quote + LETTERS[place] + quote).join(delimiter)}\n${lines.join('\n')}`;
}

const ODD_INPUTS = {
  'an empty file': '',
  'a lone line end': '\n',
  'a lone byte-order mark': '\xef\xbb\xbf',
  'a lone quote': '"',
  'only delimiters': ',,,\n,,,\n',
  'only a header': 'a,b,c\n',
  'a header with no line end': 'a,b,c',
  'a header wider than its rows': 'a,b,c,d\n1,2\n3,4\n',
  'a title above the header': '# made by hand\n\nname,size\nx,1\ny,2\n',
  'ragged rows': 'a,b,c\n1,2,3\n4\n5,6,7,8,9\n,\n10,11,12',
  'unbalanced quotes': 'a,b\n1,"open\n2,x"y\n3,"z"z\n4,"',
  'mixed line ends': 'a,b\r\n1,2\n3,4\r5,6\r\r\n\n7,8\n\r',
  'invalid UTF-8': 'a,b\n1,caf\xe9\n2,\xc3\n3,\xed\xa0\x80\n4,\xf0\x9f\n',
  'NUL bytes': 'a,b\n1,\0\n2,x\0y\n\0,\0\0\n',
  'one column with blank lines': 'a\n1\n\n2\n\n\n',
  'names that objects already have': '__proto__,constructor,toString\n1,2,3\n',
  'names with escapes and in two encodings': '"a ""b"" c",caf\xe9,caf\xc3\xa9,\xc3\x83\xc2\xa9,,b\n1,2,3,4,5,6\n',
  'segments of only blank lines': `a,b\n${'\n'.repeat(300)}1,2\n${'\r\n'.repeat(300)}3,4${'\n'.repeat(300)}`,
  'long padding around numbers': `a;b\n${times(20, (row) => `${' '.repeat(row)}1,5;2,5${' '.repeat(row)}\n`).join('')}`,
  'inches in single quotes': `'a','b'\n${times(20, (row) => `'x, y','${row}"'\n`).join('')}'x','1'\n`,
  'quotes that do not start their field': `a,b\n${times(20, (row) => `${row},${row}\n`).join('')}1, "2"\n"3" ,x\n`,
};

describe.each(LEVELS)('at the %s level', (level) => {
  test.each(SEEDS)('every read of typed table %i gives the values that were written', async (seed) => {
    const random = seeded(3 * seed + LEVELS.indexOf(level));
    const { text, columns } = typedTable(random, random.pick([3, 130, 400, 900]));
    const { table, values, notices } = await checkAllReads(text, randomOptions(random, level, text.length));
    for (const { name, kind, cells, hasExceptions } of columns) {
      const { type } = table.columns.find((column) => column.name === name);
      if (kind === 'text' || notices.some((notice) => notice.includes(`"${name}"`))) continue;
      expect(type === 'text', `${kind} column ${name} is ${type}`).toBe(hasExceptions);
      if (hasExceptions) continue;
      const convert = { bigint: BigInt, float: Number }[kind] ?? ((value) => value);
      assertSameItems(
        values.get(name).map((value) => (value === null ? null : convert(value))),
        cells.map(({ value }) => value),
        `${kind} column ${name}`,
      );
    }
  });

  test.each(SEEDS)('all reads agree on messy table %i, and on a jumble of fragments', async (seed) => {
    const random = seeded(3 * seed + LEVELS.indexOf(level));
    for (const text of [messyTable(random), messyTable(random), random.string(FRAGMENTS, random.below(500))])
      await checkAllReads(Buffer.from(text, 'latin1'), randomOptions(random, level, text.length));
  });

  test.each(Object.entries(ODD_INPUTS))('all reads agree on %s', async (_, text) => {
    await checkAllReads(Buffer.from(text, 'latin1'), { level, segmentBytes: 100 });
  });

  test('all reads agree on cells far larger than a page', async () => {
    const random = seeded(1);
    const cells = ['small', random.string(LETTERS, 70_000), `"${'line\n""'.repeat(20_000)}"`, '', '9'.repeat(5000)];
    await checkAllReads(csvOf({ id: times(5, String), cell: cells }), { level, pageSize: 1024 });
  });

  test('all reads agree on thousands of columns', async () => {
    const random = seeded(2);
    const columns = times(2000, (place) => [`c${place}`, times(4, () => (place % 9 ? random.below(99) : 'x'))]);
    const { table } = await checkAllReads(csvOf(Object.fromEntries(columns)), { level });
    expect(table.columns).toHaveLength(2000);
  });

  const noiseOver = (alphabet) => (random, size) => random.bytes(size).map((byte) => alphabet[byte % alphabet.length]);
  const printable = times(256, (byte) => byte).filter((byte) => byte > 31);
  const NOISES = {
    'random bytes': (random, size) => random.bytes(size),
    'one endless line': noiseOver(printable),
    'random bytes under a header': (random, size) =>
      Buffer.concat([Buffer.from('a,b,c\n1,2,3\n'.repeat(300)), random.bytes(size)]),
    'a header of random bytes': (random, size) =>
      Buffer.concat([
        Buffer.from('a,'),
        noiseOver(printable.filter((byte) => byte !== 34))(random, size),
        Buffer.from('\n'),
      ]),
  };
  test.each(Object.keys(NOISES))('a file of %s grows by at most one percent and 1 KiB', async (kind) => {
    for (const [size, segmentBytes] of [[50], [3000], [60_000], [200_000, 100_000]]) {
      const input = NOISES[kind](seeded(size), size);
      const { file } = await pack(input, { level, segmentBytes });
      expect(file.length, `${size} bytes`).toBeLessThanOrEqual(1.01 * input.length + 1024);
      expect((await extracted(await open(file))).equals(input)).toBe(true);
    }
  });

  test('one thread and two write the same bytes', async () => {
    const { text } = typedTable(seeded(4), 2000);
    const words = times(2002, (row) => `w${LETTERS[(row * row) % 23]}${LETTERS[row >> 7]}`);
    const input = text + csvOf({ id: words, group: words.toReversed() }).replaceAll(',', text[2]);
    const options = { level, segmentBytes: 12_000 };
    const [one, two] = [await pack(input, options), await pack(input, { ...options, threads: 2 })];
    expect(two.file.equals(one.file)).toBe(true);
  });
});

test.each(['fast', 'default'])('all reads agree on pages that the %s level keeps as lines', async (level) => {
  const random = seeded(3);
  const noise = () => random.noise(/[\r\n",;|\t]/g);
  const line = (row) => [row, `0${1 + (row % 9)}/01/2020`, `${row}.5`, ...times(row < 20 ? 1 : 60, noise)];
  const lines = times(36, (row) => line(row).join(','));
  const start = `id,day,size,note\n${'0,13/01/2020,1,x\n'.repeat(400)}`;
  const text = Buffer.from(`${start}${lines.join('\n')}\n`, 'latin1');
  const { file, values } = await checkAllReads(text, { level, pageSize: 4096, segmentBytes: 6000 });
  const reader = readerOf(file);
  expect(reader.contents(reader.segment(BY.row, 430)).head.storage).toBe('lines');
  expect([values.get('day')[430], values.get('size')[430]]).toEqual(['2020-01-04', 30.5]);
});

test('a line with more fields than a table can have comes back, with a notice', async () => {
  const text = `a,b\n1,2\n${','.repeat(33_000)}x\n3,4\n`;
  const { file, notices } = await pack(text, { level: 'fast' });
  expect(notices).toEqual([expect.stringContaining('more than 32768 fields')]);
  expect((await extracted(await open(file))).toString()).toBe(text);
});

test('a line too long for one row comes back, with a notice, also from two threads', async () => {
  const input = Buffer.concat([
    Buffer.from('a,b\n1,2\n3,'),
    Buffer.alloc(33 * 2 ** 20, 'word '),
    Buffer.from('\n4,5\n'),
  ]);
  const path = scratchFolder()('long.frpage');
  const { notices } = await compress(input, path, { level: 'fast', threads: 1 });
  expect(notices).toEqual([expect.stringContaining('longer than 32 MiB')]);
  const table = await open(path);
  expect((await extracted(table, { threads: 2 })).equals(input)).toBe(true);
  await table.close();
});

test.each([1, 2])('%i threads compress and restore many segments through buffers that they reuse', async (threads) => {
  const lines = times(26_000, (row) => `${row},${String(row % 7).repeat(1000 + (row % 3))}\n`);
  const [input, path] = [Buffer.from(`id,filler\n${lines.join('')}`), scratchFolder()];
  await compress(input, path('t.frpage'), { level: 'fast', threads, segmentBytes: 2 ** 21 });
  await decompress(path('t.frpage'), path('t.csv'), { threads });
  expect(readFileSync(path('t.csv')).equals(input)).toBe(true);
  const table = await open(path('t.frpage'));
  expect((await extracted(table, { threads })).equals(input)).toBe(true);
  await table.close();
});

test('rows and pages that do not meet select nothing', async () => {
  const table = await tableOf(csvOf({ id: times(100, String), b: times(100, String) }), { segmentBytes: 100 });
  expect(await extracted(table, { rows: { start: 90 }, pages: { end: 1 }, header: false })).toHaveLength(0);
});
