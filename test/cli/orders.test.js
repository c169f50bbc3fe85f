import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LineSum } from '../../dist/cli/line-sum.js';
import { splitKey } from '../../dist/cli/option-values.js';
import { csvOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { workspace } from './workspace.js';

const random = seeded(31);
const POINTS = csvOf({
  id: times(6000, (row) => row),
  x: times(6000, () => random.below(500)),
  'y<b>': times(6000, () => random.below(500)),
});
const LINES = POINTS.split('\n').slice(1, -1);

function sortedWorkspace(flags) {
  const space = workspace({ 't.csv': POINTS });
  space.ok(`compress t.csv --page-size 1K ${flags}`);
  return space;
}

test('a sorted file restores, describes itself, and gives rows by number', () => {
  const { ok } = sortedWorkspace('--order str --key x,y<b> --memory 1M');
  expect(ok('decompress -c t.frpage --memory 1M')).toBe(POINTS);
  expect(ok('info t.frpage')).toMatch(/order {2}str on x, y<b>; the original order is kept, in [\d.]+ kB/);
  expect(JSON.parse(ok('info t.frpage --json'))).toMatchObject({
    order: 'str',
    key: ['x', 'y<b>'],
    orderDiscarded: false,
  });
  expect(ok('get t.frpage --row 4321')).toBe(`${LINES[4321]}\n`);
});

test('a key and a condition read few pages of a sorted file', () => {
  const { frc, fails } = sortedWorkspace('--key x');
  const wanted = `${LINES.filter((line) => line.split(',')[1] === '250').join('\n')}\n`;
  for (const command of ['get t.frpage --key x=250 --stats', 'extract t.frpage --where x=250 --no-header --stats']) {
    const { out, err } = frc(command);
    const { pagesRead, pagesTotal } = JSON.parse(err);
    expect(out).toBe(wanted);
    expect([pagesRead <= 2, pagesTotal > 15]).toEqual([true, true]);
  }
  expect(fails(1, 'get t.frpage --key x=777')).toContain('no row has x=777');
  expect(fails(1, 'get t.frpage --key idd=7')).toMatch(/no column "idd".*"id"/);
});

test('info says that the order was discarded, and --rm then needs -f', () => {
  const { ok, fails, path } = workspace({ 't.csv': POINTS.trimEnd() });
  expect(fails(1, 'compress t.csv --discard-order --key x --rm')).toContain('add -f');
  ok('compress t.csv --discard-order --key x --rm -f');
  expect(existsSync(path('t.csv'))).toBe(false);
  expect(ok('info t.frpage')).toContain('the original order was discarded');
  expect(ok('extract t.frpage').split('\n').sort()).toEqual(POINTS.split('\n').sort());
});

test('the sum of lines ignores their order, and nothing else', () => {
  const sum = (text) => {
    const lines = new LineSum();
    for (const byte of Buffer.from(text)) lines.add(Uint8Array.of(byte));
    return lines.finish();
  };
  expect(sum('ab\ncd\nab')).toBe(sum('cd\nab\nab\n'));
  expect(new Set(['ab\ncd\nab', 'ab\ncd', 'ab\ncd\ncd', 'ba\ncd\nab', 'ad\ncb\nab', 'abcd\nab'].map(sum)).size).toBe(6);
});

test.each([
  ['a=1,b=2', { a: '1', b: '2' }],
  ['a=Lee, Ann,b=', { a: 'Lee, Ann', b: null }],
  ['c,d=x=y', { 'c,d': 'x=y' }],
])('--key %s is split by the names of the columns', (list, key) => {
  expect(splitKey(list, ['a', 'b', 'c,d'])).toEqual(key);
});

test('a plot has a frame for each page, and keeps names as text', () => {
  const { ok, fails, read } = sortedWorkspace('--order gbpack --key x,y<b>');
  const { pages } = JSON.parse(ok('info t.frpage --plot t.svg --json'));
  const boxes = [...read('t.svg').matchAll(/<rect .*?width="([\d.]+)" height="([\d.]+)"/g)];
  expect(boxes).toHaveLength(pages);
  // Tiles cover the 560 by 400 area about once.
  expect(boxes.reduce((sum, [, width, height]) => sum + width * height, 0) / (560 * 400)).toBeCloseTo(1.1, 0);
  expect(read('t.svg')).toContain('>y&#60;b&#62;</text>');
  expect(fails(1, 'info t.frpage --plot t.svg')).toContain('-f');
  expect(fails(2, 'info t.frpage --plot u.svg --columns x')).toContain('two columns');
});

test('a sort leaves nothing in the temporary folder, and names it if it cannot be used', () => {
  const { ok, fails, list, path } = workspace({ 't.csv': POINTS + LINES.join('\n').repeat(3) });
  ok('compress t.csv --key x --memory 1M');
  const error = fails(1, 'compress t.csv -o u.frpage --key x --memory 1M', { env: { TMPDIR: path('missing') } });
  expect(error).toMatch(/temporary folder.*TMPDIR/);
  expect(list()).toEqual(['t.csv', 't.frpage']);
});

test('bench --orders shows that tiles serve both columns, and a B-tree only the first', () => {
  const { ok } = workspace({ 't.csv': POINTS });
  const { orders } = JSON.parse(ok('bench --orders t.csv --key x,y<b> --page-size 1K --json')).orders;
  const [input, btree, , gbpack] = orders;
  expect(orders.map(({ order }) => order)).toEqual(['input', 'btree', 'gray', 'gbpack', 'gbpack', 'str']);
  expect(input.pagesRead.window).toBe(input.pages);
  expect(btree.pagesRead.first).toBeLessThan(gbpack.pagesRead.first);
  expect(gbpack.pagesRead.last).toBeLessThan(btree.pagesRead.last / 2);
  expect(btree.discardedBytes).toBeLessThanOrEqual(btree.bytes);
});
