import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from './workspace.js';

const TEXT = Buffer.from('by hand\n7:01/02/2020:=café\n', 'latin1');
const FLAGS = '--delimiter : --encoding latin1 --skip 1 --no-header --type column0=text,column1=date:dmy';

test('compress and estimate take every override, and extract escapes formulas', () => {
  const space = workspace({ 't.txt': TEXT });
  space.ok(`compress t.txt ${FLAGS}`);
  expect(space.ok('extract t.frpage --format jsonl')).toBe(
    '{"column0":"7","column1":"2020-02-01","column2":"=café"}\n',
  );
  expect(space.ok('extract t.frpage --format csv --escape-formulas')).toBe("7,01/02/2020,'=café\n");
  const { columns, originalBytes, bytes } = JSON.parse(space.ok(`estimate t.txt --json ${FLAGS}`));
  expect([columns.map(({ type }) => type), originalBytes]).toEqual([['text', 'date', 'text'], TEXT.length]);
  expect(bytes).toBe(readFileSync(space.path('t.frpage')).length);
});

test('a wrong override is a wrong command line, and a cell of another type leaves no output', () => {
  const space = workspace({ 't.csv': 'a,b\n1,x\n' });
  expect(space.fails(2, 'compress t.csv --type a')).toContain('zip=text');
  expect(space.fails(2, 'compress t.csv --encoding klingon')).toContain('not an encoding');
  expect(space.fails(1, 'compress t.csv --type b=integer')).toContain('it holds "x"');
  expect(space.list()).toEqual(['t.csv']);
});

test('a .zst file restores as the text inside', () => {
  const space = workspace({ 't.csv.zst': readFileSync(new URL('../../fixtures/zstd/tiny.csv.zst', import.meta.url)) });
  space.ok('compress t.csv.zst');
  space.ok('decompress t.frpage');
  expect(space.read('t.csv')).toBe('a,b\n1,2\n');
});

test('the file, its notices and its values are the same in any locale and time zone', () => {
  const space = workspace({
    't.csv': 'I;at;due;n\nINFO;2023-03-12 02:30;01/02/2020;1.234,5\nx;5 April 2023;03/04/2020;7\n',
  });
  const [plain, other] = [
    { TZ: 'UTC', LC_ALL: 'C' },
    { TZ: 'America/New_York', LC_ALL: 'tr_TR.UTF-8' },
  ].map((env) => {
    const { bytes, err } = space.frc('compress t.csv -c', { env });
    return { bytes, note: err.split('\n')[0], json: space.ok('extract - --format jsonl', { env, input: bytes }) };
  });
  expect(other).toEqual(plain);
  expect([plain.note, plain.json]).toEqual([
    expect.stringContaining('due=date:dmy'),
    expect.stringContaining('T02:30:00"'),
  ]);
});
