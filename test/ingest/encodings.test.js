import { PassThrough, Readable } from 'node:stream';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { compress, open } from '../../dist/index.js';
import { ENCODINGS } from '../../dist/ingest/encoding/names.js';
import { createTranscoder } from '../../dist/ingest/encoding/transcoder.js';
import { readFile } from '../format/reader/file.js';
import { extracted, listOf, pack } from '../support/files.js';
import { seeded, times } from '../support/random.js';

async function inPieces(encoding, direction, bytes, random) {
  const convert = await createTranscoder(encoding, direction);
  const pieces = [];
  for (let at = 0, length = 0; at < bytes.length; at += length) {
    length = random.below(random() < 0.5 ? 6 : 900);
    pieces.push(convert(bytes.subarray(at, at + length), false));
  }
  return Buffer.concat([...pieces, convert(new Uint8Array(), true)]);
}

async function readBack(bytes, options) {
  const { file, notices } = await pack(bytes, options);
  const table = await open(file);
  expect((await extracted(table)).equals(bytes)).toBe(true);
  expect(readFile(file).original.equals(bytes)).toBe(true);
  expect((await table.verify()).problems).toEqual([]);
  return { table, notices };
}

test.each(ENCODINGS.slice(1))(
  'any bytes come back through %s, and its own text reads as iconv-lite has it',
  async (encoding) => {
    const random = seeded(1);
    const edgy = times(3001, () => random.pick([0, 0, 0x10, 0x41, 0x80, 0x83, 0xd8, 0xdc, 0xdf, 0xf1, 0xff]));
    const bytes = Buffer.concat([random.bytes(20_000), Buffer.from(edgy)]);
    const text = await inPieces(encoding, 'toUtf8', bytes, random);
    expect((await inPieces(encoding, 'fromUtf8', text, random)).equals(bytes)).toBe(true);

    const known = iconv.encode('a,ж λ ก 東京ソ表 한 😀 \u{40041}', encoding);
    expect((await inPieces(encoding, 'toUtf8', known, random)).toString()).toBe(iconv.decode(known, encoding));
  },
);

describe('the encoding is found for', () => {
  test.each([
    ['windows-1252', 'Œuvre à 5 €, “déjà vu” – größer'],
    ['shift_jis', '東京都'],
    ['shift_jis', 'ソフトウェア'],
    ['windows-1251', 'Привет из Москвы, где сегодня идёт снег и очень холодно'],
    ['gbk', '我们在北京的一个大学里学习中国的历史和文化'],
    ['euc-kr', '대한민국의 수도는 서울이고 사람들이 많이 살고 있다'],
  ])('%s: %s', async (encoding, words) => {
    const { table, notices } = await readBack(iconv.encode(`id;words\n1;${words}\n2;${words}\n`, encoding));
    expect([table.fieldSync(0, 'words'), notices]).toEqual([words, [expect.stringContaining(`read as ${encoding}`)]]);
  });
});

test('a first accent after megabytes of ASCII still settles the encoding', async () => {
  const bytes = Buffer.from(`id,name\n${'1,plain words and more of them\n'.repeat(50_000)}2,café\n`, 'latin1');
  const { table } = await readBack(bytes, { segmentBytes: 300_000, level: 'fast' });
  expect(table.fieldSync(50_000, 'name')).toBe('café');
});

test('a stray byte leaves UTF-8 as it is, with a notice', async () => {
  const { table, notices } = await readBack(
    Buffer.concat([Buffer.from('id,name\n1,né\n2,Zoë\n3,'), Buffer.of(0xe9, 10)]),
  );
  expect([table.fieldSync(1, 'name'), table.fieldSync(2, 'name')]).toEqual(['Zoë', '\ufffd']);
  expect(notices).toEqual([expect.stringMatching(/not UTF-8.*--encoding/)]);
});

test.each([
  ['Latin-2', 'latin2', 'iso-8859-2', 'Łódź'],
  ['Latin-1 that is valid UTF-8', 'latin1', 'latin1', 'Ã©'],
  ['UTF-16 in the order of its mark', 'UTF-16', 'utf-16be', 'é'],
])('a named encoding reads %s, without a notice', async (_, encoding, actual, name) => {
  const bytes = iconv.encode(`id,${name}\n1,${name}\n`, actual, { addBOM: true });
  const { table, notices } = await readBack(bytes, { encoding });
  expect([table.rowSync(0), notices]).toEqual([{ id: 1, [name]: name }, []]);
});

describe('broken UTF-16', () => {
  const bytes = Buffer.concat([Buffer.from('\ufeffid,name\n3,a\ud800\n1,\udc00😀\n2,b', 'utf16le'), Buffer.of(0x41)]);

  test.each([{}, { key: ['id'] }, { segmentBytes: 1 }])('comes back with %j', async (options) => {
    const { table, notices } = await readBack(bytes, options);
    expect(times(3, (row) => table.fieldSync(row, 'name'))).toEqual(['a\ufffd\ufffd', '\ufffd\ufffd😀', 'b\ufffd']);
    expect(notices[0]).toContain('not utf-16le');
  });

  test('keeps its order if it ends in half a character', async () => {
    await expect(pack(bytes, { key: ['id'], discardOrder: true })).rejects.toThrow(/middle of a utf-16le character/);
  });
});

test('without their order, rows come back in their encoding, and selections in UTF-8', async () => {
  const utf16 = (text) => Buffer.from(`\ufeffid,name\n${text}`, 'utf16le');
  const table = await open((await pack(utf16('2,é\n1,ü'), { key: ['id'], discardOrder: true })).file);
  expect(await extracted(table)).toEqual(utf16('1,ü\n2,é\n'));
  expect((await extracted(table, { where: "name = 'é'" })).toString()).toBe('id,name\n2,é\n');
});

test('the file does not depend on how a stream is cut', async () => {
  const bytes = iconv.encode(`a,b\n${'1,東京\n'.repeat(500)}`, 'shift_jis');
  const output = new PassThrough({ highWaterMark: 1 << 20 });
  await compress(Readable.from(Array.from(bytes, (byte) => Buffer.of(byte))), output, { threads: 1 });
  expect(Buffer.concat(await listOf(output.end()))).toEqual((await pack(bytes)).file);
});
