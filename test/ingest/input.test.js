import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { openInput } from '../../dist/ingest/input.js';
import { scratchFolder } from '../scratch-folder.js';

const noise = (length) => createHash('shake256', { outputLength: length }).update('seed').digest();
const TEXT = Buffer.from(noise(400_000).toString('hex'));

async function readAll(source) {
  const input = await openInput(source);
  const parts = [];
  try {
    for (;;) {
      const target = new Uint8Array(70_001);
      const count = await input.read(target);
      parts.push(target.subarray(0, count));
      if (count < target.length) return Buffer.concat(parts);
    }
  } finally {
    await input.close();
  }
}

test('a file, bytes and a stream of small chunks all read the same', async () => {
  const path = scratchFolder()('t.csv');
  writeFileSync(path, TEXT);
  const chunks = Array.from({ length: 800 }, (_, at) => TEXT.subarray(at * 1000, at * 1000 + 1000));
  for (const source of [path, TEXT, Readable.from(chunks)]) expect((await readAll(source)).equals(TEXT)).toBe(true);
});

test.skipIf(process.platform === 'win32')('a named pipe is read to its end', async () => {
  const path = scratchFolder()('pipe');
  execFileSync('mkfifo', [path]);
  const [bytes] = await Promise.all([readAll(path), writeFile(path, TEXT)]);
  expect(bytes.equals(TEXT)).toBe(true);
});

test.each([
  ['t.tsv', TEXT, { extension: '.tsv', compression: undefined, size: TEXT.length, mode: 0o640 }],
  ['t.csv.gz', gzipSync('a'), { extension: '.csv', compression: 'gzip', size: undefined }],
  ['t.c$v', TEXT, { extension: '' }],
  ['t', TEXT, { extension: '' }],
])('%s is described', async (name, bytes, expected) => {
  const path = scratchFolder()(name);
  writeFileSync(path, bytes);
  chmodSync(path, 0o640);
  const input = await openInput(path);
  await input.close();
  expect(input).toMatchObject(expected);
});

test('a missing file and a folder are named in plain words', async () => {
  const path = scratchFolder();
  await expect(openInput(path('none.csv'))).rejects.toThrow(/none\.csv: no such file/);
  await expect(openInput(path())).rejects.toThrow(/is a folder/);
});

describe('gzip', () => {
  const packed = gzipSync(TEXT);

  test('gives every member, and allows padding', async () => {
    const bytes = await readAll(Buffer.concat([packed, gzipSync(''), packed, Buffer.alloc(600_000)]));
    expect(bytes.equals(Buffer.concat([TEXT, TEXT]))).toBe(true);
  });

  test.each([5, 5000, packed.length - 1])('cut at %i is truncated', async (length) => {
    await expect(readAll(packed.subarray(0, length))).rejects.toMatchObject({ kind: 'truncated' });
  });

  test('with a changed byte is corrupt', async () => {
    await expect(readAll(packed.with(-6, ~packed.at(-6)))).rejects.toMatchObject({ kind: 'corrupt' });
  });

  test.each([
    ['text', Buffer.from('more,rows\n')],
    ['one byte', Buffer.from('x')],
    ['a zero and a member', Buffer.concat([Buffer.alloc(1), gzipSync('lost')])],
    ['many zeros and text', Buffer.concat([Buffer.alloc(600_000), Buffer.from('lost')])],
  ])('followed by %s is refused', async (_, tail) => {
    await expect(readAll(Buffer.concat([packed, tail]))).rejects.toThrow(/gzip data/);
  });
});

describe('other kinds of file', () => {
  const tar = `${'t.csv'.padEnd(257, '\0')}ustar\x0000`;

  test.each([
    ['PK\x03\x04\x14\0..xl/workbook.xml', /Excel workbook; save the sheet as CSV/],
    ['PK\x03\x04\x14\0..t.csv', /ZIP archive; unpack/],
    [tar, /tar archive/],
    ['\xfd7zXZ\0\0', /xz -dc/],
    ['\x89PNG\r\n\x1a\n', /PNG image/],
    ['%PDF-1.7\n%\xe2\xe3\n1 0 obj', /PDF/],
    ['SQLite format 3\0', /SQLite/],
    ['PARE\x15\x04', /encrypted Parquet/],
    ['FEA1\0\0\0\0', /Feather file of version 1/],
    ['\x89FRPG\r\n\x1a', /\.frpage file already/],
  ])('%j is refused by name, gzipped or not', async (start, message) => {
    const bytes = Buffer.from(start, 'latin1');
    for (const source of [bytes, gzipSync(bytes)]) await expect(openInput(source)).rejects.toThrow(message);
  });

  test.each(['BM', 'PK', 'PAR1', 'GIF89a', 'BZh9', 'BZh91AY&SY', 'ARROW1', '%PDF-1.4', 'RIFF1234WEBP', '\0\xff'])(
    'text that starts with %j is accepted',
    async (start) => {
      const bytes = Buffer.from(`${start},b\n1,2\n`, 'latin1');
      expect(await readAll(bytes)).toEqual(bytes);
    },
  );
});
